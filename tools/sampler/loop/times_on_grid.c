#include "sampler/loop/times_on_grid.h"

#include "sampler/loop/engine.h"
#include "sampler/time_steps.h"

#include <math.h>
#include <string.h>

// A loop's line at one step of time.
typedef struct {
  uint32_t site, step;
  float of[COMPONENTS]; // its signs
} Passage;

struct GridTimes {
  Context *ctx;
  const WaveGrid *grid;
  size_t steps, lags, largest_small;
  uint32_t *site_of;       // by line
  Passage *passages;       // by loop, and then by step
  size_t *ends;            // of each loop's
  double *tables;          // [component][lag][separation]
  double *field, *sums;    // room for one step, and for one lag
  double (*amplitudes)[2]; // [step][wave]
  LagSums lag_sums;
};

GridTimes *grid_times_new(Context *ctx, const Run *run, const WaveGrid *grid) {
  static const double PAIRS_A_VALUE =
      60; // that cost as much as a large loop does, by wave and step
  const Lattice *lattice = run->system.lattice;
  const size_t steps = run->times, lags = steps / 2 + 1;
  GridTimes *t = NEW(ctx, GridTimes, 1);
  *t = (GridTimes){ctx,
                   grid,
                   steps,
                   lags,
                   (size_t)sqrt(PAIRS_A_VALUE * (double)(grid->waves * steps)),
                   NEW(ctx, uint32_t, lattice->lines),
                   NEW(ctx, Passage, steps * lattice->lines),
                   .tables = NEW(ctx, double, COMPONENTS *lags *wave_grid_separations(grid)),
                   NEW(ctx, double, grid->site_count),
                   NEW(ctx, double, grid->waves),
                   context_alloc(ctx, steps * grid->waves, sizeof *t->amplitudes),
                   lag_sums_new(ctx, steps)};
  for (uint32_t site = 0, line = 0; site < lattice->sites; site++)
    for (uint32_t k = lattice_lines_of(lattice, site).count; k--;)
      t->site_of[line++] = site;
  return t;
}

static void sort_by_loop(GridTimes *t, const LoopEngine *s) {
  const size_t loops = s->graph.loop_count, lines = s->sites;
  const uint32_t *labels = s->history.labels;
  size_t *ends = memset(RESIZE(t->ctx, t->ends, loops + 1), 0, (loops + 1) * sizeof *t->ends);
  for (size_t k = 0; k < t->steps * lines; k++)
    ends[(labels[k] >> 1) + 1]++;
  for (size_t loop = 1; loop < loops; loop++)
    ends[loop] += ends[loop - 1];
  for (uint32_t step = 0; step < t->steps; step++)
    for (size_t line = 0; line < lines; line++, labels++) {
      const uint32_t site = t->site_of[line];
      t->passages[ends[*labels >> 1]++] =
          (Passage){site, step, {(float)t->grid->sites[site].sign, *labels & 1 ? 1 : -1}};
    }
}

// A pair stands for both of its orders, which fall on one lag at 0 and at beta/2.
static void add_small_loop(const GridTimes *t, const Passage *first, const Passage *end) {
  const size_t width = wave_grid_separations(t->grid);
  for (const Passage *a = first; a < end; a++)
    for (const Passage *b = a; b < end; b++) {
      const size_t apart = b->step - a->step, lag = size_min(apart, t->steps - apart);
      const float orders = a != b && (!lag || 2 * lag == t->steps) ? 2 : 1;
      double *sums = t->tables + lag * width + wave_grid_separation(t->grid, a->site, b->site);
      sums[0] += orders * a->of[OF_S1] * b->of[OF_S1];
      sums[t->lags * width] += orders * a->of[OF_S3] * b->of[OF_S3];
    }
}

static void add_large_loop(GridTimes *t, const Passage *next, const Passage *end,
                           Component component, TimeCorrelations *out) {
  const size_t waves = t->grid->waves;
  for (size_t step = 0; step < t->steps; step++) {
    memset(t->field, 0, t->grid->site_count * sizeof *t->field);
    for (; next < end && next->step == step; next++)
      t->field[wave_grid_site(t->grid, next->site)] += next->of[component];
    wave_grid_sum_sites(t->grid, t->field, t->amplitudes + step * waves);
  }
  for (size_t wave = 0; wave < waves; wave++) {
    for (size_t step = 0; step < t->steps; step++)
      memcpy(t->lag_sums.series[step], t->amplitudes[step * waves + wave], sizeof *t->amplitudes);
    lag_sums_add(&t->lag_sums);
    lag_sums_take(&t->lag_sums, 1, out->values + times_place(out, wave, component));
  }
}

void grid_times_add(GridTimes *t, const LoopEngine *engine, TimeCorrelations *out) {
  const size_t width = wave_grid_separations(t->grid);
  memset(t->tables, 0, COMPONENTS * t->lags * width * sizeof *t->tables);
  sort_by_loop(t, engine);
  for (size_t loop = 0; loop < engine->graph.loop_count; loop++) {
    const Passage *first = t->passages + (loop ? t->ends[loop - 1] : 0),
                  *end = t->passages + t->ends[loop];
    if ((size_t)(end - first) <= t->largest_small)
      add_small_loop(t, first, end);
    else
      for (Component component = 0; component < COMPONENTS; component++)
        add_large_loop(t, first, end, component, out);
  }
  for (size_t k = 0; k < COMPONENTS * t->lags; k++) {
    wave_grid_sum_pairs(t->grid, t->tables + k * width, t->sums);
    for (size_t wave = 0; wave < t->grid->waves; wave++)
      out->values[times_place(out, wave, OF_S1) + k] += t->sums[wave];
  }
}
