// Arrays of bits, lowest first, compiled once for each vector path.
#ifndef XY_BITS_H
#define XY_BITS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __BMI2__
#include <immintrin.h>
#endif

static inline size_t count_bits(const uint64_t *words, size_t count) {
  size_t bits = 0;
  for (size_t k = 0; k < count; k++)
    bits += (size_t)__builtin_popcountll(words[k]);
  return bits;
}

// The 64 bits from `first` on.
static inline uint64_t bits_from(const uint64_t *words, size_t first) {
  return words[first / 64] >> first % 64 | words[first / 64 + 1] << 1 << (63 - first % 64);
}

// The lowest bits of x, moved to the places named in the mask.
static inline uint64_t bits_expand(uint64_t mask, uint64_t x) {
#ifdef __BMI2__
  return _pdep_u64(x, mask);
#else
  uint64_t out = 0;
  for (; mask; mask &= mask - 1, x >>= 1)
    out |= mask & -mask & -(x & 1);
  return out;
#endif
}

// The bits named in the mask, moved to the lowest places.
static inline uint64_t bits_compress(uint64_t mask, uint64_t x) {
#ifdef __BMI2__
  return _pext_u64(x, mask);
#else
  uint64_t out = 0;
  for (uint64_t place = 1; mask; mask &= mask - 1, place <<= 1)
    out |= place & -(uint64_t)((x & mask & -mask) != 0);
  return out;
#endif
}

#endif
