// The pass upwards in time, which finds the loops.
//
// Loops are oriented: they run up along up spins and down along down spins. Sweeping upwards in
// time, the graph so far is a set of strands, each with a tail and a head.
//
//      a   b         b   a          a   b       A cross only carries two open ends to each
//      |   |          \ /           ^   v       other's site. A bar feeds head a into tail b, which
//      |   |           X            '---'       joins two strands or closes a loop, and starts a
//      |   |          / \           .---.       new strand that reuses the names a and b. So only
//      a   b         a   b          ^   v       bars touch the strands, in O(1), and an end keeps
//                                   a   b       its spin for ever.
//     nothing        cross           bar
#ifndef XY_ASCENT_H
#define XY_ASCENT_H

#include "sampler/loop/chunk.h"

#include <math.h>

typedef struct {
  _Alignas(32) uint32_t first[CHUNK], second[CHUNK], stays[CHUNK], time[CHUNK];
  uint32_t head[CHUNK + LANES], tail[CHUNK + LANES], bar_time[CHUNK + LANES];
  uint64_t strand[CHUNK]; // by bar: twice its time, as a strand
  uint32_t next_ghost, next_kept_cut;
  uint64_t epoch;   // the time at which the chunk starts
  uint32_t coarsen; // bits dropped from the times, so that all lengths fit
  size_t bar_count, next_mark;
  size_t kept_events, kept_marks; // fewer than those passed, if some were rejected
} Ascent;

static void open_line(LoopEngine *s, uint32_t line) {
  s->end_at[line] = 2 * line + s->spins[line];
  s->strands[line] = s->tail_of[line] = line;
}

// A cut is always a cross with its ghost, or a bar if it is fresh and meets a down spin.
static void attach_ghost(LoopEngine *s, Ascent *up, uint32_t *event, size_t k) {
  const uint32_t ghost = up->next_ghost++;
  s->spins[ghost] = *event & EVENT_KINK ? s->cut_spins[up->next_kept_cut++] : 1;
  *event = *event & EVENT_KINK ? *event & ~(uint32_t)EVENT_MAY_BAR : *event | EVENT_MAY_BAR;
  open_line(s, ghost);
  up->first[k] = *event >> EVENT_SHIFT;
  up->second[k] = ghost;
}

// The answer is in the top bit of each lane.
static inline Lanes are_one_sided(Lanes events) {
  return (events & (EVENT_MAY_BAR | EVENT_KINK | EVENT_CUT)) - 1;
}

// The lowest bit of the xor of two ends that reject a one-sided event.
static inline uint32_t rejecting_spins(const LoopEngine *s) {
  return s->system.delta < 0;
}

// Whether an event's ends a and b stay at their sites. In the XY model that is the lowest bit of
// (a ^ b) & stays. With delta it is the top bit of (a ^ b) * stays, where -1 pins the ends of what
// is a bar or nothing.
static inline Lanes encode_stays(Lanes events, bool has_delta, uint32_t pin) {
  const Lanes fresh = (events & EVENT_KINK) - 1;
  return has_delta ? (fresh & 1U << 31) | (lanes_spread(are_one_sided(events)) & pin) : fresh >> 31;
}

static inline __attribute__((always_inline)) void decode_sites(LoopEngine *s, Ascent *up, Span span,
                                                               bool has_delta) {
  const uint32_t pin = s->system.delta > 0 ? UINT32_MAX : 0;
  const uint32_t size = s->side, sites = s->sites;
  const LinePair *listed = s->bonds.pairs;
  uint32_t *events = s->events + span.start;
  for (size_t k = 0; k < span.count; k += LANES) {
    const Lanes event = lanes_load(events + k);
    const LanePairs pairs = listed ? lanes_gather_pairs(listed, events + k, EVENT_SHIFT)
                                   : square_pairs(event, size, sites);
    lanes_store(up->first + k, pairs.first);
    lanes_store(up->second + k, pairs.second);
    lanes_store(up->stays + k, encode_stays(event, has_delta, pin));
    for (uint32_t cuts = lanes_top_bits(lanes_lift(event, EVENT_CUT)); cuts; cuts &= cuts - 1) {
      const size_t at = k + (size_t)__builtin_ctz(cuts);
      attach_ghost(s, up, events + at, at);
    }
  }
}

// The logarithms leave the memory idle, which is the time to fetch what the next loops need.
static inline void prefetch_ascent(const LoopEngine *s, const Ascent *up, Span span, size_t k) {
  __builtin_prefetch(s->events + span.start + k + CHUNK);
  __builtin_prefetch(s->first_end + span.start + k + CHUNK, 1);
  __builtin_prefetch(s->second_end + span.start + k + CHUNK, 1);
  __builtin_prefetch(s->colour_source + up->bar_count + k, 1);
}

// Sorted uniform times are the running sums of exponential gaps, up to their total.
static void draw_times(LoopEngine *s, Ascent *up, Span span) {
  const bool large = is_large(s);
  const size_t count = span.count;
  LaneRandom random = lane_random_take(&s->random);
  for (size_t k = 0; k < count; k += LANES) {
    lanes_store(up->time + k, lanes_exponential(lane_random_next(&random)));
    if (large)
      prefetch_ascent(s, up, span, k);
  }
  lane_random_return(&s->random, &random);
  uint32_t now = 0;
  for (size_t k = 0; k < count; k += LANES) {
    const Lanes sums = lanes_running_sum(lanes_load(up->time + k));
    lanes_store(up->time + k, sums + now);
    now += sums[LANES - 1];
  }
}

typedef struct {
  bool large, marked, has_delta;
} Variant;

static inline bool is_rejected(const LoopEngine *s, uint32_t event, uint32_t a, uint32_t b) {
  return !((event & (EVENT_MAY_BAR | EVENT_KINK)) | ((a ^ b ^ rejecting_spins(s)) & 1));
}

// The ends swap sites, except at a bar that is no kink. At a mark two new lines take over.
static inline __attribute__((always_inline)) void swap_ends(const LoopEngine *s, const Ascent *up,
                                                            Span span, Variant variant) {
  uint32_t *restrict end_at = s->end_at;
  uint32_t *restrict first_end = s->first_end + span.start;
  uint32_t *restrict second_end = s->second_end + span.start;
  const Mark *mark = variant.marked ? s->marks + up->next_mark : NULL;
  size_t next = variant.marked ? mark->event - span.start : 0;
  uint32_t new_end = 2 * s->first_mark_line + 4 * (uint32_t)up->kept_marks;
#pragma GCC unroll 4
  for (size_t k = 0; k < span.count; k++) {
    if (variant.large && k + AHEAD < span.count) {
      __builtin_prefetch(end_at + up->first[k + AHEAD], 1);
      __builtin_prefetch(end_at + up->second[k + AHEAD], 1);
    }
    const uint32_t i = up->first[k], j = up->second[k], a = end_at[i], b = end_at[j];
    const uint32_t stay = variant.has_delta
                              ? (a ^ b) & (uint32_t)((int32_t)((a ^ b) * up->stays[k]) >> 31)
                              : (a ^ b) * ((a ^ b) & up->stays[k]);
    first_end[k] = a;
    second_end[k] = b;
    end_at[i] = b ^ stay;
    end_at[j] = a ^ stay;
    if (variant.marked && __builtin_expect(k == next, false)) {
      const bool kept = !variant.has_delta || !is_rejected(s, s->events[mark->event], a, b);
      end_at[i] = choose(kept, new_end + (end_at[i] & 1), a);
      end_at[j] = choose(kept, new_end + 2 + (end_at[j] & 1), b);
      new_end += 4 * kept;
      next = (++mark)->event - span.start;
    }
  }
}

static inline __attribute__((always_inline)) void
swap_ends_of(const LoopEngine *s, const Ascent *up, Span span, bool marked, bool has_delta) {
  is_large(s) ? swap_ends(s, up, span, (Variant){true, marked, has_delta})
              : swap_ends(s, up, span, (Variant){false, marked, has_delta});
}

RECURRENCE void move_ends(const LoopEngine *s, const Ascent *up, Span span) {
  s->system.delta != 0 ? swap_ends_of(s, up, span, false, true)
                       : swap_ends_of(s, up, span, false, false);
}

RECURRENCE void move_ends_past_marks(const LoopEngine *s, const Ascent *up, Span span) {
  s->system.delta != 0 ? swap_ends_of(s, up, span, true, true)
                       : swap_ends_of(s, up, span, true, false);
}

// For each vector of a chunk, this has the events that stay, and where the first of them goes.
typedef struct {
  uint32_t masks[CHUNK / LANES], places[CHUNK / LANES];
} Moves;

// Now that their spins are known, one-sided events become ordinary ones or are taken out. They must
// get no time: only without them are the times uniform.
static Span settle_one_sided(const LoopEngine *s, const Ascent *up, Span span, Moves *moves) {
  uint32_t *first_end = s->first_end, *second_end = s->second_end, *events = s->events;
  const uint32_t rejecting = rejecting_spins(s), count = (uint32_t)span.count;
  size_t place = up->kept_events;
  Lanes index = LANE_INDEX;
  for (size_t k = 0; k < count; k += LANES, index += LANES) {
    const size_t from = span.start + k;
    const Lanes a = lanes_load(first_end + from), b = lanes_load(second_end + from);
    const Lanes event = lanes_load(events + from), one_sided = are_one_sided(event);
    const uint32_t mask =
        lanes_top_bits((~one_sided | (a ^ b ^ rejecting) << 31) & (index - count));
    lanes_store(events + place,
                lanes_compress(mask, event | (lanes_spread(one_sided) & EVENT_MAY_BAR)));
    lanes_store(first_end + place, lanes_compress(mask, a));
    lanes_store(second_end + place, lanes_compress(mask, b));
    moves->masks[k / LANES] = mask;
    moves->places[k / LANES] = (uint32_t)place;
    place += lanes_count(mask);
  }
  lanes_store(first_end + place, (Lanes){0});
  lanes_store(second_end + place, (Lanes){0});
  return (Span){up->kept_events, place - up->kept_events};
}

// Passes the chunk's marks, which move with their events. `moves` is NULL if none did.
static void pass_marks(const LoopEngine *s, Ascent *up, Span span, const Moves *moves) {
  const Mark *mark = s->marks + up->next_mark;
  size_t kept = up->kept_marks;
  for (; mark->event < span.start + span.count; mark++) {
    const size_t vector = (mark->event - span.start) / LANES;
    const uint32_t bit = 1U << mark->event % LANES, mask = moves ? moves->masks[vector] : bit;
    if (moves)
      s->marks[kept] = (Mark){moves->places[vector] + lanes_count(mask & (bit - 1)), mark->pairing};
    kept += !!(mask & bit);
  }
  up->next_mark = (size_t)(mark - s->marks);
  up->kept_marks = kept;
}

// The ends that arrived at a mark stay there, as the tops of its lines. To the other passes it is a
// cross between the second site's ends above and below it, whose flips decide if it is a kink.
RECURRENCE void open_marks(const LoopEngine *s, const Ascent *up, Span span, size_t first) {
  uint32_t line = s->first_mark_line + 2 * (uint32_t)first;
  for (Mark *mark = s->marks + first; mark < s->marks + up->kept_marks; mark++) {
    const uint32_t k = mark->event, event = s->events[k], kink = !!(event & EVENT_KINK);
    const uint32_t below[2] = {s->first_end[k], s->second_end[k]};
    const uint64_t time = (up->epoch + up->time[k - span.start]) >> up->coarsen;
    const bool bar =
        (below[0] ^ below[1]) & !!(event & EVENT_MAY_BAR) & (mark->pairing != PAIR_IDLE);
    *mark = (Mark){k, choose(bar, PAIR_BAR, mark->pairing), time};
    for (size_t side = 0; side < 2; side++, line++) {
      s->spins[line] = (uint8_t)((below[side] & 1) ^ kink);
      s->tail_of[line] = line;
      s->strands[line] = line - (time << HEAD_BITS);
      s->end_at[line] = below[side];
    }
    s->events[k] = event & ~(uint32_t)EVENT_MAY_BAR;
    s->first_end[k] = 2 * (line - 1) + ((below[1] & 1) ^ kink);
  }
}

static size_t gather_bars(const LoopEngine *s, Ascent *up, Span span, const uint32_t *times) {
  const uint32_t *first_end = s->first_end + span.start, *second_end = s->second_end + span.start;
  const uint32_t *events = s->events + span.start;
  size_t bars = 0;
  for (size_t k = 0; k < span.count; k += LANES) {
    const Lanes a = lanes_load(first_end + k), b = lanes_load(second_end + k);
    const uint32_t mask = lanes_top_bits(are_bars(a, b, lanes_load(events + k)));
    const Lanes head = lanes_select(lanes_spread(a << 31), a, b);
    lanes_store(up->head + bars, lanes_compress(mask, head >> 1));
    lanes_store(up->tail + bars, lanes_compress(mask, (a ^ b ^ head) >> 1));
    lanes_store(up->bar_time + bars, lanes_compress(mask, lanes_load(times + k)));
    bars += lanes_count(mask);
  }
  return bars;
}

// A strand's length leaves out the time at which its open ends stand: a bar at time t adds 2t to
// what it closes and opens a strand of -2t. Sums wrap around harmlessly.
// It leaves the tail of the head's strand in `head`, and what follows the bar in `strand`.
static inline void join_bar(uint64_t *restrict strands, uint32_t *restrict tail_of,
                            Ascent *restrict up, size_t k) {
  const uint32_t head = up->head[k], tail = up->tail[k], far_tail = tail_of[head];
  const uint64_t twice = up->strand[k], onward = strands[tail] + twice;
  strands[far_tail] += onward - head;
  tail_of[onward & HEAD_MASK] = far_tail;
  strands[tail] = head - twice;
  tail_of[head] = tail;
  up->head[k] = far_tail;
  up->strand[k] = onward;
}

RECURRENCE void join_bars(const LoopEngine *s, Ascent *restrict up, size_t bars) {
  uint64_t *restrict strands = s->strands;
  uint32_t *restrict tail_of = s->tail_of;
  const size_t fetching = is_large(s) && bars > AHEAD ? bars - AHEAD : 0;
  size_t k = 0;
  for (; k < fetching; k++) {
    __builtin_prefetch(tail_of + up->head[k + AHEAD], 1);
    __builtin_prefetch(strands + up->tail[k + AHEAD], 1);
    join_bar(strands, tail_of, up, k);
  }
#pragma GCC unroll 2
  for (; k < bars; k++)
    join_bar(strands, tail_of, up, k);
}

// A bar that met its own strand's tail has closed a loop, whose flip gets a place of its own.
static void note_loops(LoopEngine *s, Ascent *up, size_t bars) {
  uint32_t *source = s->colour_source + up->bar_count;
  _Alignas(32) uint32_t closing[CHUNK + LANES];
  size_t closed = 0;
  Lanes index = LANE_INDEX;
  for (size_t k = 0; k < bars; k += LANES, index += LANES) {
    const Lanes far_tail = lanes_load(up->head + k);
    const uint32_t mask =
        lanes_top_bits(((far_tail ^ lanes_load(up->tail + k)) - 1) & (index - (uint32_t)bars));
    lanes_store(source + k, 2 * far_tail);
    lanes_store(closing + closed, lanes_compress(mask, index));
    closed += lanes_count(mask);
  }
  const size_t first_colour = 2 * (size_t)s->lines + s->graph.loop_count;
  uint64_t *lengths = s->lengths + s->graph.loop_count;
  for (size_t k = 0; k < closed; k++) {
    lengths[k] = up->strand[closing[k]] >> HEAD_BITS;
    source[closing[k]] = (uint32_t)(first_colour + k);
  }
  s->graph.loop_count += closed;
  up->bar_count += bars;
}

// How many bits to drop so that all lines together are shorter than 2^(64 - HEAD_BITS).
static uint32_t coarsening(const LoopEngine *s) {
  const double gaps = (double)s->event_count + 10 * sqrt((double)s->event_count) + 64;
  int bits = 0;
  frexp(gaps * s->sites, &bits);
  bits += GAP_BITS + HEAD_BITS - 64;
  return s->system.slices || bits < 0 ? 0 : (uint32_t)bits;
}

static void ascend(LoopEngine *s, Ascent *up, Span drawn) {
  const bool has_delta = s->system.delta != 0;
  Moves moves;
  has_delta ? decode_sites(s, up, drawn, true) : decode_sites(s, up, drawn, false);
  (s->mark_count ? move_ends_past_marks : move_ends)(s, up, drawn);
  const Span span = has_delta ? settle_one_sided(s, up, drawn, &moves) : drawn;
  up->kept_events += span.count;
  if (!s->times)
    draw_times(s, up, span);
  if (s->mark_count) {
    const size_t first = up->kept_marks;
    pass_marks(s, up, drawn, has_delta ? &moves : NULL);
    open_marks(s, up, span, first);
  }
  const size_t bars = gather_bars(s, up, span, s->times ? s->times + span.start : up->time);
  for (size_t k = 0; k < bars; k++)
    up->strand[k] = (up->epoch + up->bar_time[k]) >> up->coarsen << (HEAD_BITS + 1);
  join_bars(s, up, bars);
  note_loops(s, up, bars);
  up->epoch += s->times || !span.count ? 0 : up->time[span.count - 1];
}

static void count_elements(LoopEngine *s) {
  size_t bars = s->bar_count, idle = 0;
  for (uint32_t ghost = s->sites; ghost < s->first_mark_line; ghost++)
    bars -= s->end_at[ghost] >> 1 == ghost; // a bar leaves the ghost its own end
  for (size_t k = 0; k < s->mark_count; k++) {
    bars += s->marks[k].pairing == PAIR_BAR;
    idle += s->marks[k].pairing == PAIR_IDLE;
  }
  s->graph.bars = bars;
  s->graph.crosses = s->event_count - (s->first_mark_line - s->sites) - idle - bars;
}

// Whole vectors overhang the last event; there they find crosses that change nothing.
static void clear_overhang(const LoopEngine *s) {
  lanes_store(s->events + s->event_count, (Lanes){0});
  lanes_store(s->first_end + s->event_count, (Lanes){0});
  lanes_store(s->second_end + s->event_count, (Lanes){0});
}

static void join_strands(LoopEngine *s) {
  clear_overhang(s);
  for (uint32_t site = 0; site < s->sites; site++)
    open_line(s, site);
  Ascent up;
  up.next_ghost = s->sites;
  up.next_kept_cut = 0;
  up.epoch = up.bar_count = up.next_mark = up.kept_events = up.kept_marks = 0;
  up.coarsen = coarsening(s);
  for (size_t start = 0; start < s->event_count; start += CHUNK) {
    const Span span = {start, size_min(CHUNK, s->event_count - start)};
    ascend(s, &up, span);
  }
  if (!s->times)
    draw_times(s, &up, (Span){0, 1});
  s->graph.period = s->times ? (uint64_t)SUBSTEPS * s->system.slices
                             : ((up.epoch + up.time[0]) >> up.coarsen) + 1;
  s->bar_count = up.bar_count;
  s->mark_count = up.kept_marks;
  s->event_count = up.kept_events;
  clear_overhang(s);
  count_elements(s);
}

#endif
