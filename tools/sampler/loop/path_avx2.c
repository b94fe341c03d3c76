#include "sampler/loop/engine.h"

#ifdef __AVX2__
#include "sampler/lanes_avx2.h"

#include "sampler/loop/passes.h"

const Passes *passes_avx2(void) {
  lanes_prepare();
  return &PASSES;
}
#else
const Passes *passes_avx2(void) {
  return NULL;
}
#endif
