// The hot loops, compiled once for each vector path.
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
//
// Going down again, each bar hands the flip of the loop below it to its two ends. An event changes
// between kink and no kink if its two passages flip differently.
//
// Each chunk of events goes through short loops free of branches: vector loops for all that is
// independent from event to event, scalar ones for the three recurrences.
#ifndef XY_PASSES_H
#define XY_PASSES_H

#include "loop/draw_events.h"

#include <math.h>

// From this many sites on, the arrays by line outgrow the caches and the loops fetch AHEAD.
enum { LARGE_LATTICE = 8192, AHEAD = 16 };
#define SPECIALIZED static inline __attribute__((always_inline)) // once for each value of `large`

typedef struct {
  size_t start, count;
} Span;

typedef struct {
  _Alignas(32) uint32_t first[CHUNK], second[CHUNK], is_fresh[CHUNK], time[CHUNK];
  uint32_t head[CHUNK + LANES], tail[CHUNK + LANES], bar_time[CHUNK + LANES];
  uint32_t next_ghost, next_kept_cut;
  uint64_t epoch;   // the time at which the chunk starts
  uint32_t coarsen; // bits dropped from the times, so that all lengths fit
  size_t bar_count;
} Ascent;

typedef struct {
  _Alignas(32) uint32_t source[CHUNK], target[CHUNK], above[CHUNK], below[CHUNK];
  uint32_t kinks[CHUNK + LANES], seam[CHUNK + LANES];
  uint8_t masks[CHUNK / LANES];
  size_t bars_left;
} Descent;

// In the top bit of each lane.
static inline Lanes are_bars(Lanes first_end, Lanes second_end, Lanes events) {
  return (first_end ^ second_end) << 31 & lanes_lift(events, EVENT_MAY_BAR);
}

static void open_line(Sampler *s, uint32_t line) {
  s->end_at[line] = 2 * line + s->spins[line];
  s->strands[line] = s->tail_of[line] = line;
}

// A cut is always a cross with its ghost, or a bar if it is fresh and meets a down spin.
static void attach_ghost(Sampler *s, Ascent *up, uint32_t *event, size_t k) {
  const uint32_t ghost = up->next_ghost++;
  s->spins[ghost] = *event & EVENT_KINK ? s->cut_spins[up->next_kept_cut++] : 1;
  *event = *event & EVENT_KINK ? *event & ~(uint32_t)EVENT_MAY_BAR : *event | EVENT_MAY_BAR;
  open_line(s, ghost);
  up->second[k] = ghost;
}

static void decode_sites(Sampler *s, Ascent *up, Span span) {
  const uint32_t size = s->model.size, sites = s->sites;
  uint32_t *events = s->events + span.start;
  for (size_t k = 0; k < span.count; k += LANES) {
    const Lanes event = lanes_load(events + k), site = event >> EVENT_SHIFT;
    const Lanes along_y = lanes_spread(lanes_lift(event, EVENT_ALONG_Y));
    const Lanes wraps = lanes_spread(lanes_lift(event, EVENT_WRAPS));
    const Lanes step = 1 + (along_y & (size - 1)), around = size + (along_y & (sites - size));
    lanes_store(up->first + k, site);
    lanes_store(up->second + k, site + step - (wraps & around));
    lanes_store(up->is_fresh + k, lanes_lift(~event, EVENT_KINK) >> 31);
    for (uint32_t cuts = lanes_top_bits(lanes_lift(event, EVENT_CUT)); cuts; cuts &= cuts - 1) {
      const size_t at = k + (size_t)__builtin_ctz(cuts);
      attach_ghost(s, up, events + at, at);
    }
  }
}

// The logarithms leave the memory idle, which is the time to fetch what the next loops need.
static inline void prefetch_ascent(const Sampler *s, const Ascent *up, Span span, size_t k) {
  __builtin_prefetch(s->events + span.start + k + CHUNK);
  __builtin_prefetch(s->first_end + span.start + k + CHUNK, 1);
  __builtin_prefetch(s->second_end + span.start + k + CHUNK, 1);
  __builtin_prefetch(s->colour_source + up->bar_count + k, 1);
}

// Sorted uniform times are the running sums of exponential gaps, up to their total.
SPECIALIZED void draw_times(Sampler *s, Ascent *up, Span span, bool large) {
  const size_t count = span.count;
  LaneRandom random = lane_random_take(&s->random);
  for (size_t k = 0; k < count; k += LANES)
    lanes_store(up->time + k, lane_random_next(&random));
  lane_random_return(&s->random, &random);
  for (size_t k = 0; k < count; k += LANES) {
    lanes_store(up->time + k, lanes_exponential(lanes_load(up->time + k)));
    if (large)
      prefetch_ascent(s, up, span, k);
  }
  uint32_t now = 0;
  for (size_t k = 0; k < count; k += LANES) {
    const Lanes sums = lanes_running_sum(lanes_load(up->time + k));
    lanes_store(up->time + k, sums + now);
    now += sums[LANES - 1];
  }
}

// The ends swap sites, except at a bar that is no kink.
SPECIALIZED void move_ends(const Sampler *s, const Ascent *up, Span span, bool large) {
  uint32_t *restrict end_at = s->end_at;
  uint32_t *restrict first_end = s->first_end + span.start;
  uint32_t *restrict second_end = s->second_end + span.start;
#pragma GCC unroll 4
  for (size_t k = 0; k < span.count; k++) {
    if (large && k + AHEAD < span.count) {
      __builtin_prefetch(end_at + up->first[k + AHEAD], 1);
      __builtin_prefetch(end_at + up->second[k + AHEAD], 1);
    }
    const uint32_t i = up->first[k], j = up->second[k], a = end_at[i], b = end_at[j];
    const uint32_t stay = (a ^ b) & -((a ^ b) & up->is_fresh[k]);
    first_end[k] = a;
    second_end[k] = b;
    end_at[i] = b ^ stay;
    end_at[j] = a ^ stay;
  }
}

static size_t gather_bars(const Sampler *s, Ascent *up, Span span, const uint32_t *times) {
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
SPECIALIZED void join_bars(Sampler *s, Ascent *up, size_t bars, bool large) {
  _Alignas(32) uint64_t twice[CHUNK], joined[CHUNK];
  for (size_t k = 0; k < bars; k++)
    twice[k] = (up->epoch + up->bar_time[k]) >> up->coarsen << (HEAD_BITS + 1);
  uint64_t *restrict strands = s->strands;
  uint32_t *restrict tail_of = s->tail_of;
  uint32_t *restrict source = s->colour_source + up->bar_count;
#pragma GCC unroll 2
  for (size_t k = 0; k < bars; k++) {
    if (large && k + AHEAD + AHEAD < bars) {
      __builtin_prefetch(tail_of + up->head[k + AHEAD + AHEAD], 1);
      __builtin_prefetch(strands + up->tail[k + AHEAD + AHEAD], 1);
      __builtin_prefetch(strands + tail_of[up->head[k + AHEAD]], 1);
      __builtin_prefetch(tail_of + (strands[up->tail[k + AHEAD]] & HEAD_MASK), 1);
    }
    const uint32_t head = up->head[k], tail = up->tail[k], far_tail = tail_of[head];
    const uint64_t onward = strands[tail] + twice[k];
    strands[far_tail] += onward - head;
    tail_of[onward & HEAD_MASK] = far_tail;
    strands[tail] = head - twice[k];
    tail_of[head] = tail;
    source[k] = far_tail;
    joined[k] = onward;
  }
  _Alignas(32) uint32_t closing[CHUNK + LANES];
  size_t closed = 0;
  for (size_t k = 0; k < bars; k += LANES) {
    const Lanes far_tail = lanes_load(source + k), index = LANE_INDEX + (uint32_t)k;
    const uint32_t mask =
        lanes_top_bits(((far_tail ^ lanes_load(up->tail + k)) - 1) & (index - (uint32_t)bars));
    lanes_store(source + k, 2 * far_tail);
    lanes_store(closing + closed, lanes_compress(mask, index));
    closed += lanes_count(mask);
  }
  const size_t loops = s->graph.loop_count, first_colour = 2 * (size_t)s->lines + loops;
  for (size_t k = 0; k < closed; k++) {
    s->lengths[loops + k] = joined[closing[k]] >> HEAD_BITS;
    source[closing[k]] = (uint32_t)(first_colour + k);
  }
  s->graph.loop_count += closed;
  up->bar_count += bars;
}

// How many bits to drop so that all lines together are shorter than 2^(64 - HEAD_BITS).
static uint32_t coarsening(const Sampler *s) {
  const double gaps = (double)s->event_count + 10 * sqrt((double)s->event_count) + 64;
  int bits = 0;
  frexp(gaps * s->sites, &bits);
  bits += GAP_BITS + HEAD_BITS - 64;
  return s->model.slices || bits < 0 ? 0 : (uint32_t)bits;
}

SPECIALIZED void ascend(Sampler *s, Ascent *up, Span span, bool large) {
  decode_sites(s, up, span);
  if (!s->times)
    draw_times(s, up, span, large);
  move_ends(s, up, span, large);
  join_bars(s, up, gather_bars(s, up, span, s->times ? s->times + span.start : up->time), large);
  up->epoch += s->times ? 0 : up->time[span.count - 1];
}

static void join_strands(Sampler *s) {
  // Whole vectors overhang the last event; there they find crosses that change nothing.
  lanes_store(s->events + s->event_count, (Lanes){0});
  lanes_store(s->first_end + s->event_count, (Lanes){0});
  lanes_store(s->second_end + s->event_count, (Lanes){0});
  for (uint32_t site = 0; site < s->sites; site++)
    open_line(s, site);
  Ascent up;
  up.next_ghost = s->sites;
  up.next_kept_cut = 0;
  up.epoch = up.bar_count = 0;
  up.coarsen = coarsening(s);
  for (size_t start = 0; start < s->event_count; start += CHUNK) {
    const Span span = {start, size_min(CHUNK, s->event_count - start)};
    if (s->sites >= LARGE_LATTICE)
      ascend(s, &up, span, true);
    else
      ascend(s, &up, span, false);
  }
  if (!s->times)
    draw_times(s, &up, (Span){0, 1}, false);
  s->graph.period = s->times ? (uint64_t)SUBSTEPS * s->model.slices
                             : ((up.epoch + up.time[0]) >> up.coarsen) + 1;
  s->bar_count = up.bar_count;
  s->graph.bars = up.bar_count;
  for (uint32_t ghost = s->sites; ghost < s->lines; ghost++) // a bar leaves the ghost its own end
    s->graph.bars -= s->end_at[ghost] >> 1 == ghost;
  s->graph.crosses = s->event_count - (s->lines - s->sites) - s->graph.bars;
}

// For each event, where the colour below it comes from, and which first end takes it.
static void plan_descent(const Sampler *s, Descent *down, Span span) {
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
SPECIALIZED void hand_down_colours(const Sampler *s, Descent *down, Span span, bool large) {
  uint32_t *restrict colours = s->colours;
  const uint32_t *first_end = s->first_end + span.start, *second_end = s->second_end + span.start;
  for (size_t k = span.count; k % LANES; k++)
    down->above[k] = down->below[k] = 0;
#pragma GCC unroll 4
  for (size_t k = span.count; k--;) {
    if (large && k >= AHEAD) {
      __builtin_prefetch(colours + first_end[k - AHEAD], 1);
      __builtin_prefetch(colours + second_end[k - AHEAD], 1);
      __builtin_prefetch(colours + down->source[k - AHEAD]);
    }
    const uint32_t above = colours[first_end[k]], below = colours[down->source[k]];
    colours[second_end[k]] = below;
    colours[down->target[k]] = below;
    down->above[k] = above;
    down->below[k] = below;
  }
}

static inline void prefetch_descent(const Sampler *s, const Descent *down, Span span, size_t k) {
  __builtin_prefetch(s->events + span.start + k - CHUNK);
  __builtin_prefetch(s->first_end + span.start + k - CHUNK);
  __builtin_prefetch(s->second_end + span.start + k - CHUNK);
  __builtin_prefetch(s->colour_source + down->bars_left - size_min(k, down->bars_left));
  __builtin_prefetch(s->kinks + s->first_kink - k, 1);
}

static void keep_kinks(Sampler *s, Descent *down, Span span) {
  const uint32_t *events = s->events + span.start;
  size_t kinks = 0;
  for (size_t k = 0; k < span.count; k += LANES) {
    if (s->sites >= LARGE_LATTICE && span.start)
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
  for (size_t k = 0, kink = s->first_kink; s->times && k < span.count; k++)
    if (down->masks[k / LANES] >> k % LANES & 1)
      s->kink_times[kink++] = s->times[span.start + k];
}

// A loop's winding number is its net flow through the seam.
static void count_windings(const Sampler *s, Descent *down, Span span) {
  const uint32_t *events = s->events + span.start;
  size_t count = 0;
  for (size_t k = 0; k < span.count; k += LANES) {
    const uint32_t mask = lanes_top_bits(lanes_lift(lanes_load(events + k), EVENT_WRAPS));
    lanes_store(down->seam + count, lanes_compress(mask, LANE_INDEX + (uint32_t)k));
    count += lanes_count(mask);
  }
  for (size_t n = 0; n < count; n++) {
    const size_t k = down->seam[n];
    const uint32_t a = s->first_end[span.start + k], b = s->second_end[span.start + k];
    const uint32_t axis = events[k] & EVENT_ALONG_Y, stay = (a ^ b) & !(events[k] & EVENT_KINK);
    s->windings[(down->above[k] & ~1U) + axis] += 2 * (int32_t)((a ^ stay) & 1) - 1;
    s->windings[(down->below[k] & ~1U) + axis] -= 2 * (int32_t)(b & 1) - 1;
  }
}

static void find_kinks(Sampler *s) {
  Descent down;
  down.bars_left = s->bar_count;
  s->first_kink = s->event_capacity;
  for (size_t chunk = (s->event_count + CHUNK - 1) / CHUNK; chunk--;) {
    const Span span = {chunk * CHUNK, size_min(CHUNK, s->event_count - chunk * CHUNK)};
    plan_descent(s, &down, span);
    if (s->sites >= LARGE_LATTICE)
      hand_down_colours(s, &down, span, true);
    else
      hand_down_colours(s, &down, span, false);
    keep_kinks(s, &down, span);
    if (s->windings)
      count_windings(s, &down, span);
  }
}

static const Passes PASSES = {draw_events, join_strands, find_kinks};

#endif
