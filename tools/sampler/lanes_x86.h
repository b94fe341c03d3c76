// The lane operations that the AVX2 and AVX-512 paths share.
#ifndef XY_LANES_X86_H
#define XY_LANES_X86_H

#include "sampler/lanes.h"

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

static inline __m256i entry_everywhere(const void *table, uint32_t index) {
  int64_t entry = 0;
  memcpy(&entry, (const char *)table + index * sizeof entry, sizeof entry);
  return _mm256_set1_epi64x(entry);
}

// Loads and blends beat the gather instructions of most processors.
static inline LanePairs lanes_gather_pairs(const void *table, const uint32_t *index, int shift) {
  __m256 halves[2];
  for (int half = 0; half < 2; half++, index += 2)
    halves[half] = (__m256)_mm256_blend_epi32(
        _mm256_blend_epi32(entry_everywhere(table, index[0] >> shift),
                           entry_everywhere(table, index[1] >> shift), 0xcc),
        _mm256_blend_epi32(entry_everywhere(table, index[4] >> shift),
                           entry_everywhere(table, index[5] >> shift), 0xcc),
        0xf0);
  return (LanePairs){(Lanes)_mm256_shuffle_ps(halves[0], halves[1], 0x88),
                     (Lanes)_mm256_shuffle_ps(halves[0], halves[1], 0xdd)};
}

static inline Lanes lanes_gather(const uint32_t *table, const uint32_t *index, int shift) {
#define WORD(lane) _mm256_set1_epi32((int32_t)table[index[lane] >> shift])
#define PAIR(lane) _mm256_blend_epi32(WORD(lane), WORD((lane) + 1), 0xaa)
  return (Lanes)_mm256_blend_epi32(_mm256_blend_epi32(PAIR(0), PAIR(2), 0xcc),
                                   _mm256_blend_epi32(PAIR(4), PAIR(6), 0xcc), 0xf0);
#undef PAIR
#undef WORD
}

static inline Lanes lanes_min(Lanes a, Lanes b) {
  return (Lanes)_mm256_min_epi32((__m256i)a, (__m256i)b);
}

static inline Lanes lanes_running_sum(Lanes x) {
  x += (Lanes)_mm256_slli_si256((__m256i)x, 4);
  x += (Lanes)_mm256_slli_si256((__m256i)x, 8);
  const __m256i totals = _mm256_shuffle_epi32((__m256i)x, 0xff);
  return x + (Lanes)_mm256_permute2x128_si256(totals, totals, 0x08);
}

#endif
