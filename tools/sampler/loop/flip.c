// One pass from spins to a graph and back to spins. A sweep is one or more of them.
#include "sampler/loop/engine.h"
#include "sampler/time_steps.h"

#include <string.h>

// Turns fresh events, chosen at random, into cuts.
static void place_cuts(LoopEngine *s, size_t cuts) {
  while (cuts) {
    uint32_t *event = &s->events[random_below(&s->random, s->event_count)];
    if (!(*event & (EVENT_KINK | EVENT_CUT))) {
      const size_t site =
          s->bonds.pairs ? random_below(&s->random, s->sites) : *event >> EVENT_SHIFT;
      *event = (uint32_t)site << EVENT_SHIFT | EVENT_CUT;
      cuts--;
    }
  }
}

static void draw_continuous_events(LoopEngine *s, size_t idle_marks) {
  const size_t bonds = poisson_draw(&s->rates.fresh_bonds, &s->random) + idle_marks;
  const size_t cuts = poisson_draw(&s->fresh_cuts, &s->random);
  s->event_count = engine_kink_count(s) + bonds + cuts;
  s->lines = s->sites + s->kept_cuts + (uint32_t)cuts;
  engine_reserve(s, s->event_count, s->lines);
  s->passes->draw_events(s, bonds + cuts);
  place_cuts(s, cuts);
}

static void sum_spatial_windings(LoopEngine *s) {
  const int64_t *packed = s->windings;
  for (size_t strand = 0; strand < 2 * s->mark_count; strand++) {
    int64_t z = *packed++;
    const int64_t x = winding_take(&z), y = winding_take(&z);
    s->cut_loops.extents[strand][EXTENT_X] = (uint32_t)x;
    s->cut_loops.extents[strand][EXTENT_YZ] = (uint32_t)y + ((uint32_t)z << Z_SHIFT);
  }
  for (size_t loop = 0; loop < s->graph.loop_count; loop++) {
    int64_t z = packed[loop];
    if (!z) // as most are
      continue;
    const int64_t x = winding_take(&z), y = winding_take(&z);
    s->graph.winding2[AXIS_X] += (uint64_t)(x * x);
    s->graph.winding2[AXIS_Y] += (uint64_t)(y * y);
    s->graph.winding2[AXIS_Z] += (uint64_t)(z * z);
    s->graph.winding2[AXIS_XY] += (uint64_t)((x + y) * (x + y));
    s->graph.winding2[AXIS_XZ] += (uint64_t)((x + z) * (x + z));
    s->graph.winding2[AXIS_YZ] += (uint64_t)((y + z) * (y + z));
  }
}

// The descent starts from the top of time. Without events there is none, and all steps are alike.
static void begin_history(LoopEngine *s) {
  const History *history = &s->history;
  time_steps_draw(&s->random, s->event_count, history->steps, history->places);
  for (size_t step = s->event_count ? history->steps - 1 : 0; step < history->steps; step++)
    for (uint32_t line = 0; line < s->sites; line++) {
      const uint32_t end = s->end_at[line];
      history->labels[step * s->sites + line] = (s->colours[end] & ~1U) | (end & 1);
    }
}

static void flip_loops(LoopEngine *s) {
  s->first_mark_line = s->lines;
  s->lines += 2 * (uint32_t)s->mark_count;
  engine_reserve(s, s->event_count, s->lines);
  s->cut_loops.loop_count = 0;
  s->graph = (Graph){.lengths = s->lengths};
  s->passes->join_strands(s);
  boundary_close(s);
  if (s->system.field == 0) {
    const size_t count = engine_loop_colour(s, s->graph.loop_count) >> 1;
    RESIZE(s->ctx, s->windings, count | 2047); // seldom a new size
    memset(s->windings, 0, count * sizeof *s->windings);
  }
  if (s->history.steps && !s->odd_rings.is_mixing)
    begin_history(s);
  s->passes->find_kinks(s);
  if (s->windings)
    sum_spatial_windings(s);
}

void engine_flip(LoopEngine *s) {
  s->mark_count = 0;
  if (s->system.slices)
    trotter_draw_events(s);
  else
    draw_continuous_events(s, 0);
  flip_loops(s);
}

void engine_flip_marked(LoopEngine *s) {
  s->mark_count = 0;
  draw_continuous_events(s, poisson_draw(&s->marking.idle_marks, &s->random));
  engine_reserve_marks(s, 0);
  s->passes->choose_marks(s);
  s->marks[s->mark_count].event = UINT32_MAX;
  flip_loops(s);
}
