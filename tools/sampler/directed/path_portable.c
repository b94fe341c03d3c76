#include "sampler/lanes_portable.h"

#include "sampler/directed/diagonal.h"
#include "sampler/directed/heads.h"

const DirectedPasses *directed_passes_portable(void) {
  static const DirectedPasses PASSES = {collect_hops, redraw, refill_draws, move_heads};
  lanes_prepare();
  return &PASSES;
}
