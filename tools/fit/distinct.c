// Gram-Schmidt on the points' statistical errors, taking next the one that the others explain
// least.
#include "fit/distinct.h"

#include <gsl/gsl_cblas.h>

// The share of a point's variance that must be its own.
static const double DISTINCT = 1e-3, BARELY_DISTINCT = 1e-8;

// Whether no two points share a source of error.
static bool are_independent(Points points, size_t first, size_t sources) {
  for (size_t source = first; source < sources; source++)
    for (size_t k = 0, users = 0; k < points.count; k++)
      if ((users += points.items[k].y.shifts[source] != 0) > 1)
        return false;
  return true;
}

Points points_distinct(const Dataset *data, Points points, size_t wanted) {
  const size_t first = FIRST_TABLE_SOURCE, width = data->sources - first, n = points.count;
  if (are_independent(points, first, data->sources))
    return points;
  double *rest = NEW(data->ctx, double, n *width);
  bool *kept = NEW(data->ctx, bool, n);
  for (size_t k = 0; k < n; k++) {
    const double *shifts = points.items[k].y.shifts + first;
    cblas_daxpy((int)width, 1 / cblas_dnrm2((int)width, shifts, 1), shifts, 1, rest + k * width, 1);
  }
  for (size_t count = 0; count < n; count++) {
    size_t best = 0;
    double most = 0;
    for (size_t k = 0; k < n; k++) {
      const double own =
          kept[k] ? 0 : cblas_ddot((int)width, rest + k * width, 1, rest + k * width, 1);
      if (own > most * (1 + 1e-9))
        most = own, best = k;
    }
    if (most < (count < wanted ? BARELY_DISTINCT : DISTINCT))
      break;
    kept[best] = true;
    const double *taken = rest + best * width;
    for (size_t k = 0; k < n; k++)
      if (!kept[k])
        cblas_daxpy((int)width, -cblas_ddot((int)width, taken, 1, rest + k * width, 1) / most,
                    taken, 1, rest + k * width, 1);
  }
  Points out = {NEW(data->ctx, Point, 0), 0};
  for (size_t k = 0; k < n; k++)
    if (kept[k])
      points_push(data->ctx, &out, points.items[k]);
  context_free(data->ctx, rest);
  return out;
}
