#include "stats/estimate.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

Estimate estimate_from_jackknife(const double *value_and_samples, size_t sample_count) {
  const double *samples = value_and_samples + 1, n = (double)sample_count;
  const double error =
      sample_count < 2 ? NAN : sqrt((n - 1) / n * gsl_stats_tss(samples, 1, sample_count));
  return (Estimate){value_and_samples[0], error, sample_count, samples};
}

void estimate_error_parts(const double *samples, size_t count, double *parts) {
  const double mean = gsl_stats_mean(samples, 1, count), n = (double)count;
  for (size_t k = 0; k < count; k++)
    parts[k] = sqrt((n - 1) / n) * (samples[k] - mean);
}
