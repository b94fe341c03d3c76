#include "sampler/loop/times.h"

#include "sampler/loop/engine.h"
#include "sampler/loop/times_on_grid.h"
#include "sampler/time_steps.h"

typedef double Complex __attribute__((vector_size(16)));

typedef struct {
  Complex s1, s3;
} Amplitude;

enum { STEPS_AT_ONCE = 4 }; // whose sums need not wait for each other
// A long loop is transformed over 256 steps, or 512, ..., or else over the whole period.
enum { LEAST_SPAN = 256, SPANS = 7, MOST_BY_PAIRS = 160 };

typedef struct {
  uint32_t visit, earlier;
} VisitPair;

// Visits count from 1, step by step. A loop's visits are to steps that follow each other, around
// the boundary of time, and so form one chain.
struct LoopTimes {
  LoopEngine *engine;
  TimeCorrelations out;
  double sites;
  Amplitude *phases; // [wave vector][line][spin]
  LagSums lag_sums[SPANS][COMPONENTS];
  size_t whole;           // the last of those spans, which is the whole period
  GridTimes *on_grid;     // for many wave vectors, in place of all else; or NULL
  uint32_t longest_short; // a loop with more visits is quicker by Fourier transform

  size_t loop_capacity;
  uint32_t *last_visit, *visit_count, *last_line; // by loop

  size_t visit_capacity, short_count;
  uint32_t *first_visit;        // by step, and then the end of all
  uint32_t *loop_of, *previous; // by visit: the second is its loop's last before it, or 0
  uint32_t *earlier;            // by visit: that one step before, or 0
  uint32_t *short_visits;       // those of the other loops
  Amplitude *amplitudes;
  VisitPair *pairs;
};

static void set_phases(Context *ctx, const Run *run, LoopTimes *t) {
  const Lattice *lattice = run->system.lattice;
  const size_t waves = t->out.waves.count;
  SitePhase *phases = site_phases_new(ctx, run, t->out.waves);
  Amplitude *out = t->phases = NEW(ctx, Amplitude, 2 * waves * lattice->lines);
  for (size_t wave = 0; wave < waves; wave++)
    for (uint32_t site = 0; site < lattice->sites; site++) {
      const double *s1 = phases[site * waves + wave].of[OF_S1],
                   *s3 = phases[site * waves + wave].of[OF_S3];
      for (uint32_t k = lattice_lines_of(lattice, site).count; k--;) {
        *out++ = (Amplitude){{s1[0], s1[1]}, {-s3[0], -s3[1]}};
        *out++ = (Amplitude){{s1[0], s1[1]}, {s3[0], s3[1]}};
      }
    }
  context_free(ctx, phases);
}

LoopTimes *loop_times_new(Context *ctx, const Run *run, LoopEngine *engine) {
  const size_t steps = run->times,
               padded = (steps + STEPS_AT_ONCE - 1) / STEPS_AT_ONCE * STEPS_AT_ONCE;
  engine->history =
      (History){steps, NEW(ctx, uint32_t, steps + 1), NEW(ctx, uint32_t, padded * engine->sites)};
  LoopTimes *t = NEW(ctx, LoopTimes, 1);
  *t = (LoopTimes){engine, times_new(ctx, run), system_sites(&run->system),
                   .first_visit = NEW(ctx, uint32_t, steps + 1)};
  const WaveGrid *grid = wave_grid_new(ctx, run, t->out.waves);
  if (grid) {
    t->on_grid = grid_times_new(ctx, run, grid);
    return t;
  }
  for (size_t span = LEAST_SPAN; 2 * span < steps; span *= 2, t->whole++)
    for (Component c = 0; c < COMPONENTS; c++)
      t->lag_sums[t->whole][c] = lag_sums_of_span(ctx, steps, span);
  for (Component c = 0; c < COMPONENTS; c++)
    t->lag_sums[t->whole][c] = lag_sums_new(ctx, steps);
  const size_t size = t->lag_sums[t->whole]->size;
  t->longest_short = (uint32_t)fmin(t->whole ? MOST_BY_PAIRS : INFINITY,
                                    sqrt(7.0 * (double)size * __builtin_ctzll(size)));
  set_phases(ctx, run, t);
  return t;
}

static void reserve_loops(LoopTimes *t, size_t loops) {
  Context *ctx = t->engine->ctx;
  if (loops >= t->loop_capacity) {
    t->loop_capacity = loops + loops / 4 + 1;
    RESIZE(ctx, t->last_visit, t->loop_capacity);
    RESIZE(ctx, t->last_line, t->loop_capacity);
    RESIZE(ctx, t->visit_count, t->loop_capacity);
  }
  memset(t->last_visit, 0, loops * sizeof *t->last_visit);
  memset(t->visit_count, 0, loops * sizeof *t->visit_count);
}

static void reserve_visits(LoopTimes *t, size_t visits) {
  Context *ctx = t->engine->ctx;
  if (visits <= t->visit_capacity)
    return;
  t->visit_capacity = visits + visits / 4;
  RESIZE(ctx, t->loop_of, t->visit_capacity);
  RESIZE(ctx, t->previous, t->visit_capacity);
  RESIZE(ctx, t->earlier, t->visit_capacity);
  RESIZE(ctx, t->short_visits, t->visit_capacity);
  RESIZE(ctx, t->amplitudes, t->visit_capacity);
  RESIZE(ctx, t->pairs, t->visit_capacity);
}

// Puts each line's visit in the place of its loop, and returns the next step's first. No loop here
// reads what it has just written, which would stall it: neighbours are often on one loop.
static uint32_t number_step(const LoopTimes *t, uint32_t *restrict labels, uint32_t first) {
  uint32_t *restrict last_visit = t->last_visit, *restrict loop_of = t->loop_of,
                     *restrict last_line = t->last_line;
  const uint32_t lines = t->engine->sites;
  size_t next = first;
#pragma GCC unroll 4
  for (uint32_t line = 0; line < lines; line++)
    last_line[labels[line] >> 1] = line;
#pragma GCC unroll 4
  for (uint32_t line = 0; line < lines; line++) {
    const uint32_t loop = loop_of[next] = labels[line] >> 1;
    next += last_line[loop] == line;
  }
  for (size_t visit = first; visit < next; visit++) {
    const uint32_t loop = loop_of[visit];
    t->previous[visit] = last_visit[loop];
    last_visit[loop] = (uint32_t)visit;
    t->visit_count[loop]++;
  }
#pragma GCC unroll 4
  for (uint32_t line = 0; line < lines; line++)
    labels[line] = 2 * last_visit[labels[line] >> 1] + (labels[line] & 1);
  return (uint32_t)next;
}

static void number_visits(LoopTimes *t) {
  const LoopEngine *s = t->engine;
  const size_t steps = s->history.steps;
  reserve_loops(t, s->graph.loop_count);
  t->first_visit[0] = 1;
  for (size_t step = 0; step < steps; step++) {
    reserve_visits(t, (size_t)t->first_visit[step] + s->sites + 1);
    t->first_visit[step + 1] =
        number_step(t, s->history.labels + step * s->sites, t->first_visit[step]);
  }
}

// A chain goes on across the boundary of time, unless that would close it.
static void chain_visits(LoopTimes *t) {
  const size_t steps = t->engine->history.steps;
  const uint32_t *first_visit = t->first_visit, *previous = t->previous, longest = t->longest_short;
  size_t count = 0;
  for (size_t step = 0; step < steps; step++) {
    const uint32_t least = first_visit[step ? step - 1 : 0], end = first_visit[step + 1];
    for (uint32_t visit = first_visit[step]; visit < end; visit++) {
      t->earlier[visit] = choose(previous[visit] >= least, previous[visit], 0);
      t->short_visits[count] = visit;
      count += t->visit_count[t->loop_of[visit]] <= longest;
    }
  }
  t->short_count = count;
  for (uint32_t visit = 1; visit < first_visit[1]; visit++) {
    const uint32_t loop = t->loop_of[visit], last = t->last_visit[loop];
    if (last >= first_visit[steps - 1] && t->visit_count[loop] < steps)
      t->earlier[visit] = last;
  }
}

// The steps beyond the last all add to visit 0.
static void sum_amplitudes(const LoopTimes *t, size_t wave) {
  const size_t steps = t->engine->history.steps, lines = t->engine->sites;
  const uint32_t *labels = t->engine->history.labels;
  const Amplitude *restrict phases = t->phases + 2 * wave * lines;
  Amplitude *restrict amplitudes = t->amplitudes;
  memset(amplitudes, 0, t->first_visit[steps] * sizeof *amplitudes);
  for (size_t step = 0; step < steps; step += STEPS_AT_ONCE, labels += STEPS_AT_ONCE * lines)
    for (size_t line = 0; line < lines; line++)
      for (size_t k = 0; k < STEPS_AT_ONCE; k++) {
        const uint32_t label = labels[k * lines + line];
        amplitudes[label >> 1].s1 += phases[2 * line].s1;
        amplitudes[label >> 1].s3 += phases[2 * line + (label & 1)].s3;
      }
}

// All pairs at one distance come together, so that no branch depends on a loop's length.
static void add_short_loops(const LoopTimes *t, size_t wave) {
  const size_t steps = t->engine->history.steps;
  const Amplitude *amplitudes = t->amplitudes;
  const uint32_t *earlier = t->earlier;
  VisitPair *restrict pairs = t->pairs;
  for (size_t k = 0; k < t->short_count; k++)
    pairs[k] = (VisitPair){t->short_visits[k], t->short_visits[k]};
  for (size_t distance = 0, count = t->short_count, kept = 0; count; distance++, count = kept) {
    Complex s1 = {0}, s3 = {0};
    kept = 0;
    for (size_t k = 0; k < count; k++) {
      const VisitPair pair = pairs[k];
      const uint32_t next = earlier[pair.earlier];
      s1 += amplitudes[pair.visit].s1 * amplitudes[pair.earlier].s1;
      s3 += amplitudes[pair.visit].s3 * amplitudes[pair.earlier].s3;
      pairs[kept] = (VisitPair){pair.visit, next};
      kept += next != 0;
    }
    const size_t lag = size_min(distance, steps - distance);
    const double orders = 2 * distance == steps ? 2 : 1;
    t->out.values[times_place(&t->out, wave, OF_S1) + lag] += orders * (s1[0] + s1[1]);
    t->out.values[times_place(&t->out, wave, OF_S3) + lag] += orders * (s3[0] + s3[1]);
  }
}

// Its last visit is the last of its chain, unless the chain crosses the boundary of time.
static uint32_t end_of_chain(const LoopTimes *t, uint32_t loop) {
  uint32_t visit = t->last_visit[loop];
  while (t->previous[visit] && t->earlier[visit] == t->previous[visit])
    visit = t->previous[visit];
  return t->previous[visit] ? t->previous[visit] : t->last_visit[loop];
}

// A shift in time changes no correlation, so every loop's series starts at 0.
static void add_long_loop(LoopTimes *t, uint32_t loop) {
  size_t span = 0, place = t->visit_count[loop];
  while (span < t->whole && (size_t)LEAST_SPAN << span < place)
    span++;
  LagSums *sums = t->lag_sums[span];
  for (uint32_t visit = end_of_chain(t, loop); place--; visit = t->earlier[visit]) {
    memcpy(sums[OF_S1].series[place], &t->amplitudes[visit].s1, sizeof(Complex));
    memcpy(sums[OF_S3].series[place], &t->amplitudes[visit].s3, sizeof(Complex));
  }
  for (Component component = 0; component < COMPONENTS; component++)
    lag_sums_add(&sums[component]);
}

static void add_long_loops(LoopTimes *t, size_t wave) {
  const size_t visits = t->first_visit[t->engine->history.steps] - 1;
  for (uint32_t loop = 0; t->short_count < visits && loop < t->engine->graph.loop_count; loop++)
    if (t->visit_count[loop] > t->longest_short)
      add_long_loop(t, loop);
  for (size_t span = 0; span <= t->whole; span++)
    for (Component component = 0; component < COMPONENTS; component++)
      lag_sums_take(&t->lag_sums[span][component], 1,
                    t->out.values + times_place(&t->out, wave, component));
}

static void add_each_wave(LoopTimes *t) {
  number_visits(t);
  chain_visits(t);
  for (size_t wave = 0; wave < t->out.waves.count; wave++) {
    sum_amplitudes(t, wave);
    add_short_loops(t, wave);
    add_long_loops(t, wave);
  }
}

const TimeCorrelations *loop_times_measure(LoopTimes *t) {
  const size_t width = times_width(&t->out);
  memset(t->out.values, 0, width * sizeof *t->out.values);
  if (t->on_grid)
    grid_times_add(t->on_grid, t->engine, &t->out);
  else
    add_each_wave(t);
  const double factor = 1 / (4 * t->sites * (double)t->engine->history.steps);
  for (size_t k = 0; k < width; k++)
    t->out.values[k] = without_residue(factor * t->out.values[k], 1e-3);
  return &t->out;
}
