#include "sampler/directed/times.h"

#include "sampler/time_steps.h"
#include "sampler/wave_grid.h"

// A piece of one site's world line, between two vertices, and the steps that it crosses.
typedef struct {
  uint32_t site, first, end;
} Segment;

typedef struct {
  uint32_t *step_above; // by vertex, from the first gate on
  Segment tail;         // it crosses no step unless a worm is being followed
  // [steps + lag][column], for lags of either sign: second differences of the passages' sums.
  double *bends;
  double tail_steps; // which those have counted as passages
  double self;       // the sum of the means of (S^1)^2, given S^3
  double magnetization;
} Track;

struct WormTimes {
  size_t steps, waves;
  // With few wave vectors each is a column of the sums. With many, each separation of two sites is.
  SitePhase *phases;
  const WaveGrid *grid;
  size_t columns;
  double *spins, *by_wave; // with the grid: at the step at hand, and room for one lag
  TimeCorrelations shape;  // its values are those of all sweeps of the batch
  Track tracks[COPIES];
  uint32_t *places;
  double (*amplitudes)[2]; // [step][wave vector]: of S^3
  LagSums lag_sums;
};

WormTimes *worm_times_new(const Engine *e) {
  Context *ctx = e->ctx;
  WormTimes *t = NEW(ctx, WormTimes, 1);
  TimeCorrelations shape = times_new(ctx, &e->run);
  const size_t steps = e->run.times, waves = shape.waves.count;
  context_free(ctx, shape.values);
  shape.values = NEW(ctx, double, e->batch *times_width(&shape));
  const WaveGrid *grid = wave_grid_new(ctx, &e->run, shape.waves);
  *t = (WormTimes){steps,
                   waves,
                   grid ? NULL : site_phases_new(ctx, &e->run, shape.waves),
                   grid,
                   grid ? wave_grid_separations(grid) : waves,
                   NEW(ctx, double, e->tables.site_count),
                   NEW(ctx, double, waves),
                   shape,
                   .places = NEW(ctx, uint32_t, steps + 1),
                   context_alloc(ctx, steps * waves, sizeof *t->amplitudes),
                   lag_sums_new(ctx, steps)};
  for (Track *track = t->tracks; track < t->tracks + COPIES; track++)
    *track = (Track){NEW(ctx, uint32_t, (size_t)e->tables.site_count + 1 + e->capacity),
                     .bends = NEW(ctx, double, (2 * steps + 2) * t->columns)};
  return t;
}

static double *values_of(const WormTimes *t, size_t sweep, size_t wave, Component component) {
  return t->shape.values + sweep * times_width(&t->shape) + times_place(&t->shape, wave, component);
}

static double *odd_of(const WormTimes *t, size_t sweep, size_t wave) {
  return t->shape.values + sweep * times_width(&t->shape) + times_place_of_odd(&t->shape, wave);
}

static inline void add_spin(const WormTimes *t, size_t step, uint32_t site, double spin) {
  if (t->grid) {
    t->spins[wave_grid_site(t->grid, site)] += spin;
    return;
  }
  const SitePhase *phases = t->phases + site * t->waves;
  double(*amplitudes)[2] = t->amplitudes + step * t->waves;
  for (size_t wave = 0; wave < t->waves; wave++)
    for (size_t part = 0; part < 2; part++)
      amplitudes[wave][part] += spin * phases[wave].of[OF_S3][part];
}

static void read_time_zero(const Engine *e, const Copy *copy, Track *track) {
  const WormTimes *t = e->times;
  memset(t->amplitudes, 0, t->waves * sizeof *t->amplitudes);
  memset(t->spins, 0, e->tables.site_count * sizeof *t->spins);
  track->self = track->magnetization = 0;
  for (uint32_t site = 0; site < e->tables.site_count; site++) {
    const uint32_t states = e->hamiltonian.sites[site].states;
    const double spin = spin_of_state(states, (int32_t)(copy->states[site] / TYPE_SIZE));
    add_spin(t, 0, site, spin);
    track->magnetization += spin;
    track->self += ((states * states - 1) / 4.0 - spin * spin) / 2;
  }
}

// Finds a step's state from the step before. The list of hops is free again after the diagonal
// update.
static void read_step(const Engine *e, const Copy *copy, size_t step) {
  const WormTimes *t = e->times;
  const uint32_t *types = e->types + copy->first_vertex, region = e->tables.region;
  uint32_t *restrict hops = e->hops, count = 0;
  for (uint32_t vertex = t->places[step - 1], end = t->places[step]; vertex < end; vertex++) {
    hops[count] = vertex;
    count += types[vertex] >= region;
  }
  memcpy(t->amplitudes + step * t->waves, t->amplitudes + (step - 1) * t->waves,
         t->waves * sizeof *t->amplitudes);
  for (uint32_t k = 0; k < count; k++) {
    const BondEntry *bond = &e->tables.bonds[e->bonds[copy->first_vertex + hops[k]]];
    const double hop = 2 * (types[hops[k]] < 2 * region) - 1;
    add_spin(t, step, bond->from, hop);
    add_spin(t, step, bond->to, -hop);
  }
}

static void measure_s3(const Engine *e, size_t sweep) {
  WormTimes *t = e->times;
  const double share = 1 / ((double)t->steps * COPIES), sites = e->tables.site_count;
  for (size_t wave = 0; wave < t->waves; wave++) {
    double sums[2] = {0}, *mean = values_of(t, sweep, wave, COMPONENTS);
    for (size_t step = 0; step < t->steps; step++)
      for (size_t part = 0; part < 2; part++)
        sums[part] += t->lag_sums.series[step][part] = t->amplitudes[step * t->waves + wave][part];
    for (size_t part = 0; part < 2; part++)
      mean[part] += share * sums[part] / sqrt(sites);
    lag_sums_add(&t->lag_sums);
    lag_sums_take(&t->lag_sums, share / sites, values_of(t, sweep, wave, OF_S3));
  }
}

void worm_times_begin_sweep(Engine *e, size_t k) {
  WormTimes *t = e->times;
  const Copy *copy = &e->copies[k];
  uint32_t *step_above = t->tracks[k].step_above + (copy->first_vertex - copy->first_gate);
  time_steps_draw(&e->random, copy->count, t->steps, t->places);
  for (uint32_t step = 1; step <= t->steps; step++)
    for (uint32_t vertex = t->places[step - 1], end = t->places[step]; vertex < end; vertex++)
      step_above[vertex] = step;
  for (size_t step = 0; step < t->steps; step++) {
    if (step)
      read_step(e, copy, step);
    else
      read_time_zero(e, copy, &t->tracks[k]);
    if (t->grid)
      wave_grid_sum_sites(t->grid, t->spins, t->amplitudes + step * t->waves);
  }
  measure_s3(e, copy->sweeps_done);
}

// The span in time of the link between two legs. Step 0 lies just above the gates.
static inline Segment segment_of(const Engine *e, size_t k, uint32_t leg, uint32_t other) {
  const Copy *copy = &e->copies[k];
  const uint32_t *step_above = e->times->tracks[k].step_above;
  const uint32_t swap = (leg ^ other) & -(leg / UPPER_LEG & 1);
  const uint32_t top = leg ^ swap, upper = top / LEGS, lower = (other ^ swap) / LEGS;
  if (upper < copy->first_vertex)
    return (Segment){upper - copy->first_gate, step_above[lower - copy->first_gate],
                     (uint32_t)e->times->steps};
  const BondEntry *bond = &e->tables.bonds[e->bonds[upper]];
  return (Segment){bond->from ^ ((bond->from ^ bond->to) & -(top & 1)),
                   step_above[lower - copy->first_gate], step_above[upper - copy->first_gate]};
}

// Adds four second differences, for a head at that site.
static inline void add_bends(const WormTimes *t, const Track *track, uint32_t site,
                             const size_t places[4], const double sizes[4]) {
  const uint32_t tail = track->tail.site;
  const size_t waves = t->waves;
  for (size_t wave = 0; wave < (t->grid ? 1 : waves); wave++) {
    double weight, *bends = track->bends;
    if (t->grid) {
      weight = t->grid->sites[site].sign * t->grid->sites[tail].sign;
      bends += wave_grid_separation(t->grid, tail, site);
    } else {
      const double *a = t->phases[site * waves + wave].of[OF_S1],
                   *b = t->phases[tail * waves + wave].of[OF_S1];
      weight = a[0] * b[0] + a[1] * b[1];
      bends += wave;
    }
    for (size_t k = 0; k < 4; k++)
      bends[places[k] * t->columns] += sizes[k] * weight;
  }
}

// All pairs of a step of the tail's with one of the head's make a trapezoid in the lag.
static inline void add_passage(const WormTimes *t, const Track *track, Segment head) {
  const Segment tail = track->tail;
  const size_t zero = t->steps + 1;
  add_bends(t, track, head.site,
            (size_t[]){zero + head.first - tail.end, zero + head.end - tail.end,
                       zero + head.first - tail.first, zero + head.end - tail.first},
            (double[]){1, -1, -1, 1});
}

// A head that comes home from the side that it left on has passed that side of its tail twice, and
// the other never. This turns the triangle of one whole passage into that.
static void favour_side(const WormTimes *t, const Track *track, double side) {
  const size_t zero = t->steps + 1, length = track->tail.end - track->tail.first;
  add_bends(t, track, track->tail.site,
            (size_t[]){zero - length, zero - 1, zero + 1, zero + length},
            (double[]){-side, side * (double)length, -side * (double)length, side});
}

// The head leaves the tail's segment and comes back into it, and so passes as much of it as in one
// whole passage, but for the tail's own step.
void worm_times_begin_worm(Engine *e, size_t k) {
  Track *track = &e->times->tracks[k];
  track->tail =
      segment_of(e, k, (uint32_t)e->copies[k].first_leg, (uint32_t)e->copies[k].facing_leg);
  if (track->tail.first == track->tail.end)
    return;
  add_passage(e->times, track, track->tail);
  track->tail_steps += track->tail.end - track->tail.first;
}

// Most segments cross no step, and are sorted out without a branch.
void worm_times_follow(Engine *e, size_t k) {
  Track *track = &e->times->tracks[k];
  if (track->tail.first == track->tail.end)
    return;
  Segment crossing[MOST_ROUNDS];
  size_t count = 0;
  for (size_t round = e->heads.unread[k]; round < e->heads.round; round++) {
    const int32_t leg = e->heads.legs[round][k], other = e->links[leg];
    if (other < 0) // the tail's own
      continue;
    crossing[count] = segment_of(e, k, (uint32_t)leg, (uint32_t)other);
    count += crossing[count].first != crossing[count].end;
  }
  for (size_t n = 0; n < count; n++)
    add_passage(e->times, track, crossing[n]);
  if (e->heads.of[k].leg >= 0)
    return;
  const int began_up = !(e->copies[k].first_leg & UPPER_LEG),
            ended_up = (~e->heads.of[k].leg & UPPER_LEG) != 0;
  if (began_up != ended_up && e->times->shape.has_direction)
    favour_side(e->times, track, began_up - ended_up);
  track->tail = (Segment){0};
}

// Turns the second differences into the sums themselves.
static void integrate(const WormTimes *t, double *bends) {
  for (int round = 0; round < 2; round++)
    for (size_t k = t->columns; k < 2 * t->steps * t->columns; k++)
      bends[k] += bends[k - t->columns];
}

// The head is S^-, and a place lies `steps` beyond its lag after the tail.
static void add_lag(const WormTimes *t, size_t sweep, size_t place, double factor,
                    const double *sums) {
  const size_t steps = t->steps, ahead = place < steps ? place : place - steps,
               lag = size_min(ahead, steps - ahead);
  const bool is_own_mirror = !lag || 2 * lag == steps;
  for (size_t wave = 0; wave < t->waves; wave++) {
    values_of(t, sweep, wave, OF_S1)[lag] += (is_own_mirror ? factor : factor / 2) * sums[wave];
    if (t->shape.has_direction && !is_own_mirror)
      odd_of(t, sweep, wave)[lag] += (lag == ahead ? factor : -factor) / 2 * sums[wave];
  }
}

// A try at a random leg takes a segment with the probability 1/(2 places). passages.c has the rest.
void worm_times_end_sweep(Engine *e, size_t k) {
  const WormTimes *t = e->times;
  const Copy *copy = &e->copies[k];
  Track *track = &e->times->tracks[k];
  const size_t steps = t->steps;
  const double sites = e->tables.site_count, places = sites + 1 + copy->count;
  const uint64_t tries = e->tries - e->tries / e->gate_period;
  const double factor = worm_norm(e->tables.most_states - 1) * places /
                        ((double)steps * sites * (double)tries * COPIES);
  integrate(t, track->bends);
  for (size_t place = 0; place < 2 * steps; place++) {
    const double *sums = track->bends + place * t->columns;
    if (t->grid)
      wave_grid_sum_pairs(t->grid, sums, t->by_wave);
    add_lag(t, copy->sweeps_done, place, factor, t->grid ? t->by_wave : sums);
  }
  for (size_t wave = 0; wave < t->waves; wave++) {
    *values_of(t, copy->sweeps_done, wave, OF_S1) +=
        track->self / (sites * COPIES) - factor * track->tail_steps;
    if (t->shape.has_direction) // S^- S^+ = 2 (S^1)^2 - S^3 on one site
      *odd_of(t, copy->sweeps_done, wave) -= track->magnetization / (2 * sites * COPIES);
  }
  memset(track->bends, 0, (2 * steps + 2) * t->columns * sizeof *track->bends);
  track->tail_steps = 0;
}

void worm_times_write(WormTimes *t, size_t sweep, Text *text) {
  TimeCorrelations own = t->shape;
  own.values = values_of(t, sweep, 0, OF_S1);
  for (size_t wave = 0; wave < t->waves; wave++) {
    double *s1 = values_of(t, sweep, wave, OF_S1), *s3 = values_of(t, sweep, wave, OF_S3);
    double *mean = values_of(t, sweep, wave, COMPONENTS);
    const double square = mean[0] * mean[0] + mean[1] * mean[1], size = s3[0];
    for (size_t lag = 0; lag < own.lags; lag++) {
      s1[lag] = without_residue(s1[lag], 10); // two running sums have added to it
      s3[lag] = without_residue(s3[lag] - square, fmax(size, 1e-3));
      if (own.has_direction)
        odd_of(t, sweep, wave)[lag] = without_residue(odd_of(t, sweep, wave)[lag], 10);
    }
    for (size_t part = 0; part < 2; part++)
      mean[part] = without_residue(mean[part], 1);
  }
  times_write(&own, text);
  memset(own.values, 0, times_width(&own) * sizeof *own.values);
}
