// A Monte Carlo number, with the jackknife samples that carry its correlations.
#ifndef XY_ESTIMATE_H
#define XY_ESTIMATE_H

#include "base/context.h"

typedef struct {
  double value, error;
  size_t sample_count; // may be 0
  const double *samples;
  // Whose blocks the samples are, as expression/samples.h writes it; NULL for those of the row's
  // run.
  const char *sources;
} Estimate;

// The array has the value and then its `sample_count` samples, which the estimate goes on pointing
// to.
Estimate estimate_from_jackknife(const double *value_and_samples, size_t sample_count);
// Times a factor, with samples of its own.
Estimate estimate_scaled(Context *ctx, Estimate estimate, double factor);
// The same value with its error, and its samples' deviations, times a factor. An infinite one
// leaves the error unknown.
Estimate estimate_widened(Context *ctx, Estimate estimate, double factor);

// A sample's part of the error: the squares of all parts add up to error^2.
void estimate_error_parts(const double *samples, size_t count, double *parts);

#endif
