#include "fit/theory/expansion.h"

#include "fit/analysis.h"

#include <math.h>
#include <string.h>

// clang-format off
typedef enum {
  OF_MEAN, OF_VARIANCE, OF_CHI3, OF_STIFFNESS, FIELD_E4, FIELD_E5, FIELD_E6, FIELD_BOX,
  COLD_VARIANCE_E3 = FIELD_E4
} Omitted;
// clang-format on

// In units of M, or M^2 for the variance. Each is about the most that pilot runs of the XY model
// allow for the coefficient before it. Those in u are twice what they find.
static const double NATURAL_SIZE[OMITTED_TERMS] = {5e-3, VARIANCE_E5_SIZE, 3e-2,   3e-2,
                                                   2e-4, 1.2e-5,           2.5e-6, 5e-3};
static const double COLD_NATURAL_SIZE[OMITTED_TERMS] = {5e-3, 5e-3, 0.1, 0.1, 0};
static const double NONE_OMITTED[OMITTED_TERMS] = {0};

static bool is(const Point *point, const char *quantity) {
  return !strcmp(point->quantity, quantity);
}

static double of_moments(const Point *point, const Geometry *g, double mean, double variance) {
  if (is(point, "chi1"))
    return g->sites * g->beta / g->components * (mean * mean + variance);
  return is(point, "mean") ? mean : variance;
}

static double in_three_dimensions(const Point *point, const Geometry *g, const double *p,
                                  const double *next) {
  const double e = eft_scaling(g, p).epsilon, cube = e * e * e, m = p[MAGNETIZATION];
  const double x = eft_natural_epsilon(g, p), x3 = x * x * x; // in the omitted terms
  const double fitted = g->components == 2 ? cube : e * e,
               omitted = g->components == 2 ? x3 * x * x : x3;
  if (is(point, "chi3") && g->is_thermal)
    return p[VELOCITY] * (1 + cube * p[NEXT_CHI3] + x3 * x * x * next[OF_CHI3]);
  if (is(point, "chi3"))
    return eft_chi3(g, p) * (1 + fitted * p[NEXT_CHI3] + omitted * next[OF_CHI3]);
  if (is(point, "stiffness"))
    return eft_stiffness(g, p) * (1 + fitted * p[NEXT_STIFFNESS] + omitted * next[OF_STIFFNESS]);
  if (is(point, "phi1")) {
    const double u = eft_magnon_mass(g, p, point->field);
    const double higher = u * (next[FIELD_E4] + u * (next[FIELD_E5] + u * next[FIELD_E6])) +
                          exp(-u / e) * next[FIELD_BOX];
    return eft_phi1(g, p, point->field, p[K0]) + u * u * u * (p[FIELD_E3] + m * higher);
  }
  const double mean = eft_mean(g, p) + m * e * (p[ONE_LOOP] + e * p[TWO_LOOPS]) +
                      cube * p[NEXT_MEAN] + x3 * x * m * next[OF_MEAN];
  const double variance = eft_variance(g, p) + m * m * e * e * p[LEADING_VARIANCE] +
                          cube * (eft_alpha2(g, p, p[K0]) + e * p[NEXT_VARIANCE]) +
                          x3 * x * x * m * m * next[OF_VARIANCE];
  return of_moments(point, g, mean, variance);
}

static double in_four_dimensions(const Point *point, const Geometry *box, const double *p,
                                 const double *next) {
  const Geometry geometry = geometry_with_logarithm(*box, p[LOG_L0]), *g = &geometry;
  const double e = eft_scaling(g, p).epsilon, x = eft_natural_epsilon(g, p), m = p[MAGNETIZATION];
  if (is(point, "chi3"))
    return eft_chi3(g, p) * (1 + e * e * p[NEXT_CHI3] + x * x * x * next[OF_CHI3]);
  if (is(point, "stiffness"))
    return eft_stiffness(g, p) * (1 + e * e * p[NEXT_STIFFNESS] + x * x * x * next[OF_STIFFNESS]);
  const double two_loops = (g->components - 2) * eft_psi_variance(g) + p[NEXT_MEAN];
  const double mean =
      eft_mean(g, p) + m * (e * p[ONE_LOOP] + e * e * two_loops + x * x * x * next[OF_MEAN]);
  const double more = 8 * M_PI * M_PI * g->logarithm * p[LEADING_VARIANCE] +
                      x * (next[COLD_VARIANCE_E3] + x * next[OF_VARIANCE]);
  const double variance =
      eft_variance(g, p) + e * e * (m * m * more + e * eft_alpha2(g, p, p[NEXT_VARIANCE]));
  return of_moments(point, g, mean, variance);
}

static double with_omitted(const Point *point, const Geometry *g, const double *p,
                           const double *next) {
  return (geometry_is_cold_solid(g) ? in_four_dimensions : in_three_dimensions)(point, g, p, next);
}

double expansion_value(const Point *point, const Geometry *g, const double *p) {
  return with_omitted(point, g, p, NONE_OMITTED);
}

void expansion_omitted(const Point *point, const double *p, double shifts[OMITTED_TERMS]) {
  const Geometry *g = point->geometry;
  for (size_t term = 0; term < OMITTED_TERMS; term++) {
    double next[OMITTED_TERMS] = {0};
    next[term] = (geometry_is_cold_solid(g) ? COLD_NATURAL_SIZE : NATURAL_SIZE)[term];
    shifts[term] = with_omitted(point, g, p, next) - expansion_value(point, g, p);
  }
}

Formula expansion_formula(Magnet magnet) {
  Formula formula = {"global",
                     NULL,
                     PARAMETER_COUNT,
                     {"magnetization", "stiffness", "velocity", "k0", "alpha1", "variance_e4",
                      "chi3_e3", "stiffness_e3", "field_e3", "one_loop", "two_loops",
                      "leading_variance"},
                     .held = (1U << PARAMETER_COUNT) - (1U << FITTED)};
  if (magnet.components == 3 || magnet.is_cold_solid) {
    formula.names[NEXT_CHI3] = magnet_is_thermal(magnet) ? "chi3_e3" : "chi3_e2";
    formula.names[NEXT_STIFFNESS] = "stiffness_e2";
  }
  if (magnet_is_thermal(magnet))
    formula.names[VELOCITY] = "chi3";
  if (magnet.is_cold_solid) {
    formula.names[LOG_L0] = "l0";
    formula.names[NEXT_MEAN] = "mean_e2";
    formula.names[NEXT_VARIANCE] = "variance_e3";
    formula.names[LEADING_VARIANCE] = "slope";
    formula.start[LOG_L0] = 1;
  }
  return formula;
}

double expansion_predicted(Context *ctx, Magnet magnet, Parameter coefficient) {
  Geometry cube = geometry_of_cube(ctx, magnet.components);
  if (!magnet.is_cold_solid)
    return (coefficient == ONE_LOOP    ? eft_one_loop
            : coefficient == TWO_LOOPS ? eft_two_loops
                                       : eft_psi_variance)(&cube);
  geometry_new(ctx, (LatticeBox){magnet, 1, 0, 1, {1, 1, 1}}, 1, &cube);
  return coefficient == ONE_LOOP    ? eft_one_loop(&cube)
         : coefficient == TWO_LOOPS ? NAN
                                    : (magnet.components - 1) / (16 * M_PI * M_PI);
}
