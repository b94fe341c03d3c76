// Vectors of eight 32-bit lanes, in the compiler's generic notation. Each instruction set supplies
// the few operations that the notation lacks, so all paths compute the very same numbers.
#ifndef XY_LANES_H
#define XY_LANES_H

#include "sampler/random.h"

#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the random numbers and the checkpoints assume a little-endian processor"
#endif

typedef uint32_t Lanes __attribute__((vector_size(32)));
typedef int32_t SignedLanes __attribute__((vector_size(32)));
typedef float RealLanes __attribute__((vector_size(32)));
typedef uint64_t WideLanes __attribute__((vector_size(32)));
typedef uint64_t StoredLanes __attribute__((vector_size(32), aligned(8), may_alias));

typedef struct {
  Lanes first, second;
} LanePairs;

static const Lanes LANE_INDEX = {0, 1, 2, 3, 4, 5, 6, 7};

// Once, before the others.
static inline void lanes_prepare(void);
// The top bit of each lane, lane 0 lowest.
static inline uint32_t lanes_top_bits(Lanes x);
// The lanes named in the mask, moved to the front. The rest are unspecified.
static inline Lanes lanes_compress(uint32_t mask, Lanes x);
// The front lanes of x, moved to the places named in the mask; elsewhere `others`.
static inline Lanes lanes_expand(uint32_t mask, Lanes x, Lanes others);
// x * factor >> 32
static inline Lanes lanes_scale(Lanes x, uint32_t factor);
static inline Lanes lanes_running_sum(Lanes x);
// From a table whose entries are two words, at the places index[lane] >> shift.
static inline LanePairs lanes_gather_pairs(const void *table, const uint32_t *index, int shift);
// From a table of words, likewise.
static inline Lanes lanes_gather(const uint32_t *table, const uint32_t *index, int shift);
// The lanes must be under 2^31.
static inline Lanes lanes_min(Lanes a, Lanes b);
// The number of bits in an 8-bit mask.
static inline uint32_t lanes_count(uint32_t mask);

static inline Lanes lanes_load(const uint32_t *from) {
  Lanes x;
  memcpy(&x, from, sizeof x);
  return x;
}

static inline void lanes_store(uint32_t *to, Lanes x) {
  memcpy(to, &x, sizeof x);
}

// Moves a one-bit flag to the top of its lane.
static inline Lanes lanes_lift(Lanes x, uint32_t flag) {
  return x << __builtin_clz(flag);
}

// All ones where the top bit is set.
static inline Lanes lanes_spread(Lanes x) {
  return (Lanes)((SignedLanes)x >> 31);
}

static inline Lanes lanes_select(Lanes mask, Lanes yes, Lanes no) {
  return no ^ (mask & (yes ^ no));
}

// The four vector generators, copied out so that they stay in registers.
typedef struct {
  WideLanes state[4];
} LaneRandom;

static inline LaneRandom lane_random_take(const Random *random) {
  const StoredLanes *stored = (const StoredLanes *)random->lanes;
  return (LaneRandom){{stored[0], stored[1], stored[2], stored[3]}};
}

static inline void lane_random_return(Random *random, const LaneRandom *lanes) {
  StoredLanes *stored = (StoredLanes *)random->lanes;
  for (int word = 0; word < 4; word++)
    stored[word] = lanes->state[word];
}

static inline Lanes lane_random_next(LaneRandom *random) {
  WideLanes words;
  XOSHIRO_STEP(WideLanes, random->state, words);
  return (Lanes)words;
}

// Exponential variates of mean 2^GAP_BITS from the top 23 bits of each lane. The logarithm is
// 2 artanh((m - 1)/(m + 1)) to fifth order, good to 2e-6, in IEEE operations only: libm's would
// differ between machines.
static inline Lanes lanes_exponential(Lanes bits) {
  const int32_t sqrt_half = 0x3f3504f3;
  const float ln2 = 0.69314718F, mean = 1 << GAP_BITS;
  const SignedLanes uniform =
      (SignedLanes) __builtin_convertvector((SignedLanes)(bits >> 8 | 1), RealLanes);
  const SignedLanes exponent = (uniform - sqrt_half) >> 23;
  const RealLanes m = (RealLanes)(uniform - (SignedLanes)((Lanes)exponent << 23));
  const RealLanes z = (m - 1) / (m + 1), z2 = z * z;
  const RealLanes log_m = z * (2 * mean + z2 * (2 * mean / 3 + z2 * (2 * mean / 5)));
  const RealLanes whole = __builtin_convertvector(24 - exponent, RealLanes) * (ln2 * mean);
  return (Lanes) __builtin_convertvector(whole + 0.5F - log_m, SignedLanes);
}

#endif
