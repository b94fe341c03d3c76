// A time series that may run over many samples of disorder, each with a chain of its own. A
// sample's mean is then one measurement, and the quarters of its chain show how much of the error
// is from its sweeps, and whether it had warmed up. Until a sample is ended, it is a plain time
// series.
#ifndef XY_ENSEMBLE_H
#define XY_ENSEMBLE_H

#include "stats/time_series.h"

// What must be taken within a sample, as <M^2> - <M>^2: it replaces the means by other terms, which
// are at most quadratic in them.
typedef struct {
  void (*apply)(const void *self, double *means); // NULL for none
  const void *self;
} WithinSample;

typedef struct {
  TimeSeries sweeps;                          // of the sample at hand
  TimeSeries samples;                         // one measurement for each that has ended
  TimeSeries quarters;                        // less their sample's mean
  double first_quarters[MAX_TERMS_OF_SERIES]; // the sum of those
  Spread tau, length;                         // of the chains, in sweeps
  Spread variance;                            // of the first term within a chain
  Spread change;                              // the square of its early less its late mean
  WithinSample within;
} Ensemble;

Ensemble ensemble_new(Context *ctx, size_t terms, uint64_t blocks);
static inline void ensemble_add(Ensemble *ensemble, const double *terms) {
  time_series_add(&ensemble->sweeps, terms);
}

void ensemble_end_sample(Context *ctx, Ensemble *ensemble);

static inline bool ensemble_has_samples(const Ensemble *ensemble) {
  return ensemble->samples.bins.sample;
}

// Call this after the last sweep. With samples, the means are of the terms that `within` gives.
bool ensemble_jackknife(Context *ctx, Ensemble *ensemble, uint64_t blocks, Jackknife *out);
// What is taken within a sample has no value if the chains are too short for that, with a warning.
Average ensemble_average(Context *ctx, const Ensemble *ensemble, const Jackknife *jackknife,
                         const char *name, Linearized function);
// How far one term's first quarters are from the rest, in errors.
double ensemble_drift(const Ensemble *ensemble, size_t term);
// Checks the averages as averages_check does.
void ensemble_check(Context *ctx, const Ensemble *ensemble, const Average *averages, size_t count);

#endif
