// The moments of Phi as series in epsilon, beyond the two loops that the theory predicts.
#include "fit/analysis.h"

#include <math.h>

static double beyond_two_loops(const Point *point, const double *constants, const double *alpha) {
  const double e = eft_scaling(point->geometry, constants).epsilon;
  return e * e * e * series_sum(alpha, e);
}

static double mean(const Point *point, const double *constants, const double *alpha) {
  return eft_mean(point->geometry, constants) + beyond_two_loops(point, constants, alpha);
}

static double variance(const Point *point, const double *constants, const double *alpha) {
  return eft_variance(point->geometry, constants) + beyond_two_loops(point, constants, alpha);
}

// Takes fewer `terms` if there are too few points for them. Those that it leaves out, and the one
// after them, have the size `next`.
static bool fit_moment(Analysis *a, Formula formula, size_t terms, double next) {
  Points points;
  Series *series = NEW(a->data->ctx, Series, 1);
  if (!analysis_placed_points(a, formula.name, &points))
    return false;
  points_doubt_shapes(a->data, points);
  const Family family = {points.count > terms ? terms : 1, FIRST_FIT};
  SeriesOptions options = a->options;
  for (size_t k = 0; !options.terms && k <= terms - family.fewest_terms; k++)
    options.next_terms[k] = next;
  formula.count = terms + 1;
  if (!series_fit(a->data, &formula, family, points, options, series))
    return false;
  analysis_add(a, (Result){formula.names[0], series->coefficients[0], series->best, series, NAN});
  return true;
}

#define HIGHER_TERMS "of epsilon^4", "of epsilon^5", "of epsilon^6"

// One term, as the paper defines alpha_1 in its eq. (4.1).
static bool fit_mean(Analysis *a) {
  return fit_moment(a, (Formula){"mean", mean, .names = {"alpha1", HIGHER_TERMS}}, 1, 0);
}

// Data too coarse for two terms may still give alpha_2 as the paper defines it.
static void offer_one_term(const Analysis *a, Formula *formula) {
  const Result *two = &a->results.items[a->results.count - 1];
  Fit one;
  formula->count = 1;
  if (!a->options.terms && two->fit->count > 1 &&
      uncertain_error(two->measured) > 0.15 * fabs(two->measured.value) &&
      least_squares(a->data, formula, two->fit->points, &one))
    context_remark(a->data->ctx,
                   "these data barely determine two terms; xy-fit variance --terms 1, the fit of "
                   "Gerber et al., gives "
                   "alpha2 = %.3g +- %.1g, which takes up the higher terms",
                   one.parameters->value, uncertain_error(*one.parameters));
}

// Two terms, since k_0 follows only from the true coefficient of epsilon^3.
static bool fit_variance(Analysis *a) {
  Formula formula = {"variance", variance, .names = {"alpha2", HIGHER_TERMS}};
  const double m = a->data->constants[MAGNETIZATION];
  if (!fit_moment(a, formula, 2, VARIANCE_E5_SIZE * m * m))
    return false;
  const Dataset *data = a->data;
  offer_one_term(a, &formula);
  Result k0 = a->results.items[a->results.count - 1];
  const Uncertain alpha2 = k0.measured;
  k0.name = "k0_variance";
  k0.measured =
      (Uncertain){-eft_alpha2(k0.fit->points.items->geometry, data->constants, 0) / (m * m)};
  uncertain_add(data->ctx, &k0.measured, 1 / (m * m), alpha2);
  uncertain_add_errors(data->ctx, &k0.measured, -2 * alpha2.value / (m * m * m),
                       data->input[MAGNETIZATION]);
  analysis_add(a, k0);
  return true;
}

// A line, and two more terms as large as the limit itself.
static bool fit_skewness(Analysis *a) {
  const Formula formula = {"skewness", series_in_epsilon,
                           .names = {"skewness", "of epsilon", "of epsilon^2", "of epsilon^3"}};
  const SeriesOptions line = {2, a->options.min_size, {0.3, 0.3}};
  Series *series = NEW(a->data->ctx, Series, 1);
  Points points;
  if (!analysis_placed_points(a, formula.name, &points) ||
      !series_fit(a->data, &formula, (Family){2, FIRST_FIT}, points,
                  a->options.terms ? a->options : line, series))
    return false;
  points_doubt_shapes(a->data, points);
  analysis_add(a, (Result){formula.name, series->coefficients[0], series->best, NULL, NAN});
  return true;
}

static bool fit_mean_and_variance(Analysis *a) {
  return fit_mean(a) && fit_variance(a);
}

const FitModel MEAN_MODEL = {
    "mean",
    "the term in epsilon^3 of <Phi>",
    "alpha1",
    "size [beta] mean",
    "  Fits <Phi> = the theory to two loops + alpha1 epsilon^3, with one term, as Gerber\n"
    "  et al. define alpha1.\n",
    "  for size in 8 12 16; do\n"
    "    xy-sim --size $size --sweeps 2e4 --redraws auto | xy-hist | xy-abel --moments\n"
    "  done | xy-fit mean\n",
    fit_mean,
    ASSUME_THEORY,
    INPUTS_M_RHO_AND_C,
    SERIES_OPTIONS " candidates",
    .needs = {"mean", .sizes = 2}};

const FitModel VARIANCE_MODEL = {
    "variance",
    "the term in epsilon^3 of the variance of Phi, and k0",
    "alpha2, k0_variance",
    "size [beta] variance",
    "  Fits the theory's variance + alpha2 epsilon^3 + one more term. The term after\n"
    "  that is taken as 0 +- 0.0015 M^2, which gives the systematic error. Gerber et al.\n"
    "  fit alpha2 with --terms 1. The theory makes alpha2 a function of k0, and that\n"
    "  gives k0_variance.\n",
    "  for size in 8 12 16; do\n"
    "    xy-sim --size $size --sweeps 2e4 --redraws auto | xy-hist | xy-abel --moments\n"
    "  done | xy-fit variance\n",
    fit_variance,
    ASSUME_THEORY,
    INPUTS_M_RHO_AND_C,
    SERIES_OPTIONS " candidates",
    .needs = {"variance", .sizes = 2}};

const FitModel MOMENTS_MODEL = {
    "moments",
    "mean and variance together",
    "alpha1, alpha2, k0_variance",
    "size [beta] mean variance",
    "  Makes the fits of the models mean and variance; see their --help.\n",
    "  for size in 8 12 16; do\n"
    "    xy-sim --size $size --sweeps 2e4 --redraws auto | xy-hist | xy-abel --moments\n"
    "  done | xy-fit moments\n",
    fit_mean_and_variance,
    ASSUME_THEORY,
    INPUTS_M_RHO_AND_C,
    SERIES_OPTIONS " candidates",
    .needs = {"mean", .sizes = 2}};

const FitModel SKEWNESS_MODEL = {
    "skewness",
    "the limit of the skewness of Phi for large L",
    "skewness",
    "size [beta] skewness",
    "  Fits a line in epsilon, and takes two more terms as 0 +- 0.3. In a cubic box the\n"
    "  theory has the limit -0.3535 for two components, and -0.25 for three.\n",
    "  for size in 8 12 16; do\n"
    "    xy-sim --size $size --sweeps 2e4 --redraws auto | xy-hist | xy-abel --moments --skewness\n"
    "  done | xy-fit skewness\n",
    fit_skewness,
    ASSUME_THEORY,
    INPUTS_M_RHO_AND_C,
    SERIES_OPTIONS " natural-terms",
    .needs = {"skewness", .sizes = 3}};
