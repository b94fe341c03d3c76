#include "loop/engine.h"

#ifdef __AVX2__
#include "sampling/lanes_avx2.h"

#include "loop/passes.h"

const Passes *passes_avx2(void) {
  lanes_prepare();
  return &PASSES;
}
#else
const Passes *passes_avx2(void) {
  return NULL;
}
#endif
