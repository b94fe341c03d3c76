#include "directed/engine.h"

#ifdef __AVX2__
#include "sampling/lanes_avx2.h"

#include "directed/diagonal.h"
#include "directed/heads.h"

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
