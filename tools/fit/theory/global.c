// One fit of the effective theory to everything that it predicts. With e for epsilon, the formulas
// of eft/predictions.h gain these terms, of which those in brackets are not fitted:
//
//   mean       e^3 (alpha1 + [e])
//   variance   e^3 (alpha2(k0) + e variance_e4 + [e^2])
//   chi1       V/N (mean^2 + variance), which is exact
//   chi3       times 1 + e^3 (chi3_e3 + [e^2]), and likewise the stiffness; free magnons with a
//              lattice's dispersion give these powers, and their interactions start at e^6. For
//              three components it is e^2 (chi3_e2 + [e])
//   phi1       u^3 (field_e3 + [u] + [u^2] + [u^3]) + [u^3 exp(-mcL)], with the magnon's mass u
//
// In three dimensions the limit of chi3 takes the place of c. Without the moments, chi1 alone gives
// M, and of their terms only alpha1 is fitted. A field along S^3 allows terms that are odd in the
// time derivative, and those start at e^3 too (Berger, Prokof'ev and Svistunov, arXiv:2506.22683).
#include "fit/theory/global.h"

#include "fit/analysis.h"
#include "fit/theory/filling.h"

#include <math.h>
#include <string.h>

typedef enum {
  K0 = INPUT_COUNT, // after M, rho and c
  ALPHA1,
  VARIANCE_E4,
  CHI3_E3,
  STIFFNESS_E3,
  FIELD_E3, // last, since runs in a field may be lacking
  FITTED,
  ONE_LOOP = FITTED, // these add to a coefficient of the theory, and are held at 0 but to test it
  TWO_LOOPS,
  LEADING_VARIANCE,
  PARAMETER_COUNT
} Parameter;

// clang-format off
typedef enum {
  MEAN_E4, VARIANCE_E5, CHI3_E5, STIFFNESS_E5, FIELD_E4, FIELD_E5, FIELD_E6, FIELD_BOX
} Omitted;
// clang-format on

// In units of M, or M^2 for the variance. Each is about the most that pilot runs of the XY model
// allow for the coefficient before it. Those in u are twice what they find.
static const double NATURAL_SIZE[OMITTED_TERMS] = {5e-3, VARIANCE_E5_SIZE, 3e-2,   3e-2,
                                                   2e-4, 1.2e-5,           2.5e-6, 5e-3};
static const double NONE_OMITTED[OMITTED_TERMS] = {0};

enum { FEWEST_SIZES = 3, MAX_ROUNDS = 8 };
static const double FASTER = 1e-4; // the step in c, by which the box's shape follows it

static bool is(const Point *point, const char *quantity) {
  return !strcmp(point->quantity, quantity);
}

static double theory(const Point *point, const Geometry *g, const double *p, const double *next) {
  const double e = eft_scaling(g, p).epsilon, cube = e * e * e, m = p[MAGNETIZATION];
  const double x = eft_natural_epsilon(g, p), x3 = x * x * x; // in the omitted terms
  const double fitted = g->components == 2 ? cube : e * e,
               omitted = g->components == 2 ? x3 * x * x : x3;
  if (is(point, "chi3") && g->is_thermal)
    return p[VELOCITY] * (1 + cube * p[CHI3_E3] + x3 * x * x * next[CHI3_E5]);
  if (is(point, "chi3"))
    return eft_chi3(g, p) * (1 + fitted * p[CHI3_E3] + omitted * next[CHI3_E5]);
  if (is(point, "stiffness"))
    return eft_stiffness(g, p) * (1 + fitted * p[STIFFNESS_E3] + omitted * next[STIFFNESS_E5]);
  if (is(point, "phi1")) {
    const double u = eft_magnon_mass(g, p, point->field);
    const double higher = u * (next[FIELD_E4] + u * (next[FIELD_E5] + u * next[FIELD_E6])) +
                          exp(-u / e) * next[FIELD_BOX];
    return eft_phi1(g, p, point->field, p[K0]) + u * u * u * (p[FIELD_E3] + m * higher);
  }
  const double mean = eft_mean(g, p) + m * e * (p[ONE_LOOP] + e * p[TWO_LOOPS]) + cube * p[ALPHA1] +
                      x3 * x * m * next[MEAN_E4];
  const double variance = eft_variance(g, p) + m * m * e * e * p[LEADING_VARIANCE] +
                          cube * (eft_alpha2(g, p, p[K0]) + e * p[VARIANCE_E4]) +
                          x3 * x * x * m * m * next[VARIANCE_E5];
  if (is(point, "chi1"))
    return g->sites * g->beta / g->components * (mean * mean + variance);
  return is(point, "mean") ? mean : variance;
}

// `placed` holds the c of the point's geometry.
static double predict(const Point *point, const double *placed, const double *p) {
  const double here = theory(point, point->geometry, p, NONE_OMITTED);
  const double faster = theory(point, point->faster, p, NONE_OMITTED);
  return here + (faster - here) * (p[VELOCITY] / placed[VELOCITY] - 1) / FASTER;
}

// Adds one quantity's points, and says how many sizes they have.
static bool gather(Analysis *a, const char *quantity, Points *all, size_t *sizes) {
  Points points;
  if (!analysis_points(a, quantity, true, &points))
    return false;
  *sizes = 0;
  for (const Point *point = points.items; point < points.items + points.count; point++) {
    if (point->size < a->options.min_size)
      continue;
    if (is(point, "phi1") ? !(point->field > 0) : !(point->y.value > 0 || is(point, "variance")))
      return TABLE_FAIL(a->data->ctx, point->table, point->line, "needs a positive %s",
                        is(point, "phi1") ? "field" : quantity);
    *sizes += !*sizes || point->size > all->items[all->count - 1].size;
    points_push(a->data->ctx, all, *point);
  }
  return true;
}

static bool has_moments(const Dataset *data) {
  Points places;
  return !dataset_places(data, "mean", &places) || places.count; // the fit will say what is wrong
}

// The starting values come from the leading order on the largest lattices.
static bool gather_and_guess(Analysis *a, Points *all, Formula *formula) {
  static const char *const NEEDED[] = {"mean", "stiffness", "chi3", "chi1", "variance"};
  const bool with_moments = has_moments(a->data);
  double largest[COUNT_OF(NEEDED)] = {0};
  size_t sizes;
  for (size_t k = !with_moments; k < COUNT_OF(NEEDED) - !with_moments; k++) {
    if (!gather(a, NEEDED[k], all, &sizes))
      return false;
    if (sizes < FEWEST_SIZES)
      return FAIL(a->data->ctx,
                  "global fit: needs %s at %d sizes, not %zu; give it xy-obs%s of runs at B = 0",
                  NEEDED[k], FEWEST_SIZES, sizes, with_moments ? " and xy-abel --moments" : "");
    largest[k] = all->items[all->count - 1].y.value;
  }
  const Point *last = &all->items[all->count - 1];
  if (!with_moments && !(last->beta > 0))
    return TABLE_FAIL(a->data->ctx, last->table, last->line, "without the moments, it needs beta");
  formula->start[MAGNETIZATION] =
      with_moments
          ? largest[0]
          : sqrt(a->data->magnet.components * last->y.value / (last->box.sites * last->beta));
  formula->start[STIFFNESS] = largest[1] * a->data->magnet.components / 2;
  const LatticeBox *any = &all->items->box;
  formula->start[VELOCITY] =
      magnet_is_thermal(a->data->magnet)
          ? largest[2]
          : sqrt(largest[1] / largest[2] * (any->size * any->size / any->sites));
  if (!gather(a, "phi1", all, &sizes))
    return false;
  formula->held |= (uint32_t)!sizes << FIELD_E3;
  if (!with_moments)
    formula->held |= 1U << VARIANCE_E4 | (uint32_t)!sizes << K0;
  return true;
}

static bool place_for(Dataset *data, Points points, const double *p, double velocity) {
  memcpy(data->constants, p, sizeof data->constants);
  data->constants[VELOCITY] = velocity;
  data->geometry_count = 0;
  return dataset_place(data, points);
}

// Gives the points their boxes, and their errors from the omitted terms.
static bool prepare(Dataset *data, Points points, const double *p) {
  Point *const first = points.items, *const end = first + points.count;
  if (!place_for(data, points, p, p[VELOCITY] * (1 + FASTER)))
    return false;
  for (Point *point = first; point < end; point++)
    point->faster = point->geometry;
  if (!place_for(data, points, p, p[VELOCITY]))
    return false;
  for (Point *point = first; point < end; point++) {
    double shifts[OMITTED_TERMS];
    for (size_t term = 0; term < OMITTED_TERMS; term++) {
      double next[OMITTED_TERMS] = {0};
      next[term] = NATURAL_SIZE[term];
      shifts[term] =
          theory(point, point->geometry, p, next) - theory(point, point->geometry, p, NONE_OMITTED);
    }
    point_omit(data, point, shifts, OMITTED_TERMS);
  }
  return true;
}

static void doubt_regime(const Dataset *data, Points points) {
  for (Point *point = points.items; point < points.items + points.count; point++)
    if (is(point, "phi1"))
      point_doubt(point, eft_doubt_of_field(data->ctx, point->geometry, data->constants,
                                            point->field, true));
  points_doubt_shapes(data, points);
}

// Each round puts the points into the boxes of the last one's c.
static bool fit_until_settled(Dataset *data, Formula *formula, Points points, Fit *fit) {
  for (int round = 0; round < MAX_ROUNDS; round++) {
    if (!prepare(data, points, formula->start))
      return false;
    if (!data->is_guessing)
      doubt_regime(data, points);
    if (!least_squares(data, formula, points, fit))
      return false;
    const double step = fit->parameters[VELOCITY].value - formula->start[VELOCITY];
    for (InputName name = 0; name < INPUT_COUNT; name++)
      if (!((formula->start[name] = fit->parameters[name].value) > 0))
        return FAIL(data->ctx, "global fit: the data give no positive %s", formula->names[name]);
    if (fabs(step) < 0.1 * uncertain_error(fit->parameters[VELOCITY]))
      return true;
  }
  return FAIL(data->ctx, "global fit: does not converge");
}

static Formula formula_for(Magnet magnet) {
  Formula formula = {"global",
                     predict,
                     PARAMETER_COUNT,
                     {"magnetization", "stiffness", "velocity", "k0", "alpha1", "variance_e4",
                      "chi3_e3", "stiffness_e3", "field_e3", "one_loop", "two_loops",
                      "leading_variance"},
                     .held = (1U << PARAMETER_COUNT) - (1U << FITTED)};
  if (magnet.components == 3) {
    formula.names[CHI3_E3] = magnet_is_thermal(magnet) ? "chi3_e3" : "chi3_e2";
    formula.names[STIFFNESS_E3] = "stiffness_e2";
  }
  if (magnet_is_thermal(magnet))
    formula.names[VELOCITY] = "chi3";
  return formula;
}

static bool fit_everything(Analysis *a, Formula *formula, Points *points, Fit *fit) {
  Dataset *data = a->data;
  for (InputName name = 0; name < INPUT_COUNT; name++)
    data->input[name].uncertainty = NULL;
  data->is_guessing = true;
  if (!gather_and_guess(a, points, formula) || !fit_until_settled(data, formula, *points, fit))
    return false;
  data->is_guessing = false;
  return fit_until_settled(data, formula, *points, fit);
}

// rho/c^2 for each site, whose error needs their correlation.
static Uncertain chi3_of(Context *ctx, const Fit *fit) {
  const Uncertain rho = fit->parameters[STIFFNESS], c = fit->parameters[VELOCITY];
  const Geometry *g = fit->points.items->geometry;
  Uncertain chi3 = {rho.value / (c.value * c.value) * g->size * g->size / g->sites};
  uncertain_add_errors(ctx, &chi3, chi3.value / rho.value, rho);
  uncertain_add_errors(ctx, &chi3, -2 * chi3.value / c.value, c);
  return chi3;
}

static bool fit_global(Analysis *a) {
  Context *ctx = a->data->ctx;
  Formula formula = formula_for(a->data->magnet);
  Fit *fit = NEW(ctx, Fit, 1);
  if (!fit_everything(a, &formula, &(Points){0}, fit))
    return false;
  const bool has_chi3 = !has_moments(a->data) && !magnet_is_thermal(a->data->magnet);
  const Uncertain chi3 = has_chi3 ? chi3_of(ctx, fit) : (Uncertain){0};
  for (size_t k = 0, fitted = 0; k < FITTED; k++)
    if (!(formula.held >> k & 1))
      analysis_add(a, (Result){formula.names[k],
                               dataset_omitted_as_systematic(a->data, fit->parameters[fitted++]),
                               fit, NULL, NAN});
  if (has_chi3)
    analysis_add(a, (Result){"chi3", dataset_omitted_as_systematic(a->data, chi3), fit, NULL, NAN});
  return has_moments(a->data) || fit_filling(a);
}

// The quantity whose noise comes from the same blocks as the point's, or NULL.
static const Point *beside(const Dataset *data, Points points, const Point *point,
                           const char *quantity) {
  const Uncertainty *noise = dataset_noise(data, point->y);
  for (const Point *other = points.items; other < points.items + points.count; other++)
    if (is(other, quantity) && uncertainty_covariance(other->y.uncertainty, noise) != 0)
      return other;
  return NULL;
}

static double unity(const Point *point, const double *constants, const double *none) {
  (void)point, (void)constants, (void)none;
  return 1;
}

// N chi1 = V <Phi^2> needs no theory, so its part of the chi2 tests only the errors.
static bool test_identity(Analysis *a, Points points) {
  const Dataset *data = a->data;
  Points ratios = {0};
  for (const Point *chi1 = points.items; chi1 < points.items + points.count; chi1++) {
    const Point *mean = beside(data, points, chi1, "mean"),
                *variance = beside(data, points, chi1, "variance");
    if (!is(chi1, "chi1") || !mean || !variance)
      continue;
    const Geometry *g = chi1->geometry;
    const double square = mean->y.value * mean->y.value + variance->y.value;
    Point ratio = *chi1;
    ratio.quantity = "identity";
    ratio.y = (Uncertain){g->components * chi1->y.value / (g->sites * g->beta * square)};
    uncertain_add_errors(data->ctx, &ratio.y, 1 / chi1->y.value, chi1->y);
    uncertain_add_errors(data->ctx, &ratio.y, -2 * mean->y.value / square, mean->y);
    uncertain_add_errors(data->ctx, &ratio.y, -1 / square, variance->y);
    point_omit(data, &ratio, NONE_OMITTED, OMITTED_TERMS);
    points_push(data->ctx, &ratios, ratio);
  }
  if (!ratios.count) {
    context_remark(data->ctx,
                   "no row identity: it needs chi1 and the moments of one run, with their samples");
    return true;
  }
  Fit *fit = NEW(data->ctx, Fit, 1);
  if (!least_squares(data, &(Formula){"identity", unity}, ratios, fit))
    return false;
  analysis_add(a, (Result){"identity", points_mean(data, ratios), fit, NULL, NAN, .predicted = 1});
  return true;
}

static bool fit_theory(Analysis *a) {
  Dataset *data = a->data;
  const Geometry cube = geometry_of_cube(data->ctx, data->magnet.components);
  const double predicted[] = {eft_one_loop(&cube), eft_two_loops(&cube), eft_psi_variance(&cube)};
  Formula formula = formula_for(data->magnet);
  Points points = {0};
  if (!has_moments(data))
    return FAIL(data->ctx, "theory fit: needs mean and variance, from xy-abel --moments");
  if (!fit_everything(a, &formula, &points, &(Fit){0}))
    return false;
  for (Parameter k = FITTED; k < PARAMETER_COUNT; k++) {
    Formula freed = formula;
    Fit *fit = NEW(data->ctx, Fit, 1);
    freed.held &= ~(1U << k);
    if (!fit_until_settled(data, &freed, points, fit))
      return false;
    Uncertain value = dataset_omitted_as_systematic(a->data, fit->parameters[fit->count - 1]);
    value.value += predicted[k - FITTED];
    analysis_add(a, (Result){formula.names[k], value, fit, NULL, NAN, predicted[k - FITTED]});
  }
  return test_identity(a, points);
}

const FitModel GLOBAL_MODEL = {
    "global",
    "M, rho, c and k0 in one fit, from no input",
    "magnetization, stiffness, velocity, k0, and higher terms",
    "size beta chi1 chi3 stiffness, and any mean variance, field phi1, or m3",
    "  Fits the theory's formulas for all of those columns at once, and needs three\n"
    "  sizes. Each quantity also has one free term of higher order in epsilon. The terms\n"
    "  after it are taken as 0 with errors of natural size, which gives the systematic\n"
    "  error. In three dimensions the limit of chi3 takes the place of c.\n"
    "\n"
    "  Without mean and variance, as with directed loops, chi1 alone gives M, and alpha1 is\n"
    "  the term in epsilon^3 of its root. Then the limits of chi3 and m3 are printed too.\n"
    "\n"
    "  Give xy-obs and xy-hist the same --blocks for a run, so that its\n"
    "  observables and moments can be correlated.\n",
    "  for size in 8 12 16; do\n"
    "    xy-sim --size $size --sweeps 1e4 --redraws auto -o L$size.zst --force\n"
    "    xy-obs --blocks 100 L$size.zst\n"
    "    xy-hist --blocks 100 L$size.zst | xy-abel --moments\n"
    "  done | xy-fit global\n",
    fit_global,
    ASSUME_THEORY | ASSUME_NO_FIELD,
    NO_INPUTS,
    "min-size",
    .needs = {"mean", .sizes = 3, .or_else = "chi1"}};

const FitModel THEORY_MODEL = {
    "theory",
    "the coefficients that the theory predicts, set free",
    "one_loop, two_loops, leading_variance, identity",
    "size beta chi1 chi3 stiffness mean variance, and any field phi1",
    "  Repeats the model global with one coefficient free in turn: those of epsilon and\n"
    "  epsilon^2 in <Phi>/M, and that of epsilon^2 in the variance over M^2. The column\n"
    "  predicted has the theory's value. The row identity is N chi1/(V <Phi^2>), which\n"
    "  is exactly 1; its chi2 is a part of global's.\n",
    "  for size in 8 12 16; do\n"
    "    xy-sim --size $size --sweeps 1e4 --redraws auto -o L$size.zst --force\n"
    "    xy-obs --blocks 100 L$size.zst\n"
    "    xy-hist --blocks 100 L$size.zst | xy-abel --moments\n"
    "  done | xy-fit theory\n",
    fit_theory,
    ASSUME_THEORY | ASSUME_NO_FIELD,
    NO_INPUTS,
    "min-size",
    .has_predictions = true,
    .needs = {"mean", .sizes = 3}};

bool take_global_inputs(Dataset *data, const bool given[INPUT_COUNT]) {
  Analysis global = {&GLOBAL_MODEL, data};
  if (!fit_global(&global))
    return false;
  for (InputName name = 0; name < INPUT_COUNT; name++) {
    Uncertain input = global.results.items[name].measured;
    if (given[name] && fabs(data->input[name].value - input.value) > 0.1 * uncertain_error(input))
      return FAIL(data->ctx, "--%s is not the global fit's %.10g", global.results.items[name].name,
                  input.value);
    input.value = data->constants[name] = given[name] ? data->input[name].value : input.value;
    // Its systematic error is common to all that follows.
    uncertain_set_sizes(data->ctx, &input, (Sources){name, 1}, &input.systematic);
    input.systematic = 0;
    data->input[name] = input;
  }
  data->geometry_count = 0;
  data->is_mixed = true;
  return true;
}
