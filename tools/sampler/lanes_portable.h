// The lane operations for any processor.
#ifndef XY_LANES_PORTABLE_H
#define XY_LANES_PORTABLE_H

#include "sampler/lanes.h"

static inline uint32_t lanes_top_bits(Lanes x) {
  const WideLanes pairs = (WideLanes)(x >> 31);
  const uint64_t bits = pairs[0] | pairs[1] << 2 | pairs[2] << 4 | pairs[3] << 6;
  return (uint32_t)(bits | bits >> 31) & 255;
}

static inline uint32_t lanes_count(uint32_t mask) {
  return (uint32_t)((mask * UINT64_C(0x08040201) >> 3 & 0x11111111) * 0x11111111 >> 28 & 15);
}

// These say for each mask where each lane comes from, counting on into the other vector.
static uint8_t compressions[256][LANES], expansions[256][LANES];

static inline Lanes pick(const uint32_t *pool, const uint8_t *from) {
  return (Lanes){pool[from[0]], pool[from[1]], pool[from[2]], pool[from[3]],
                 pool[from[4]], pool[from[5]], pool[from[6]], pool[from[7]]};
}

static inline Lanes lanes_compress(uint32_t mask, Lanes x) {
  uint32_t pool[LANES];
  lanes_store(pool, x);
  return pick(pool, compressions[mask]);
}

static inline Lanes lanes_expand(uint32_t mask, Lanes x, Lanes others) {
  uint32_t pool[2 * LANES];
  lanes_store(pool, x);
  lanes_store(pool + LANES, others);
  return pick(pool, expansions[mask]);
}

static inline Lanes lanes_scale(Lanes x, uint32_t factor) {
  if (factor < 1 << 16)
    return ((x >> 16) * factor + ((x & 0xffff) * factor >> 16)) >> 16;
  for (int lane = 0; lane < LANES; lane++)
    x[lane] = (uint32_t)((uint64_t)x[lane] * factor >> 32);
  return x;
}

static inline LanePairs lanes_gather_pairs(const void *table, const uint32_t *index, int shift) {
  const uint32_t *words = table;
  LanePairs pairs;
  for (int lane = 0; lane < LANES; lane++) {
    pairs.first[lane] = words[2 * (size_t)(index[lane] >> shift)];
    pairs.second[lane] = words[2 * (size_t)(index[lane] >> shift) + 1];
  }
  return pairs;
}

static inline Lanes lanes_gather(const uint32_t *table, const uint32_t *index, int shift) {
  uint32_t words[LANES];
  for (int lane = 0; lane < LANES; lane++)
    words[lane] = table[index[lane] >> shift];
  return lanes_load(words);
}

static inline Lanes lanes_min(Lanes a, Lanes b) {
  return lanes_select(lanes_spread(a - b), a, b);
}

static inline Lanes lanes_running_sum(Lanes x) {
  uint32_t sum = 0, sums[LANES];
  for (int lane = 0; lane < LANES; lane++)
    sums[lane] = sum += x[lane];
  return lanes_load(sums);
}

static inline void lanes_prepare(void) {
  for (uint32_t mask = 0; mask < 256; mask++)
    for (int lane = 0, taken = 0; lane < LANES; lane++) {
      expansions[mask][lane] = (uint8_t)(mask >> lane & 1 ? taken : LANES + lane);
      if (mask >> lane & 1)
        compressions[mask][taken++] = (uint8_t)lane;
    }
}

#endif
