#include "fit/theory/filling.h"

#include <math.h>

enum { FEWEST_SIZES = 3 };
static const double M3_E5_SIZE = 1e-3; // the natural size of the next term

static double filling(const Point *point, const double *constants, const double *p) {
  return p[0] + p[1] * pow(eft_scaling(point->geometry, constants).epsilon, 3);
}

// The magnons' free energy goes as 1/V, and so does its change with the field.
bool fit_filling(Analysis *a) {
  Points points;
  if (!analysis_points(a, "m3", true, &points))
    return false;
  points = points_from_size(points, a->options.min_size);
  if (points.count < FEWEST_SIZES)
    return true;
  if (!dataset_place(a->data, points))
    return false;
  for (Point *point = points.items; point < points.items + points.count; point++) {
    const double epsilon = eft_natural_epsilon(point->geometry, a->data->constants);
    point_omit(a->data, point, &(double){M3_E5_SIZE * pow(epsilon, 5)}, 1);
  }
  const size_t first = a->results.count;
  if (!analysis_fit(a, &(Formula){"m3", filling, 2, {"m3", "m3_e3"}}, points))
    return false;
  for (Result *result = a->results.items + first; result < a->results.items + a->results.count;
       result++)
    result->measured = dataset_omitted_as_systematic(a->data, result->measured);
  return true;
}
