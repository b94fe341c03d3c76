// The sampler's memory, bonds and rates, which all of its other files build on.
#include "sampler/loop/engine.h"

#include <math.h>
#include <string.h>

static uint32_t *regrow_kinks(const LoopEngine *s, uint32_t *old, size_t capacity) {
  uint32_t *grown = NEW(s->ctx, uint32_t, capacity + PADDING);
  if (old)
    memcpy(grown + capacity - engine_kink_count(s), old + s->first_kink,
           engine_kink_count(s) * sizeof *old);
  context_free(s->ctx, old);
  return grown;
}

static void grow_events(LoopEngine *s, size_t capacity) {
  s->kinks = regrow_kinks(s, s->kinks, capacity);
  if (s->system.slices) {
    s->kink_times = regrow_kinks(s, s->kink_times, capacity);
    RESIZE(s->ctx, s->times, capacity + PADDING);
  }
  s->first_kink = capacity - engine_kink_count(s);
  s->event_capacity = capacity;
  RESIZE(s->ctx, s->events, capacity + PADDING);
  RESIZE(s->ctx, s->first_end, capacity + PADDING);
  RESIZE(s->ctx, s->second_end, capacity + PADDING);
  RESIZE(s->ctx, s->colour_source, capacity + PADDING);
  RESIZE(s->ctx, s->is_fresh, 2 * capacity / 64 + PADDING); // for old and fresh events together
  if (s->system.delta != 0)
    RESIZE(s->ctx, s->was_kink, capacity / 64 + PADDING);
}

static void grow_lines(LoopEngine *s, size_t capacity) {
  s->line_capacity = (uint32_t)capacity;
  RESIZE(s->ctx, s->spins, capacity);
  RESIZE(s->ctx, s->cut_spins, capacity);
  RESIZE(s->ctx, s->end_at, capacity);
  RESIZE(s->ctx, s->tail_of, capacity);
  RESIZE(s->ctx, s->strands, capacity);
  RESIZE(s->ctx, s->partner, 2 * capacity);
  if (s->system.field > 0)
    RESIZE(s->ctx, s->trail, capacity);
}

void engine_reserve(LoopEngine *s, size_t events, size_t lines) {
  if (events <= s->event_capacity && lines <= s->line_capacity)
    return;
  if (events > s->event_capacity)
    grow_events(s, events + events / 16 + PADDING);
  if (lines > s->line_capacity)
    grow_lines(s, lines + (lines - s->sites) / 4 + PADDING);
  const size_t loops = s->event_capacity + s->line_capacity + PADDING;
  RESIZE(s->ctx, s->lengths, loops);
  RESIZE(s->ctx, s->colours, 2 * (size_t)s->line_capacity + loops);
}

void engine_reserve_marks(LoopEngine *s, size_t marks) {
  if (marks < s->mark_capacity) // one more ends the list
    return;
  s->mark_capacity = marks + marks / 4 + 16;
  RESIZE(s->ctx, s->marks, s->mark_capacity);
  const size_t strands = 2 * s->mark_capacity;
  RESIZE(s->ctx, s->cut_loops.extents, strands);
  RESIZE(s->ctx, s->cut_loops.loop_of, strands);
  RESIZE(s->ctx, s->cut_loops.joined, strands);
  RESIZE(s->ctx, s->cut_loops.leg_at_end, 2 * strands);
  RESIZE(s->ctx, s->skeleton.end_at_leg, 2 * strands);
  RESIZE(s->ctx, s->skeleton.extents, 2 * strands);
  RESIZE(s->ctx, s->skeleton.loop_of, 2 * strands);
  RESIZE(s->ctx, s->skeleton.loop_lengths, strands);
  RESIZE(s->ctx, s->scratch, 2 * strands);
}

uint32_t engine_bond(const LoopEngine *s, uint32_t site, Axis axis) {
  const uint32_t size = s->side;
  const uint32_t coordinate = axis == AXIS_Y ? site / size : site % size;
  return site << EVENT_SHIFT | (axis == AXIS_Y ? EVENT_ALONG_Y : 0) |
         (coordinate == size - 1 ? EVENT_WRAPS : 0);
}

LinePair engine_pair(const LoopEngine *s, uint32_t event) {
  const uint32_t site = event >> EVENT_SHIFT, step = event & EVENT_ALONG_Y ? s->side : 1;
  return s->bonds.pairs
             ? s->bonds.pairs[site]
             : (LinePair){site, site + step - (event & EVENT_WRAPS ? step * s->side : 0)};
}

Rates engine_rates(const LoopEngine *s, double cross, double bar, double fresh) {
  return (Rates){poisson_new(s->ctx, fresh * system_bond_volume(&s->system)),
                 engine_limit(bar / (cross + bar)), engine_limit(fmin(cross, bar) / fresh)};
}
