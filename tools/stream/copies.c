#include "stream/copies.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { BLOCKS = 32 };
// The limit on the variance between the copies over that within them. Chance reaches it in fewer
// than one of 10^5 runs.
static const double MOST_RATIO = 16;

void copies_add(Context *ctx, Bins *bins, const System *system, const Sweep *sweep) {
  if (!bins->sums)
    *bins = bins_new(ctx, (size_t)COPY_QUANTITIES * COPIES, BLOCKS, 0);
  double(*sums)[COPIES] = (double(*)[COPIES])bins_next(bins);
  double values[COPY_QUANTITIES][COPIES];
  for (size_t copy = 0; copy < COPIES; copy++) {
    values[COPY_ENERGY][copy] = sweep->values[COLUMN_ENERGIES + copy];
    values[COPY_MAGNETIZATION][copy] = sweep->values[COLUMN_MAGNETIZATIONS + copy];
    values[COPY_ORDER][copy] = sweep_order_square(system, sweep, copy);
  }
  for (size_t quantity = 0; quantity < COPY_QUANTITIES; quantity++) {
    // The samples' scatter is common to the copies, and would hide their differences.
    const double common =
        system_has_disorder(system) ? gsl_stats_mean(values[quantity], 1, COPIES) : 0;
    for (size_t copy = 0; copy < COPIES; copy++)
      sums[quantity][copy] += values[quantity][copy] - common;
  }
}

static double variance_ratio(const Jackknife *jackknife, size_t quantity) {
  static const double ROUNDING = 1e-8; // of the stream's digits
  const double *means = jackknife->means + quantity * COPIES, blocks = (double)jackknife->blocks;
  const double between = gsl_stats_variance(means, 1, COPIES);
  double within = 0;
  for (size_t copy = 0; copy < COPIES; copy++)
    within += gsl_stats_tss(means + jackknife->width + copy, jackknife->width, jackknife->blocks) *
              (blocks - 1) / blocks / COPIES;
  return sqrt(between) > ROUNDING * fmax(fabs(*means), 1e-3) ? between / within : 0;
}

static const char *list_values(Context *ctx, const double *means, size_t quantity, double sites) {
  Text text = text_new(ctx);
  for (size_t copy = 0; copy < COPIES; copy++) {
    const double mean = means[quantity * COPIES + copy] / sites;
    text_printf(&text, "%s%.6g", copy ? ", " : ", with ",
                quantity == COPY_ORDER ? sqrt(mean) : mean);
  }
  return text.data;
}

bool copies_check(Context *ctx, const Bins *bins, const System *system) {
  static const char *const NAMES[] = {"total_energy", "m3", "the order of S3"};
  Jackknife jackknife;
  if (bins->total < BLOCKS || !bins_jackknife(ctx, bins, BLOCKS, &jackknife))
    return true; // so short a run has no errors
  double worst = 0;
  size_t which = 0;
  for (size_t quantity = 0; quantity < COPY_QUANTITIES; quantity++)
    if (variance_ratio(&jackknife, quantity) > worst)
      worst = variance_ratio(&jackknife, which = quantity);
  worst *= system_has_disorder(system) ? (COPIES - 1.0) / COPIES : 1; // for the mean taken off
  return worst < MOST_RATIO ||
         FAIL(ctx,
              "there is no average, since the run's %d copies of the system disagree in %s%s. "
              "Either "
              "phases coexist here, or the run is too short for its slowest mode. xy-obs --copies "
              "shows each copy",
              COPIES, NAMES[which],
              system_has_disorder(system)
                  ? ""
                  : list_values(ctx, jackknife.means, which, system_sites(system)));
}
