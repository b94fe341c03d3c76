// The lane operations for AVX2.
#ifndef XY_LANES_AVX2_H
#define XY_LANES_AVX2_H

#include "sampler/lanes_x86.h"

// These say for each mask where each lane comes from. A negative entry in `expansions` takes the
// other vector.
static SignedLanes compressions[256], expansions[256];

static inline Lanes lanes_compress(uint32_t mask, Lanes x) {
  return (Lanes)_mm256_permutevar8x32_epi32((__m256i)x, (__m256i)compressions[mask]);
}

static inline Lanes lanes_expand(uint32_t mask, Lanes x, Lanes others) {
  const __m256i from = (__m256i)expansions[mask];
  const __m256 moved = (__m256)_mm256_permutevar8x32_epi32((__m256i)x, from);
  return (Lanes)_mm256_blendv_ps(moved, (__m256)others, (__m256)from);
}

static inline void lanes_prepare(void) {
  for (uint32_t mask = 0; mask < 256; mask++)
    for (int32_t lane = 0, taken = 0; lane < LANES; lane++) {
      expansions[mask][lane] = mask >> lane & 1 ? taken : -1;
      if (mask >> lane & 1)
        compressions[mask][taken++] = lane;
    }
}

#endif
