// The lane operations for AVX-512VL, in which compress, expand and rotate are single instructions.
#ifndef XY_LANES_AVX512_H
#define XY_LANES_AVX512_H

#include "sampler/lanes_x86.h"

static inline Lanes lanes_compress(uint32_t mask, Lanes x) {
  return (Lanes)_mm256_maskz_compress_epi32((uint8_t)mask, (__m256i)x);
}

static inline Lanes lanes_expand(uint32_t mask, Lanes x, Lanes others) {
  return (Lanes)_mm256_mask_expand_epi32((__m256i)others, (uint8_t)mask, (__m256i)x);
}

static inline void lanes_prepare(void) {}

#endif
