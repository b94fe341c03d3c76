#include "fit/thermal/runs.h"

#include "system/origin.h"

#include <math.h>
#include <stdlib.h>

const char *const MEASURED_NAMES[MEASURED] = {"total_energy", "specific_heat", "chi3", "m3"};

static int by_beta(const void *left, const void *right) {
  const ThermalRun *a = left, *b = right;
  return (a->beta > b->beta) - (a->beta < b->beta);
}

// Cholesky's factor of the values' covariance. No two count as more than 99% alike, since a few
// blocks cannot show that.
static void find_shifts(const Uncertainty *const noises[MEASURED], ThermalRun *run) {
  for (size_t i = 0; i < MEASURED; i++) {
    double own = noises[i] ? run->errors[i] * run->errors[i] : 0;
    for (size_t j = 0; noises[i] && j < i; j++) {
      double common = noises[j] ? 0.99 * uncertainty_covariance(noises[i], noises[j]) : 0;
      for (size_t k = 0; k < j; k++)
        common -= run->shifts[i][k] * run->shifts[j][k];
      run->shifts[i][j] = noises[j] ? common / run->shifts[j][j] : 0;
      own -= run->shifts[i][j] * run->shifts[i][j];
    }
    run->shifts[i][i] = sqrt(fmax(0, own));
  }
}

static bool read_run(Context *ctx, CellErrors *errors, const Table *table, const Row *row,
                     ThermalRun *out) {
  const size_t beta = table_column(table, "beta"), temperature = table_column(table, "temperature");
  if (!table_number(ctx, table, row, beta != NO_COLUMN ? beta : temperature, &out->beta))
    return false;
  out->beta = beta != NO_COLUMN ? out->beta : 1 / out->beta;
  if (!(out->beta > 0 && isfinite(out->beta)))
    return TABLE_FAIL(ctx, table, row->line, "needs a positive temperature");
  const Uncertainty *noises[MEASURED] = {0};
  for (Measurement k = 0; k < MEASURED; k++) {
    const size_t column = table_column(table, MEASURED_NAMES[k]);
    out->values[k] = out->errors[k] = NAN;
    if (column == NO_COLUMN || table_is_missing(row, column))
      continue;
    if (!table_number(ctx, table, row, column, &out->values[k]))
      return false;
    const Uncertainty *noise = cell_errors_get(errors, row, error_columns_of(ctx, table, column));
    noises[k] = uncertainty_error(noise) > 0 ? noise : NULL;
    out->errors[k] = noises[k] ? uncertainty_error(noise) : NAN;
  }
  find_shifts(noises, out);
  return true;
}

// Far below a gap a value stays 0, or at its plateau, and has no error. The nearest hotter run that
// has one bounds it.
static void bound_frozen_values(ThermalRuns *runs) {
  for (Measurement k = OF_CHI3; k < MEASURED; k++)
    for (ThermalRun *run = runs->items + 1; run < runs->items + runs->count; run++)
      if (isnan(run->errors[k]) && !isnan(run->values[k]) && !isnan(run[-1].errors[k]) &&
          fabs(run->values[k] - run[-1].values[k]) < 10 * run[-1].errors[k])
        run->shifts[k][k] = run->errors[k] = run[-1].errors[k];
}

static const char *text_of(const Table *table, const char *name) {
  const size_t column = table_column(table, name);
  return column != NO_COLUMN ? table->rows->cells[column] : table_note(table, name);
}

// With disorder, a seed and a chain's number make one sample at every temperature.
static void share_sources(Context *ctx, const Table *table, ThermalRuns *runs) {
  const Perturbations perturbations = origin_perturbations(table, table->rows);
  const bool has_samples = perturbations_have_disorder(&perturbations);
  const Origins all = has_samples ? origins_of(ctx, table) : (Origins){0};
  const ChainRange **chains = NEW(ctx, const ChainRange *, runs->count);
  for (size_t k = 0; k < runs->count; k++) {
    const Origins own = has_samples ? origins_of_row(ctx, all, table, &table->rows[k]) : all;
    chains[k] = own.count && own.items->range_count ? own.items->chains : NULL;
    size_t twin = chains[k] ? 0 : k;
    while (twin < k &&
           !(chains[twin] && chains[twin]->seed == chains[k]->seed &&
             chains[twin]->first <= chains[k]->last && chains[k]->first <= chains[twin]->last))
      twin++;
    runs->items[k].first_source = twin < k ? runs->items[twin].first_source : runs->source_count;
    runs->source_count += twin < k ? 0 : MEASURED;
  }
}

// A run that counted twice would make the errors too small. The runs are in the order of beta.
static bool check_repeats(Context *ctx, const ThermalRuns *runs) {
  const ThermalRun *const end = runs->items + runs->count;
  for (const ThermalRun *a = runs->items; a < end; a++)
    for (const ThermalRun *b = a + 1; b < end && b->beta == a->beta; b++)
      if (a->values[OF_ENERGY] == b->values[OF_ENERGY] &&
          a->errors[OF_ENERGY] == b->errors[OF_ENERGY])
        return FAIL(ctx, "the run at T = %g is there twice; give it once", 1 / a->beta);
  return true;
}

bool thermal_runs_read(Context *ctx, CellErrors *errors, const Table *table, ThermalRuns *out) {
  *out =
      (ThermalRuns){NEW(ctx, ThermalRun, table->row_count), table->row_count, .is_symmetric = true};
  const size_t slices = table_column(table, "slices");
  if (slices != NO_COLUMN && table->rows->numbers[slices] > 0)
    return FAIL(ctx, "it needs continuous time, and these runs have --slices");
  for (size_t k = 0; k < out->count; k++) {
    if (!read_run(ctx, errors, table, &table->rows[k], &out->items[k]))
      return false;
    out->is_symmetric &= !(fabs(out->items[k].values[OF_M3]) > 0);
  }
  out->is_symmetric &= origin_perturbations(table, table->rows).of[PARAMETER_FIELD3] == 0 &&
                       table_column(table, "field3") != NO_COLUMN;
  share_sources(ctx, table, out);
  qsort(out->items, out->count, sizeof *out->items, by_beta);
  bound_frozen_values(out);
  out->has_hot_limit = hot_limit_parse(text_of(table, HOT_LIMIT_NOTE), &out->hot_limit);
  out->scale = out->has_hot_limit ? sqrt(8 * out->hot_limit.variance) : 1 / out->items->beta;
  return check_repeats(ctx, out);
}

// A mean slope of the energy beyond both runs' own shows a peak between them that neither has seen.
static bool hides_a_peak(const ThermalRun *hot, const ThermalRun *cold) {
  static const double TOLERATED = 1.1, SURE = 5;
  const double step = cold->beta - hot->beta,
               slope = (hot->values[OF_ENERGY] - cold->values[OF_ENERGY]) / step,
               error = hypot(hot->errors[OF_ENERGY], cold->errors[OF_ENERGY]) / step;
  bool hides = step > 0;
  for (const ThermalRun *run = hot; run; run = run == hot ? cold : NULL) {
    const double square = run->beta * run->beta;
    hides &= slope - TOLERATED * run->values[OF_HEAT] / square >
             SURE * hypot(error, run->errors[OF_HEAT] / square);
  }
  return hides;
}

static void add_hole(Context *ctx, const ThermalRuns *runs, Hole hole, size_t steps, Holes *out) {
  const double hot = asinh(runs->scale * hole.hot), cold = asinh(runs->scale * hole.cold);
  Text list = text_new(ctx);
  for (size_t k = steps - 1; k; k--)
    text_printf(&list, "%s%.4g", list.size ? ", " : "",
                runs->scale / sinh(hot + (cold - hot) * (double)k / (double)steps));
  context_warn(
      ctx,
      "%s, so there are no values there, and no entropy or free energy below; add runs at T = %s",
      hole.hot > 0 ? context_format(ctx, "the temperatures %.4g and %.4g are too far apart",
                                    1 / hole.cold, 1 / hole.hot)
                   : context_format(ctx, "no temperature is above %.4g", 1 / hole.cold),
      list.data);
  out->items[out->count++] = hole;
}

Holes thermal_runs_find_holes(Context *ctx, const ThermalRuns *runs) {
  static const double WIDEST = 0.72; // in asinh(beta), which at low T is just over a factor 2
  Holes out = {NEW(ctx, Hole, runs->count)};
  const ThermalRun *hot = NULL;
  for (const ThermalRun *cold = runs->items; cold < runs->items + runs->count; cold++) {
    if (isnan(cold->errors[OF_ENERGY]))
      continue;
    const Hole hole = {hot ? hot->beta : 0, cold->beta};
    const double width = asinh(runs->scale * hole.cold) - asinh(runs->scale * hole.hot);
    if (hot && hides_a_peak(hot, cold))
      add_hole(ctx, runs, hole, 4, &out);
    else if (width > WIDEST && (hot || runs->has_hot_limit))
      add_hole(ctx, runs, hole, (size_t)ceil(2 * width / WIDEST), &out);
    hot = cold;
  }
  return out;
}
