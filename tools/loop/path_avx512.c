// AVX-512VL: compress, expand and rotate are single instructions, on the same eight lanes.
#include "loop/engine.h"

#if defined(__AVX512VL__) || defined(XY_EMULATED_X86)
#include "loop/lanes_x86.h"

static inline Lanes lanes_compress(uint32_t mask, Lanes x) {
  return (Lanes)_mm256_maskz_compress_epi32((uint8_t)mask, (__m256i)x);
}

static inline Lanes lanes_expand(uint32_t mask, Lanes x, Lanes others) {
  return (Lanes)_mm256_mask_expand_epi32((__m256i)others, (uint8_t)mask, (__m256i)x);
}

#include "loop/passes.h"

const Passes *passes_avx512(void) {
  return &PASSES;
}
#else
const Passes *passes_avx512(void) {
  return NULL;
}
#endif
