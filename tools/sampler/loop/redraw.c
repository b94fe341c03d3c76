#include "sampler/loop/redraw.h"

#include "sampler/loop/engine.h"

#include <math.h>

// An outgrown array is left to the context. That is rare, and together they are no larger.
static void reserve_marks(RedrawState *state, size_t marks) {
  if (marks < state->mark_capacity)
    return;
  state->mark_capacity = 2 * marks + 16;
  state->ends =
      context_alloc_aligned(state->ctx, 2 * state->mark_capacity * ROW, sizeof *state->ends);
}

void redraw_reserve_loops(RedrawState *state, size_t loops) {
  if (loops < state->loop_capacity)
    return;
  state->loop_capacity = 2 * loops + 16;
  state->totals =
      context_alloc_aligned(state->ctx, state->loop_capacity * 2 * LANES, sizeof(Extent));
  if (state->riders.strands)
    state->riders.totals =
        context_alloc_aligned(state->ctx, state->loop_capacity * LANES, sizeof(Wave));
  RESIZE(state->ctx, state->lengths, state->loop_capacity * LANES);
  RESIZE(state->ctx, state->spins, state->loop_capacity * LANES);
}

static void list_graph(LoopEngine *s, size_t lane, GraphList list) {
  const RedrawState *state = &s->redraw;
  uint64_t *lengths = s->lengths + s->graph.loop_count;
  size_t count = 0;
  for (size_t loop = 0; loop < state->loop_count; loop++) {
    lengths[count] = (uint64_t)state->lengths[loop * LANES + lane] << s->unit_bits;
    count += lengths[count] != 0;
  }
  list.add(list.self, &(Graph){.period = s->graph.period, .loop_count = count, .lengths = lengths});
}

static void add_lane(const RedrawState *state, size_t lane, MarkedMeans *sums) {
  const double *squares = state->squares[lane];
  sums->winding2[AXIS_X] += squares[EXTENT_X];
  sums->winding2[AXIS_Y] += squares[EXTENT_YZ];
  sums->winding2[AXIS_T] += squares[EXTENT_T];
  sums->winding2[AXIS_Z] += state->z_squares[lane];
  for (Axis axis = AXIS_XY; state->is_oblique && axis < AXES; axis++)
    sums->winding2[axis] += state->pair_squares[lane][axis - AXIS_XY];
  sums->square += squares[EXTENT_LENGTH];
  sums->square_squared += squares[EXTENT_LENGTH] * squares[EXTENT_LENGTH];
  sums->fourth += state->fourth[lane];
  sums->phi1 += state->polarized[lane];
}

// Their gain ends sooner than that of the lengths, so some steps serve.
static void step(LoopEngine *s, uint64_t number, uint64_t steps, StructureFactors *means) {
  enum { WITH_RIDERS = 8 };
  Riders *riders = &s->redraw.riders;
  const uint64_t stride = (steps - 1) / WITH_RIDERS + 1, count = steps / stride * LANES;
  riders->are_wanted = riders->strands && (number + 1) % stride == 0;
  s->passes->redraw.step(&s->redraw);
  for (size_t lane = 0; riders->are_wanted && lane < LANES; lane++) {
    const StructureFactors factors =
        wave_sums_factors(&riders->sums[lane], system_sites(&s->system));
    means->at_zero += factors.at_zero / (double)count;
    means->at_least += factors.at_least / (double)count;
  }
}

static MarkedMeans average(const LoopEngine *s, MarkedMeans sums, double count, double share) {
  const double share2 = share * share;
  for (Axis axis = 0; axis < AXES; axis++)
    sums.winding2[axis] = s->system.field > 0 ? 0 : sums.winding2[axis] / count;
  sums.phi1 *= share / count;
  sums.square *= share2 / count;
  sums.fourth *= share2 * share2 / count;
  sums.square_squared *= share2 * share2 / count;
  return sums;
}

MarkedMeans loops_redraw(LoopEngine *s, const Redraws *redraws, GraphList list) {
  RedrawState *state = &s->redraw;
  const double share =
      ldexp(0.5, (int)s->unit_bits) / (double)(s->graph.period * system_sites(&s->system));
  state->ctx = s->ctx;
  reserve_marks(state, s->skeleton.marks);
  state->skeleton = &s->skeleton;
  state->random = &s->random;
  state->cross_rate = system_cross_rate(&s->system);
  state->bar_rate = system_bar_rate(&s->system);
  state->in_field = s->system.field > 0;
  state->has_z = system_axes(&s->system) > AXIS_Z;
  state->is_oblique = system_is_oblique(&s->system);
  state->tilt = system_source(&s->system) * share;
  s->passes->redraw.start(state);
  MarkedMeans sums = {0};
  uint64_t due = 0; // spreads the listed graphs evenly
  for (uint64_t redraw = 0; redraw < redraws->redraws; redraw++) {
    if (redraw % LANES == 0)
      step(s, redraw / LANES, (redraws->redraws - 1) / LANES + 1, &sums.structure);
    add_lane(state, redraw % LANES, &sums);
    due += redraws->graphs;
    if (due >= redraws->redraws) {
      due -= redraws->redraws;
      list_graph(s, redraw % LANES, list);
    }
  }
  return average(s, sums, (double)redraws->redraws, share);
}
