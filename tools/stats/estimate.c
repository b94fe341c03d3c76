#include "stats/estimate.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

Estimate estimate_from_jackknife(const double *value_and_samples, size_t sample_count) {
  const double *samples = value_and_samples + 1, n = (double)sample_count;
  const double error =
      sample_count < 2 ? NAN : sqrt((n - 1) / n * gsl_stats_tss(samples, 1, sample_count));
  return (Estimate){value_and_samples[0], error, sample_count, samples};
}

static Estimate moved(Context *ctx, Estimate old, double value, double factor) {
  double *samples = NEW(ctx, double, old.sample_count);
  for (size_t k = 0; k < old.sample_count; k++)
    samples[k] = value + factor * (old.samples[k] - old.value);
  return (Estimate){value, fabs(factor) * old.error, old.sample_count, samples, old.sources};
}

Estimate estimate_scaled(Context *ctx, Estimate estimate, double factor) {
  return moved(ctx, estimate, factor * estimate.value, factor);
}

Estimate estimate_widened(Context *ctx, Estimate estimate, double factor) {
  return factor == 1 || estimate.error == 0 ? estimate
         : isinf(factor)                    ? (Estimate){estimate.value, NAN}
                                            : moved(ctx, estimate, estimate.value, factor);
}

void estimate_error_parts(const double *samples, size_t count, double *parts) {
  const double mean = gsl_stats_mean(samples, 1, count), n = (double)count;
  for (size_t k = 0; k < count; k++)
    parts[k] = sqrt((n - 1) / n) * (samples[k] - mean);
}
