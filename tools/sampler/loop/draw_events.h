// The source of events in continuous time, compiled once for each vector path.
//
// Fresh events are interleaved with the kinks. With delta it is all of the last sweep's events that
// have uniform times, and their mask is then cut down to the kinks.
#ifndef XY_DRAW_EVENTS_H
#define XY_DRAW_EVENTS_H

#include "sampler/draws.h"

// Uniform bonds: y, x and the axis are the leading digits of a random fraction.
static inline Lanes square_bonds(Lanes fraction, uint32_t size) {
  const Lanes y = lanes_scale(fraction, size), rest = fraction * size;
  const Lanes x = lanes_scale(rest, size), along_y = lanes_spread(rest * size);
  const Lanes wraps = lanes_spread(size - 2 - lanes_select(along_y, y, x));
  return (y * size + x) << EVENT_SHIFT | (along_y & EVENT_ALONG_Y) | (wraps & EVENT_WRAPS) |
         EVENT_MAY_BAR;
}

static inline Lanes listed_events(Lanes index, uint32_t first_seam) {
  return index << EVENT_SHIFT | (~lanes_spread(index - first_seam) & EVENT_WRAPS) | EVENT_MAY_BAR;
}

static inline void draw_listed_bonds(Bonds bonds, uint32_t *out, size_t count, LaneRandom *random) {
  for (size_t k = 0; k < count; k += LANES) {
    const Lanes index = uniform_below(bonds.count, random);
    lanes_store(out + k, bonds.aliases ? index : listed_events(index, bonds.first_seam));
  }
  for (size_t k = 0; bonds.aliases && k < count; k += LANES)
    lanes_store(out + k,
                listed_events(by_shares(bonds.aliases, out + k, random), bonds.first_seam));
}

// With delta, EVENT_MAY_BAR is no fair coin on a kink, and no certainty on a fresh event.
static inline Lanes draw_kinds(Lanes events, const uint32_t limits[2], LaneRandom *random) {
  const Lanes limit = lanes_select(lanes_spread(lanes_lift(events, EVENT_KINK)),
                                   (Lanes){0} + limits[1], (Lanes){0} + limits[0]);
  const Lanes draw =
      limits[0] ? lane_random_next(random) >> 1 : (Lanes){0}; // at |delta| = 1 all is certain
  return (events & ~(uint32_t)EVENT_MAY_BAR) | (lanes_spread(draw - limit) & EVENT_MAY_BAR);
}

static inline __attribute__((always_inline)) void merge_events(LoopEngine *s, bool has_delta) {
  const uint32_t limits[] = {s->rates.two_sided_limit, s->rates.bar_limit};
  const uint32_t size = s->side, *kink = s->kinks + s->first_kink;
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

static void draw_events(LoopEngine *s, size_t fresh) {
  const size_t places = s->was_kink ? s->place_count + fresh : s->event_count;
  choose_fresh(&s->random, fresh, places, s->is_fresh);
  if (s->place_count)
    drop_old_events(s->was_kink, places, s->is_fresh);
  s->was_kink ? merge_events(s, true) : merge_events(s, false);
}

#endif
