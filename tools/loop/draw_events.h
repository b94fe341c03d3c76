// The source of events in continuous time, compiled once for each vector path.
//
// Kinks and fresh events both have uniform times, so their order is a uniformly random
// interleaving. A bit mask says which is which, and the merge needs no comparisons. With delta it
// is all of the last sweep's events that have uniform times, and their mask is then cut down to the
// kinks.
#ifndef XY_DRAW_EVENTS_H
#define XY_DRAW_EVENTS_H

#include "sampling/bits.h"
#include "sampling/lanes.h"

// Marks exactly `fresh` of `count` events. Independent bits of about the right density are
// exchangeable, and stay so when the surplus is removed at random places.
static void choose_fresh(Sampler *s, size_t fresh, size_t count) {
  enum { DIGITS = 8 };
  const size_t words = count / 64 + 1;
  const uint64_t density = size_min((fresh << DIGITS) / (count + 1), (1 << DIGITS) - 1);
  // A first sweep has no kinks. To find its last unmarked events at random takes n ln n draws,
  // which on a large lattice is longer than several sweeps.
  if (fresh == count && count > 1 << 20) {
    memset(s->is_fresh, 0xff, words * sizeof *s->is_fresh);
    return;
  }
  LaneRandom random = lane_random_take(&s->random);
  for (size_t word = 0; word < words; word += RANDOM_LANES) {
    Lanes bits = lane_random_next(&random); // the density's digit after the last is a 1
    for (int digit = 0; digit < DIGITS; digit++) {
      const Lanes coins = lane_random_next(&random);
      bits = density >> digit & 1 ? bits | coins : bits & coins;
    }
    memcpy(s->is_fresh + word, &bits, sizeof bits);
  }
  lane_random_return(&s->random, &random);
  s->is_fresh[words - 1] &= (UINT64_C(1) << count % 64) - 1;
  const size_t marked = count_bits(s->is_fresh, words);
  const uint64_t surplus_kind = marked < fresh ? UINT64_MAX : 0;
  Random scalar = s->random;
  for (size_t left = marked < fresh ? fresh - marked : marked - fresh; left;) {
    const size_t event = random_below(&scalar, count);
    const uint64_t hit = (s->is_fresh[event / 64] ^ surplus_kind) >> event % 64 & 1;
    s->is_fresh[event / 64] ^= hit << event % 64;
    left -= hit;
  }
  s->random = scalar;
}

// Takes those of the last sweep's events that are no kinks out of `is_fresh`.
static void drop_old_events(Sampler *s, size_t count) {
  uint64_t *out = s->is_fresh, pending = 0;
  for (size_t word = 0, place = 0, filled = 0; word <= count / 64; word++) {
    const uint64_t fresh = s->is_fresh[word];
    const uint64_t kept = fresh | bits_expand(~fresh, bits_from(s->was_kink, place));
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

// Uniform bonds: y, x and the axis are the leading digits of a random fraction.
static inline Lanes square_bonds(Lanes fraction, uint32_t size) {
  const Lanes y = lanes_scale(fraction, size), rest = fraction * size;
  const Lanes x = lanes_scale(rest, size), along_y = lanes_spread(rest * size);
  const Lanes wraps = lanes_spread(size - 2 - lanes_select(along_y, y, x));
  return (y * size + x) << EVENT_SHIFT | (along_y & EVENT_ALONG_Y) | (wraps & EVENT_WRAPS) |
         EVENT_MAY_BAR;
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

static inline Lanes listed_events(Lanes index, uint32_t first_seam) {
  return index << EVENT_SHIFT | (~lanes_spread(index - first_seam) & EVENT_WRAPS) | EVENT_MAY_BAR;
}

static inline void draw_listed_bonds(Bonds bonds, uint32_t *out, size_t count, LaneRandom *random) {
  for (size_t k = 0; k < count; k += LANES) {
    const Lanes index = uniform_below(bonds.count, random);
    lanes_store(out + k, bonds.aliases ? index : listed_events(index, bonds.first_seam));
  }
  for (size_t k = 0; bonds.aliases && k < count; k += LANES) {
    const LanePairs alias = lanes_gather_pairs(bonds.aliases, out + k, 0);
    const Lanes stays = lanes_spread((lane_random_next(random) >> 1) - alias.first);
    lanes_store(out + k, listed_events(lanes_select(stays, lanes_load(out + k), alias.second),
                                       bonds.first_seam));
  }
}

// With delta, EVENT_MAY_BAR is no fair coin on a kink, and no certainty on a fresh event.
static inline Lanes draw_kinds(Lanes events, const uint32_t limits[2], LaneRandom *random) {
  const Lanes limit = lanes_select(lanes_spread(lanes_lift(events, EVENT_KINK)),
                                   (Lanes){0} + limits[1], (Lanes){0} + limits[0]);
  const Lanes draw =
      limits[0] ? lane_random_next(random) >> 1 : (Lanes){0}; // at |delta| = 1 all is certain
  return (events & ~(uint32_t)EVENT_MAY_BAR) | (lanes_spread(draw - limit) & EVENT_MAY_BAR);
}

static inline __attribute__((always_inline)) void merge_events(Sampler *s, bool has_delta) {
  const uint32_t limits[] = {s->rates.two_sided_limit, s->rates.bar_limit};
  const uint32_t size = s->system.size, *kink = s->kinks + s->first_kink;
  LaneRandom random = lane_random_take(&s->random);
  for (size_t start = 0; start < s->event_count; start += CHUNK) {
    const size_t count = size_min(CHUNK, s->event_count - start);
    const size_t wanted = count_bits(s->is_fresh + start / 64, (count + 63) / 64);
    _Alignas(32) uint32_t bonds[CHUNK + LANES];
    for (size_t k = 0; size && k < wanted; k += LANES)
      lanes_store(bonds + k, square_bonds(lane_random_next(&random), size));
    if (!size)
      draw_listed_bonds(s->bonds, bonds, wanted, &random);
    const uint8_t *masks = (const uint8_t *)s->is_fresh + start / LANES;
    const uint32_t *bond = bonds;
    uint32_t *events = s->events + start;
    Lanes coins = {0};
    for (size_t k = 0; k < count; k += LANES, coins >>= 1) {
      if (!has_delta && k % ((size_t)16 * LANES) == 0)
        coins = lane_random_next(&random);
      __builtin_prefetch(kink + CHUNK);
      __builtin_prefetch(events + k + CHUNK, 1);
      const uint32_t mask = masks[k / LANES], taken = lanes_count(mask);
      const Lanes old = lanes_load(kink) | (coins & EVENT_MAY_BAR);
      const Lanes merged = lanes_expand(mask, lanes_load(bond), lanes_expand(mask ^ 255, old, old));
      lanes_store(events + k, has_delta ? draw_kinds(merged, limits, &random) : merged);
      bond += taken;
      kink += LANES - taken;
    }
  }
  lane_random_return(&s->random, &random);
}

static void draw_events(Sampler *s, size_t fresh) {
  const size_t places = s->was_kink ? s->place_count + fresh : s->event_count;
  choose_fresh(s, fresh, places);
  if (s->place_count)
    drop_old_events(s, places);
  s->was_kink ? merge_events(s, true) : merge_events(s, false);
}

#endif
