// One fit of the effective theory to everything that it predicts, with the formulas of expansion.h.
// Without the moments, chi1 alone gives M, and of their terms only the mean's is fitted.
#include "fit/theory/global.h"

#include "fit/analysis.h"
#include "fit/theory/expansion.h"
#include "fit/theory/filling.h"

#include <math.h>
#include <string.h>

enum { FEWEST_SIZES = 3, MAX_ROUNDS = 8 };
static const double FASTER = 1e-4; // the step in c, by which the box's shape follows it

static bool is(const Point *point, const char *quantity) {
  return !strcmp(point->quantity, quantity);
}

// `placed` holds the c of the point's geometry.
static double predict(const Point *point, const double *placed, const double *p) {
  const double here = expansion_value(point, point->geometry, p);
  const double faster = expansion_value(point, point->faster, p);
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
          : sqrt(largest[1] / largest[2] *
                 (pow(any->size, any->magnet.material->dimension) / any->sites));
  if (!gather(a, "phi1", all, &sizes))
    return false;
  if (sizes && a->data->magnet.is_cold_solid)
    return FAIL(a->data->ctx, "global fit: has no formula for a cold solid in a field B");
  formula->held |= (uint32_t)!sizes << FIELD_E3;
  if (!with_moments)
    formula->held |= 1U << NEXT_VARIANCE | (uint32_t)!sizes << K0;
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
    expansion_omitted(point, p, shifts);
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
  Formula formula = expansion_formula(magnet);
  formula.predict = predict;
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
  Uncertain chi3 = {rho.value / (c.value * c.value) * pow(g->size, g->box.axes - 1) / g->sites};
  uncertain_add_errors(ctx, &chi3, chi3.value / rho.value, rho);
  uncertain_add_errors(ctx, &chi3, -2 * chi3.value / c.value, c);
  return chi3;
}

static Uncertain exponential(Context *ctx, Uncertain logarithm) {
  Uncertain out = {exp(logarithm.value)};
  uncertain_add_errors(ctx, &out, out.value, logarithm);
  return out;
}

static bool fit_global(Analysis *a) {
  Context *ctx = a->data->ctx;
  Formula formula = formula_for(a->data->magnet);
  Fit *fit = NEW(ctx, Fit, 1);
  if (!fit_everything(a, &formula, &(Points){0}, fit))
    return false;
  const bool has_chi3 = !has_moments(a->data) && !magnet_is_thermal(a->data->magnet);
  const Uncertain chi3 = has_chi3 ? chi3_of(ctx, fit) : (Uncertain){0};
  for (size_t k = 0, fitted = 0; k < FITTED; k++) {
    if (formula.held >> k & 1)
      continue;
    Uncertain value = fit->parameters[fitted++];
    value = k == LOG_L0 && a->data->magnet.is_cold_solid ? exponential(ctx, value) : value;
    analysis_add(a, (Result){formula.names[k], dataset_omitted_as_systematic(a->data, value), fit,
                             NULL, NAN});
  }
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
    point_omit(data, &ratio, (double[OMITTED_TERMS]){0}, OMITTED_TERMS);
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
  Formula formula = formula_for(data->magnet);
  Points points = {0};
  if (!fit_everything(a, &formula, &points, &(Fit){0}))
    return false;
  for (Parameter k = FITTED; k < PARAMETER_COUNT; k++) {
    const double predicted = expansion_predicted(data->ctx, data->magnet, k);
    if (isnan(predicted) || (k != ONE_LOOP && !has_moments(data)))
      continue;
    Formula freed = formula;
    Fit *fit = NEW(data->ctx, Fit, 1);
    freed.held &= ~(1U << k);
    if (!fit_until_settled(data, &freed, points, fit))
      return false;
    Uncertain value = dataset_omitted_as_systematic(a->data, fit->parameters[fit->count - 1]);
    value.value += predicted;
    analysis_add(a, (Result){formula.names[k], value, fit, NULL, NAN, predicted});
  }
  return !has_moments(data) || test_identity(a, points);
}

const FitModel GLOBAL_MODEL = {
    "global",
    "M, rho, c, and k0 or L_0 in one fit, from no input",
    "magnetization, stiffness, velocity, k0 or l0, and higher terms",
    "size beta chi1 chi3 stiffness, and any mean variance, field phi1, or m3",
    "  Fits the theory's formulas for all of those columns at once, and needs three\n"
    "  sizes. Each quantity also has one free term of higher order in epsilon. The terms\n"
    "  after it are taken as 0 with errors of natural size, which gives the systematic\n"
    "  error. In three dimensions at one temperature, the limit of chi3 takes the place of c.\n"
    "  If beta grows with L there, and is at least 0.7 L/c, the solid is cold. Then the\n"
    "  variance has a logarithm of L/L_0, and l0 takes the place of k0.\n"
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
    ASSUME_MAGNONS | ASSUME_NO_FIELD,
    NO_INPUTS,
    "min-size",
    .needs = {"mean", .sizes = 3, .or_else = "chi1"}};

const FitModel THEORY_MODEL = {
    "theory",
    "the coefficients that the theory predicts, set free",
    "one_loop, two_loops, leading_variance or slope, identity",
    "size beta chi1 chi3 stiffness, and any mean variance, or field phi1",
    "  Repeats the model global with one coefficient free in turn: those of epsilon and\n"
    "  epsilon^2 in <Phi>/M, and that of epsilon^2 in the variance over M^2. The column\n"
    "  predicted has the theory's value. The row identity is N chi1/(V <Phi^2>), which\n"
    "  is exactly 1; its chi2 is a part of global's. A cold solid has no two_loops, and its\n"
    "  slope is that of the variance of psi in ln L. Without the moments, chi1 tests one_loop.\n",
    "  for size in 8 12 16; do\n"
    "    xy-sim --size $size --sweeps 1e4 --redraws auto -o L$size.zst --force\n"
    "    xy-obs --blocks 100 L$size.zst\n"
    "    xy-hist --blocks 100 L$size.zst | xy-abel --moments\n"
    "  done | xy-fit theory\n",
    fit_theory,
    ASSUME_MAGNONS | ASSUME_NO_FIELD,
    NO_INPUTS,
    "min-size",
    .has_predictions = true,
    .needs = {"mean", .sizes = 3, .or_else = "chi1"}};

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
