#include "sampler/directed/engine.h"

#ifdef __AVX2__
#include "sampler/lanes_avx2.h"

#include "sampler/directed/diagonal.h"
#include "sampler/directed/heads.h"

const DirectedPasses *directed_passes_avx2(void) {
  static const DirectedPasses PASSES = {collect_hops, redraw, refill_draws, move_heads};
  lanes_prepare();
  return &PASSES;
}
#else
const DirectedPasses *directed_passes_avx2(void) {
  return NULL;
}
#endif
