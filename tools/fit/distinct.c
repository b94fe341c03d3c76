// Cholesky's method on the correlations of the points' noise, taking next the point that the others
// explain least.
#include "fit/distinct.h"

#include <gsl/gsl_cblas.h>
#include <math.h>

// The share of a point's variance that must be its own.
static const double DISTINCT = 1e-3, BARELY_DISTINCT = 1e-8;

// Whether no two share a source of error.
static bool are_independent(Context *ctx, const Uncertain *noises, size_t count) {
  size_t apart = 0, together = 0;
  for (size_t k = 0; k < count; k++)
    apart += uncertainty_part_count(noises[k].uncertainty);
  const Uncertain all = uncertain_sum(ctx, noises, NEW(ctx, double, count), count);
  uncertainty_parts(ctx, all.uncertainty, &together);
  return together == apart;
}

static double correlation(const Uncertainty *a, const Uncertainty *b) {
  return uncertainty_covariance(a, b) / sqrt(uncertainty_covariance(a, a)) /
         sqrt(uncertainty_covariance(b, b));
}

Points points_distinct(const Dataset *data, Points points, size_t wanted) {
  Context *ctx = data->ctx;
  const size_t n = points.count;
  Uncertain *noises = NEW(ctx, Uncertain, n);
  for (size_t k = 0; k < n; k++)
    noises[k].uncertainty = dataset_noise(data, points.items[k].y);
  if (are_independent(ctx, noises, n))
    return points;
  double *factor = NEW(ctx, double, n *n), *explained = NEW(ctx, double, n);
  bool *kept = NEW(ctx, bool, n);
  for (size_t count = 0; count < n; count++) {
    size_t best = 0;
    double most = 0;
    for (size_t k = 0; k < n; k++)
      if (!kept[k] && 1 - explained[k] > most * (1 + 1e-9))
        most = 1 - explained[k], best = k;
    if (most < (count < wanted ? BARELY_DISTINCT : DISTINCT))
      break;
    kept[best] = true;
    for (size_t k = 0; k < n; k++) {
      double *row = factor + k * n;
      row[count] = (correlation(noises[k].uncertainty, noises[best].uncertainty) -
                    cblas_ddot((int)count, row, 1, factor + best * n, 1)) /
                   sqrt(most);
      explained[k] += row[count] * row[count];
    }
  }
  Points out = {NEW(ctx, Point, 0), 0};
  for (size_t k = 0; k < n; k++)
    if (kept[k])
      points_push(ctx, &out, points.items[k]);
  context_free(ctx, factor);
  return out;
}
