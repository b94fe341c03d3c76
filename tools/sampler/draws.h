// Random bonds and random interleavings, compiled once for each vector path.
//
// The last sweep's events and fresh ones both have uniform times, so their order is a uniformly
// random interleaving. A bit mask says which is which, and no time is ever drawn. Of the old events
// only the kinks, which change a spin, are kept.
#ifndef XY_DRAWS_H
#define XY_DRAWS_H

#include "sampler/alias.h"
#include "sampler/bits.h"
#include "sampler/lanes.h"

// Marks exactly `fresh` of `count` events. Independent bits of about the right density are
// exchangeable, and stay so when the surplus is removed at random places.
static inline void choose_fresh(Random *source, size_t fresh, size_t count, uint64_t *is_fresh) {
  enum { DIGITS = 8 };
  const size_t words = count / 64 + 1;
  const uint64_t density = size_min((fresh << DIGITS) / (count + 1), (1 << DIGITS) - 1);
  // A first sweep has no kinks. To find its last unmarked events at random takes n ln n draws,
  // which on a large lattice is longer than several sweeps.
  if (fresh == count && count > 1 << 20) {
    memset(is_fresh, 0xff, words * sizeof *is_fresh);
    return;
  }
  LaneRandom random = lane_random_take(source);
  for (size_t word = 0; word < words; word += RANDOM_LANES) {
    Lanes bits = lane_random_next(&random); // the density's digit after the last is a 1
    for (int digit = 0; digit < DIGITS; digit++) {
      const Lanes coins = lane_random_next(&random);
      bits = density >> digit & 1 ? bits | coins : bits & coins;
    }
    memcpy(is_fresh + word, &bits, sizeof bits);
  }
  lane_random_return(source, &random);
  is_fresh[words - 1] &= (UINT64_C(1) << count % 64) - 1;
  const size_t marked = count_bits(is_fresh, words);
  const uint64_t surplus_kind = marked < fresh ? UINT64_MAX : 0;
  Random scalar = *source;
  for (size_t left = marked < fresh ? fresh - marked : marked - fresh; left;) {
    const size_t event = random_below(&scalar, count);
    const uint64_t hit = (is_fresh[event / 64] ^ surplus_kind) >> event % 64 & 1;
    is_fresh[event / 64] ^= hit << event % 64;
    left -= hit;
  }
  *source = scalar;
}

// Takes those of the last sweep's events that are no kinks out of `is_fresh`.
static inline void drop_old_events(const uint64_t *was_kink, size_t count, uint64_t *is_fresh) {
  uint64_t *out = is_fresh, pending = 0;
  for (size_t word = 0, place = 0, filled = 0; word <= count / 64; word++) {
    const uint64_t fresh = is_fresh[word];
    const uint64_t kept = fresh | bits_expand(~fresh, bits_from(was_kink, place));
    const uint64_t bits = bits_compress(kept, fresh);
    const size_t total = filled + (size_t)__builtin_popcountll(kept);
    place += (size_t)__builtin_popcountll(~fresh);
    *out = pending |= bits << filled;
    out += total / 64;
    pending = total >= 64 ? bits >> 1 >> (63 - filled) : pending;
    filled = total % 64;
  }
  *out = pending;
}

// Beyond so many bonds, 32 random bits would not give all the same chance to 1e-5.
enum { MANY_BONDS = 1 << 16 };

static inline Lanes uniform_below(uint32_t count, LaneRandom *random) {
  const Lanes fraction = lane_random_next(random), whole = lanes_scale(fraction, count);
  if (count <= MANY_BONDS)
    return whole;
  const Lanes rest = fraction * count; // 32 more bits may carry into the whole part
  return whole - (Lanes)(rest + lanes_scale(lane_random_next(random), count) < rest);
}

// Turns eight items that were drawn uniformly into ones drawn by their shares.
static inline Lanes by_shares(const Alias *aliases, const uint32_t *items, LaneRandom *random) {
  const LanePairs alias = lanes_gather_pairs(aliases, items, 0);
  const Lanes stays = lanes_spread((lane_random_next(random) >> 1) - alias.first);
  return lanes_select(stays, lanes_load(items), alias.second);
}

#endif
