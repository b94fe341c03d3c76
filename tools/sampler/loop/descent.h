// The pass downwards in time, which flips the loops.
//
//      a   b     above: the colour of the strand that the bar opened
//      .---.
//      '---'     below: the colour of the strand that it joined, which a and b now take
//      a   b
//
// An event changes between kink and no kink if its two passages flip differently.
#ifndef XY_DESCENT_H
#define XY_DESCENT_H

#include "sampler/loop/chunk.h"

typedef struct {
  _Alignas(32) uint32_t source[CHUNK], target[CHUNK], above[CHUNK], below[CHUNK];
  uint32_t kinks[CHUNK + LANES], seam[CHUNK + LANES];
  uint8_t masks[CHUNK / LANES];
  size_t bars_left;
} Descent;

// For each event, where the colour below it comes from, and which first end takes it.
static void plan_descent(const LoopEngine *s, Descent *down, Span span) {
  const uint32_t *first_end = s->first_end + span.start, *second_end = s->second_end + span.start;
  const uint32_t *events = s->events + span.start, *source = s->colour_source + down->bars_left;
  for (size_t k = (span.count + LANES - 1) / LANES * LANES; k;) {
    k -= LANES;
    const Lanes a = lanes_load(first_end + k), b = lanes_load(second_end + k);
    const Lanes is_bar = are_bars(a, b, lanes_load(events + k));
    const uint32_t mask = lanes_top_bits(is_bar);
    source -= lanes_count(mask);
    lanes_store(down->source + k, lanes_expand(mask, lanes_load(source), b));
    lanes_store(down->target + k, lanes_select(lanes_spread(is_bar), a, b));
  }
  down->bars_left = (size_t)(source - s->colour_source);
}

// At a cross, `above` and `below` are simply the colours of the first and the second end.
RECURRENCE void hand_down_colours(const LoopEngine *s, Descent *down, Span span) {
  const bool large = is_large(s);
  uint32_t *restrict colours = s->colours;
  const uint32_t *first_end = s->first_end + span.start, *second_end = s->second_end + span.start;
  for (size_t k = span.count; k % LANES; k++)
    down->above[k] = down->below[k] = 0;
#pragma GCC unroll 4
  for (size_t k = span.count; k--;) {
    if (large && k >= AHEAD) {
      __builtin_prefetch(colours + first_end[k - AHEAD], 1);
      __builtin_prefetch(colours + down->source[k - AHEAD]);
    }
    const uint32_t above = colours[first_end[k]], below = colours[down->source[k]];
    colours[second_end[k]] = below;
    colours[down->target[k]] = below;
    down->above[k] = above;
    down->below[k] = below;
  }
}

static inline void prefetch_descent(const LoopEngine *s, const Descent *down, Span span, size_t k) {
  __builtin_prefetch(s->events + span.start + k - CHUNK);
  __builtin_prefetch(s->first_end + span.start + k - CHUNK);
  __builtin_prefetch(s->second_end + span.start + k - CHUNK);
  __builtin_prefetch(s->colour_source + down->bars_left - size_min(k, down->bars_left));
  __builtin_prefetch(s->kinks + s->first_kink - k, 1);
}

static void keep_kinks(LoopEngine *s, Descent *down, Span span) {
  const uint32_t *events = s->events + span.start;
  const bool fetching = is_large(s) && span.start;
  size_t kinks = 0;
  for (size_t k = 0; k < span.count; k += LANES) {
    if (fetching)
      prefetch_descent(s, down, span, k);
    const Lanes event = lanes_load(events + k);
    const Lanes differ = (lanes_load(down->above + k) ^ lanes_load(down->below + k)) << 31;
    const uint32_t mask = lanes_top_bits(differ ^ lanes_lift(event, EVENT_KINK));
    const Lanes kink = (event & ~(uint32_t)EVENT_MAY_BAR) | EVENT_KINK;
    lanes_store(down->kinks + kinks, lanes_compress(mask, kink));
    down->masks[k / LANES] = (uint8_t)mask;
    kinks += lanes_count(mask);
  }
  s->first_kink -= kinks;
  memcpy(s->kinks + s->first_kink, down->kinks, kinks * sizeof *s->kinks);
  if (s->was_kink)
    memcpy((uint8_t *)s->was_kink + span.start / LANES, down->masks,
           (span.count + LANES - 1) / LANES);
  for (size_t k = 0, kink = s->first_kink; s->times && k < span.count; k++)
    if (down->masks[k / LANES] >> k % LANES & 1)
      s->kink_times[kink++] = s->times[span.start + k];
}

// A loop's winding number is its net flow through the seam.
static void count_windings(const LoopEngine *s, Descent *down, Span span) {
  const uint32_t *events = s->events + span.start;
  const int64_t *listed = s->bonds.seam_windings;
  const uint32_t first_seam = s->bonds.first_seam;
  int64_t *restrict windings = s->windings;
  size_t count = 0;
  for (size_t k = 0; k < span.count; k += LANES) {
    const uint32_t mask = lanes_top_bits(lanes_lift(lanes_load(events + k), EVENT_WRAPS));
    lanes_store(down->seam + count, lanes_compress(mask, LANE_INDEX + (uint32_t)k));
    count += lanes_count(mask);
  }
  for (size_t n = 0; n < count; n++) {
    const size_t k = down->seam[n];
    const uint32_t a = s->first_end[span.start + k], b = s->second_end[span.start + k];
    const uint32_t stay = (a ^ b) & !(events[k] & EVENT_KINK);
    const int64_t step = listed ? listed[(events[k] >> EVENT_SHIFT) - first_seam]
                                : INT64_C(1) << WINDING_BITS * (events[k] & EVENT_ALONG_Y);
    windings[down->above[k] >> 1] += (2 * (int64_t)((a ^ stay) & 1) - 1) * step;
    windings[down->below[k] >> 1] -= (2 * (int64_t)(b & 1) - 1) * step;
  }
}

// Carries the labels of `history` down through a chunk. Those of `step` are under way; it returns
// the step that is then.
static size_t record_history(const LoopEngine *s, const Descent *down, Span span, size_t step) {
  _Alignas(32) uint32_t lines[2][CHUNK], labels[2][CHUNK];
  const uint32_t *events = s->events + span.start;
  for (size_t k = 0; k < span.count; k += LANES) {
    const Lanes a = lanes_load(s->first_end + span.start + k),
                b = lanes_load(s->second_end + span.start + k);
    const Lanes event = lanes_load(events + k), below = lanes_load(down->below + k);
    const Lanes first =
        lanes_select(lanes_spread(are_bars(a, b, event)), below, lanes_load(down->above + k));
    const LanePairs pairs = s->bonds.pairs
                                ? lanes_gather_pairs(s->bonds.pairs, events + k, EVENT_SHIFT)
                                : square_pairs(event, s->side, s->sites);
    lanes_store(lines[0] + k, pairs.first);
    lanes_store(lines[1] + k, pairs.second);
    lanes_store(labels[0] + k, (first & ~1U) | (a & 1));
    lanes_store(labels[1] + k, (below & ~1U) | (b & 1));
  }
  for (size_t k = span.count;; step--) {
    uint32_t *restrict row = s->history.labels + step * s->sites;
    const size_t place = s->history.places[step], end = size_max(place, span.start) - span.start;
#pragma GCC unroll 2
    for (; k > end; k--) {
      row[lines[0][k - 1]] = labels[0][k - 1];
      row[lines[1][k - 1]] = labels[1][k - 1];
    }
    if (place < span.start || !step)
      return step;
    memcpy(row - s->sites, row, s->sites * sizeof *row);
  }
}

static void find_kinks(LoopEngine *s) {
  Descent down;
  const bool has_history = s->history.steps && !s->odd_rings.is_mixing;
  size_t step = s->history.steps - 1;
  down.bars_left = s->bar_count;
  s->first_kink = s->event_capacity;
  if (s->was_kink) {
    s->place_count = s->event_count;
    memset(s->was_kink + s->place_count / 64, 0, 2 * sizeof *s->was_kink);
  }
  for (size_t chunk = (s->event_count + CHUNK - 1) / CHUNK; chunk--;) {
    const Span span = {chunk * CHUNK, size_min(CHUNK, s->event_count - chunk * CHUNK)};
    plan_descent(s, &down, span);
    hand_down_colours(s, &down, span);
    keep_kinks(s, &down, span);
    if (s->windings)
      count_windings(s, &down, span);
    if (has_history)
      step = record_history(s, &down, span, step);
  }
}

#endif
