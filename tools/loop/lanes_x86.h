// The lane operations that the AVX2 and AVX-512 paths share.
#ifndef XY_LANES_X86_H
#define XY_LANES_X86_H

#include "loop/lanes.h"

#ifndef XY_EMULATED_X86 // the tests bring their own
#include <immintrin.h>
#endif

static inline uint32_t lanes_top_bits(Lanes x) {
  return (uint32_t)_mm256_movemask_ps((__m256)x);
}

static inline uint32_t lanes_count(uint32_t mask) {
  return (uint32_t)__builtin_popcount(mask);
}

static inline Lanes lanes_scale(Lanes x, uint32_t factor) {
  const __m256i wide = _mm256_set1_epi64x(factor);
  const __m256i even = _mm256_srli_epi64(_mm256_mul_epu32((__m256i)x, wide), 32);
  const __m256i odd = _mm256_mul_epu32(_mm256_srli_epi64((__m256i)x, 32), wide);
  return (Lanes)_mm256_blend_epi32(even, odd, 0xaa);
}

static inline Lanes lanes_running_sum(Lanes x) {
  x += (Lanes)_mm256_slli_si256((__m256i)x, 4);
  x += (Lanes)_mm256_slli_si256((__m256i)x, 8);
  const __m256i totals = _mm256_shuffle_epi32((__m256i)x, 0xff);
  return x + (Lanes)_mm256_permute2x128_si256(totals, totals, 0x08);
}

#endif
