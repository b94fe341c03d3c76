#include "sampling/lanes_portable.h"

#include "directed/diagonal.h"
#include "directed/heads.h"

const DirectedPasses *directed_passes_portable(void) {
  static const DirectedPasses PASSES = {collect_hops, redraw, refill_draws, move_heads};
  lanes_prepare();
  return &PASSES;
}
