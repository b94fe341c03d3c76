// k_0 from the magnetization in a field, by the paper's eq. (2.24).
#include "fit/analysis.h"

#include <math.h>

// Beyond k_0's term in u^2, the series goes on in the magnon's mass u.
static double phi1(const Point *point, const double *constants, const double *terms) {
  const double u = eft_magnon_mass(point->geometry, constants, point->field);
  return eft_phi1(point->geometry, constants, point->field, terms[0]) +
         constants[MAGNETIZATION] * u * u * (series_sum(terms, u) - terms[0]);
}

static bool fit_field(Analysis *a) {
  Points points;
  if (!analysis_placed_points(a, "phi1", &points))
    return false;
  SeriesOptions options = a->options;
  options.terms = size_max(1, options.terms);
  for (Point *point = points.items; point < points.items + points.count; point++) {
    if (!(point->field > 0))
      return TABLE_FAIL(a->data->ctx, point->table, point->line, "needs a positive field");
    point_doubt(point, eft_doubt_of_field(a->data->ctx, point->geometry, a->data->constants,
                                          point->field, options.next_terms[0] > 0));
  }
  const Formula formula = {"field", phi1, .names = {"k0_field", "of u^3", "of u^4", "of u^5"}};
  Series *series = NEW(a->data->ctx, Series, 1);
  if (!series_fit(a->data, &formula, (Family){1, FIRST_FIT}, points, options, series))
    return false;
  analysis_add(a, (Result){"k0_field", series->coefficients[0], series->best, NULL, NAN});
  return true;
}

const FitModel FIELD_MODEL = {
    "field",
    "k0 from the magnetization in a field",
    "k0_field",
    "size [beta] field phi1",
    "  Beyond the theory's formula, <Phi_1> is a series in the magnon's mass\n"
    "  u = m c^2/rho, from M k0 u^2 on. One term is fitted by default. The formula needs\n"
    "  mcL >> 1 and u << 2 pi, and a run outside that gets a wider error.\n",
    "  for field in 0.02 0.03 0.04; do\n"
    "    xy-sim --size 32 --field $field --sweeps 5000 | xy-obs\n"
    "  done | xy-fit field\n",
    fit_field,
    ASSUME_THEORY,
    INPUTS_M_RHO_AND_C,
    SERIES_OPTIONS,
    .needs = {"phi1", .runs = 2}};
