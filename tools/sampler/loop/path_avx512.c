#include "sampler/loop/engine.h"

#if defined(__AVX512VL__) || defined(XY_EMULATED_X86)
#include "sampler/lanes_avx512.h"

#include "sampler/loop/passes.h"

const Passes *passes_avx512(void) {
  lanes_prepare();
  return &PASSES;
}
#else
const Passes *passes_avx512(void) {
  return NULL;
}
#endif
