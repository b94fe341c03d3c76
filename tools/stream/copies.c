#include "stream/copies.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { ENERGY, MAGNETIZATION, ORDER, QUANTITIES, BLOCKS = 32 };
// The limit on the variance between the copies over that within them. Chance reaches it once in
// 10^6 runs.
static const double MOST_RATIO = 12;

void copies_add(Context *ctx, Bins *bins, const System *system,
                const double fields[DIRECTED_COLUMNS]) {
  if (!bins->sums)
    *bins = bins_new(ctx, (size_t)QUANTITIES * COPIES, BLOCKS, 0);
  double(*sums)[COPIES] = (double(*)[COPIES])bins_next(bins);
  double values[QUANTITIES][COPIES];
  for (size_t copy = 0; copy < COPIES; copy++) {
    values[ENERGY][copy] = fields[COLUMN_ENERGIES + copy];
    values[MAGNETIZATION][copy] = fields[COLUMN_MAGNETIZATIONS + copy];
    values[ORDER][copy] = fields[COLUMN_ORDERS + copy] * fields[COLUMN_ORDERS + copy];
  }
  for (size_t quantity = 0; quantity < QUANTITIES; quantity++) {
    // The samples' scatter is common to the copies, and would hide their differences.
    const double common =
        system_has_disorder(system) ? gsl_stats_mean(values[quantity], 1, COPIES) : 0;
    for (size_t copy = 0; copy < COPIES; copy++)
      sums[quantity][copy] += values[quantity][copy] - common;
  }
}

static double variance_ratio(const Jackknife *jackknife, size_t quantity) {
  static const double ROUNDING = 1e-9; // of the stream's digits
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
    const double mean = means[quantity * COPIES + copy];
    text_printf(&text, "%s%.6g", copy ? ", " : "", (quantity == ORDER ? sqrt(mean) : mean) / sites);
  }
  return text.data;
}

double copies_compare(Context *ctx, const Bins *bins, const System *system) {
  static const char *const NAMES[] = {"total_energy", "m3", "the order of S3"};
  Jackknife jackknife;
  if (bins->total < BLOCKS || !bins_jackknife(ctx, bins, BLOCKS, &jackknife))
    return 1; // so short a run has a warning of its own
  double worst = 0;
  size_t which = 0;
  for (size_t quantity = 0; quantity < QUANTITIES; quantity++)
    if (variance_ratio(&jackknife, quantity) > worst)
      worst = variance_ratio(&jackknife, which = quantity);
  worst *= system_has_disorder(system) ? (COPIES - 1.0) / COPIES : 1; // for the mean taken off
  if (worst < MOST_RATIO)
    return 1;
  context_warn(ctx,
               "the run is not in equilibrium, and its results can be wrong: its %d copies of the "
               "system disagree in %s%s%s. "
               "Worms stick in domains and at first-order transitions; take a far longer --warmup, "
               "or the --start of "
               "the phase that you know to be stable",
               COPIES, NAMES[which], system_has_disorder(system) ? "" : ", with ",
               system_has_disorder(system)
                   ? ""
                   : list_values(ctx, jackknife.means, which, system_sites(system)));
  return sqrt(worst);
}
