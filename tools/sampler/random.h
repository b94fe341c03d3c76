// xoshiro256++ (Blackman and Vigna, ACM TOMS 47 (2021) 36): one scalar generator and four that
// run side by side in a vector, 2^128 steps apart.
#ifndef XY_RANDOM_H
#define XY_RANDOM_H

#include "base/context.h"

enum { RANDOM_LANES = 4, LANES = 2 * RANDOM_LANES }; // of 64 bits, and of 32

enum { GAP_BITS = 14 }; // The vectors' exponential variates are integers of the mean 2^GAP_BITS.

typedef struct {
  uint64_t scalar[4];
  uint64_t lanes[4][RANDOM_LANES]; // [word][lane]
} Random;

// One step of the state s, for scalars and vectors alike.
#define XOSHIRO_ROTATE(x, bits) ((x) << (bits) | (x) >> (64 - (bits)))
#define XOSHIRO_STEP(type, s, result)                                                              \
  do {                                                                                             \
    (result) = XOSHIRO_ROTATE((s)[0] + (s)[3], 23) + (s)[0];                                       \
    const type shifted = (s)[1] << 17;                                                             \
    (s)[2] ^= (s)[0], (s)[3] ^= (s)[1], (s)[1] ^= (s)[2], (s)[0] ^= (s)[3];                        \
    (s)[2] ^= shifted, (s)[3] = XOSHIRO_ROTATE((s)[3], 45);                                        \
  } while (0)

// Different (seed, chain) pairs always give different states.
Random random_new(uint64_t seed, uint64_t chain);
// Advances a state by 2^128 steps.
void random_jump(uint64_t state[4]);

static inline uint64_t random_word(Random *random) {
  uint64_t word = 0;
  XOSHIRO_STEP(uint64_t, random->scalar, word);
  return word;
}

// A uniform number in [0, 1).
static inline double random_uniform(Random *random) {
  return (double)(int64_t)(random_word(random) >> 11) * 0x1p-53;
}

static inline size_t random_below(Random *random, size_t count) {
  return (size_t)(int64_t)(random_uniform(random) * (double)(int64_t)count);
}

// True with the probability exp(-x), for x >= 0. It needs no exp, whose last bit varies.
bool random_survives(Random *random, double x);

// The Poisson law of one mean, tabulated since every sweep draws from it.
typedef struct {
  size_t first, count;
  double *cumulative;
} Poisson;

// The table comes from IEEE operations alone, and so is the same on every machine.
Poisson poisson_new(Context *ctx, double mean);
// The number below which the law has that share of its weight.
size_t poisson_quantile(const Poisson *law, double share);

static inline size_t poisson_draw(const Poisson *law, Random *random) {
  return poisson_quantile(law, random_uniform(random));
}

#endif
