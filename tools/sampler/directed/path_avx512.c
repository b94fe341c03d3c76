#include "sampler/directed/engine.h"

#ifdef __AVX512F__
#include "sampler/lanes_avx512.h"

#include "sampler/directed/diagonal.h"
#include "sampler/directed/heads.h"

const DirectedPasses *directed_passes_avx512(void) {
  static const DirectedPasses PASSES = {collect_hops, redraw, refill_draws, move_heads};
  lanes_prepare();
  return &PASSES;
}
#else
const DirectedPasses *directed_passes_avx512(void) {
  return NULL;
}
#endif
