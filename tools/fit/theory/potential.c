// U(psi) = U_0 + epsilon U_1 + ... at each psi, and k_0 from U_1. The theory's U_0 is only compared
// with.
#include "fit/analysis.h"

#include "eft/universal.h"
#include "frame/stack.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// k_0 comes from seven psi across the peak, and U_0 is tested at the inner five: closer points
// would only repeat each other. Three components take twice these steps.
static const double PSI_STEP = 0.05;
enum { FIRST_STEP = -1, LAST_STEP = 5 };
static const double SAME_PSI = 1e-9;
static const double MAX_ERROR =
    0.3; // of ours: beyond it p is not resolved, and its logarithm biased
static const double CURVATURE_SCALE = 400; // of its higher terms over U's: twice 1/var(psi)
static const double MAX_STRETCH = 0.15;    // the logarithm of a ratio of two sides
enum { MIN_SIZES = 3 };

static const Formula POLYNOMIAL = {
    "potential", series_in_epsilon, 4, {"u0", "u1", "u2", "u3"}, {0}};

static const Family FAMILY = {2, AVERAGE_FITS};

// Other inputs would move the Phi that a psi stands for, and the normalization.
static void add_input_errors(const Dataset *data, Point *point) {
  // A table without the slope gets the theory's, which is good enough for an error.
  if (isnan(point->slope)) {
    static const double STEP = 1e-3;
    const Geometry cube = geometry_of_cube(data->ctx, data->magnet.components);
    const double psi = fmax(STEP - MAX_PSI, fmin(MAX_PSI - STEP, point->psi));
    point->slope =
        (universal_at(&cube, psi + STEP).u0 - universal_at(&cube, psi - STEP).u0) / (2 * STEP);
  }
  const Scaling scaling = eft_scaling(point->geometry, data->constants);
  for (InputName name = 0; name < INPUT_COUNT; name++) {
    double constants[INPUT_COUNT];
    memcpy(constants, data->constants, sizeof constants);
    const double step = 1e-6 * constants[name];
    constants[name] += step;
    const Scaling moved = eft_scaling(point->geometry, constants);
    const double psi_shift = (scaling_phi(moved, point->psi) - scaling_phi(scaling, point->psi)) /
                             (scaling.magnetization * scaling.epsilon);
    const double change = point->slope * psi_shift +
                          log(scaling_normalization(moved) / scaling_normalization(scaling));
    uncertain_add_errors(data->ctx, &point->y, change / step, data->input[name]);
  }
}

static bool is_for_other_fits(const Dataset *data, const Table *table) {
  return data->is_mixed && table_column(table, "potential") == NO_COLUMN;
}

static bool check_tables(const Dataset *data, double *broadening) {
  const char *constants = inputs_describe(data->ctx, data->magnet, data->constants);
  for (size_t k = 0, seen = 0; k < data->tables.count; k++) {
    const Table *table = &data->tables.items[k];
    if (is_for_other_fits(data, table))
      continue;
    const char *used = table_note(table, "constants");
    double own = 0;
    if (table_column(table, "potential") == NO_COLUMN || table_column(table, "psi") == NO_COLUMN)
      return FAIL(data->ctx, "%s: needs the columns psi, potential and potential_err", table->file);
    if (table_note(table, MIXED_NOTE))
      return FAIL(data->ctx, "%s is a stack of potentials that differ in their %s", table->file,
                  table_note(table, MIXED_NOTE));
    if (!table_note_number(data->ctx, table, "broadening", &own))
      return false;
    if (seen++ && own != *broadening)
      return FAIL(data->ctx, "%s: its broadening differs from the first table's", table->file);
    if (used && !data->is_variant && strcmp(used, constants) != 0)
      return FAIL(data->ctx, "%s was made with %.80s, but this fit has %s", table->file, used,
                  constants);
    *broadening = own;
  }
  return true;
}

// If no table was broadened, but all have such columns beside the plain ones, those serve.
static bool find_broad_columns(const Dataset *data, double *broadening) {
  double common = 0;
  for (size_t k = 0; *broadening == 0 && k < data->tables.count; k++) {
    const Table *table = &data->tables.items[k];
    double own = 0;
    if (is_for_other_fits(data, table))
      continue;
    if (!table_note_number(data->ctx, table, "broad-columns", &own) ||
        (common > 0 && own != common) || table_column(table, BROAD "curvature_err") == NO_COLUMN)
      return false;
    common = own;
  }
  *broadening += common;
  return common > 0;
}

static void drop_unresolved(Points *points) {
  size_t kept = 0;
  for (const Point *point = points->items; point < points->items + points->count; point++)
    if (!origins_are_named(point->table) || uncertain_error(point->y) < MAX_ERROR)
      points->items[kept++] = *point;
  points->count = kept;
}

// Values of psi for a message, with runs of neighbours as FIRST to LAST.
typedef struct {
  Text text;
  double first, last;
  bool open;
} PsiList;

static void list_psi(PsiList *list, double psi, bool member) {
  if (member && !list->open)
    text_printf(&list->text, "%s%g", list->text.size ? ", " : "", list->first = psi);
  if (!member && list->open && list->last > list->first)
    text_printf(&list->text, " to %g", list->last);
  list->last = psi;
  list->open = member;
}

static Points at_psi(Context *ctx, Points all, double psi) {
  Points points = {0};
  for (size_t k = 0; k < all.count; k++)
    if (fabs(all.items[k].psi - psi) < SAME_PSI)
      points_push(ctx, &points, all.items[k]);
  return points;
}

static double next_psi(Points points, double after) {
  double next = INFINITY;
  for (size_t k = 0; k < points.count; k++)
    if (points.items[k].psi > after + SAME_PSI)
      next = fmin(next, points.items[k].psi);
  return next;
}

// The truth about an omitted term lies between these: it has a new value at each psi, or one for
// all.
typedef enum { INDEPENDENT, SMOOTH, TREATMENTS } Treatment;

typedef struct {
  Points potentials, curvatures;
  size_t most_sizes; // at any one psi
  double broadening;
  Points for_k0[TREATMENTS]; // U_1 at some psi, less the theory's terms without k_0
  Points for_test;           // U_0 less the theory's
  Geometry cube;
  PsiList left_out, poor;
  double untested; // epsilon at both ends of a line that no parabola was tried beside
} Extrapolation;

// A point of the k_0 fit keeps dU_1/dk_0 as its slope. The second parameter adds to the b of b psi.
static double k0_term(const Point *point, const double *constants, const double *p) {
  (void)constants;
  return point->slope * p[0] + point->psi * p[1];
}

static double no_difference(const Point *point, const double *constants, const double *none) {
  (void)point, (void)constants, (void)none;
  return 0;
}

static void offer(const Dataset *data, Points *points, Point point, Uncertain value,
                  double theory) {
  point.size = point.beta = point.field = point.slices = NAN;
  point.y = value;
  point.y.value -= theory;
  points_push(data->ctx, points, point);
}

static void offer_to_theory(const Dataset *data, Extrapolation *e, Point point, Uncertain u0,
                            const Uncertain u1[TREATMENTS]) {
  const double steps = point.psi / (PSI_STEP * (e->cube.components - 1)), step = round(steps);
  if (step < FIRST_STEP || step > LAST_STEP || fabs(steps - step) * PSI_STEP > SAME_PSI)
    return;
  const Universal theory = universal_at(&e->cube, point.psi);
  point.quantity = "u1_k0_term";
  point.slope = theory.u1_per_k0;
  for (Treatment k = 0; k < TREATMENTS; k++)
    offer(data, &e->for_k0[k], point, u1[k], theory.u1);
  point.quantity = "u0_less_theory";
  if (step > FIRST_STEP && step < LAST_STEP)
    offer(data, &e->for_test, point, u0, theory.u0);
}

static double untested_reach(const Dataset *data, const Series *series) {
  for (size_t k = 0; k < series->count; k++)
    if (series->candidates[k].fit.count > FAMILY.fewest_terms)
      return 0;
  const Points points = series->best->points;
  return eft_scaling(points.items[0].geometry, data->constants).epsilon +
         eft_scaling(points.items[points.count - 1].geometry, data->constants).epsilon;
}

static bool extrapolate(Analysis *a, Extrapolation *e, double psi) {
  const Dataset *data = a->data;
  const Points points = at_psi(data->ctx, e->potentials, psi);
  Series *series = NEW(data->ctx, Series, 1), curvature;
  const Points curvatures = at_psi(data->ctx, e->curvatures, psi);
  const size_t sizes = e->broadening > 0 ? size_min(points.count, curvatures.count) : points.count;
  const bool too_few = sizes < size_max(MIN_SIZES, a->options.terms + 1) && sizes < e->most_sizes;
  list_psi(&e->left_out, psi, too_few);
  if (too_few) {
    list_psi(&e->poor, psi, false);
    return true;
  }
  if (!series_fit(data, &POLYNOMIAL, FAMILY, points, a->options, series))
    return false;
  Uncertain u1[TREATMENTS] = {series->coefficients[1], series->shared[1]};
  if (e->broadening > 0) { // it took (v/2) p''/p off U_1
    SeriesOptions options = a->options;
    for (size_t k = 0; k < MAX_NEXT_TERMS; k++)
      options.next_terms[k] *= CURVATURE_SCALE;
    if (!series_fit(data, &POLYNOMIAL, FAMILY, curvatures, options, &curvature))
      return false;
    for (Treatment k = 0; k < TREATMENTS; k++)
      uncertain_add(data->ctx, &u1[k], e->broadening / 2, curvature.coefficients[0]);
  }
  list_psi(&e->poor, psi, fit_is_poor(series->best));
  analysis_add(a, (Result){"u0", series->coefficients[0], series->best, series, psi});
  analysis_add(a, (Result){"u1", u1[INDEPENDENT], series->best, NULL, psi});
  const size_t offered = e->for_k0->count;
  offer_to_theory(data, e, series->best->points.items[0], series->coefficients[0], u1);
  if (e->for_k0->count > offered && a->options.next_terms[0] == 0)
    e->untested = fmax(e->untested, untested_reach(data, series));
  return true;
}

// The last of `count` parameters, in each treatment.
static bool fit_both_ways(const Dataset *data, const Extrapolation *e, size_t count,
                          Result out[TREATMENTS]) {
  for (Treatment k = 0; k < TREATMENTS; k++) {
    Fit *fit = NEW(data->ctx, Fit, 1);
    if (!least_squares(data, &(Formula){"k0_potential", k0_term, count, {"k0_potential", "b"}},
                       e->for_k0[k], fit))
      return false;
    out[k] = (Result){
        NULL, dataset_omitted_as_systematic(data, fit->parameters[count - 1]), fit, NULL, NAN, NAN};
  }
  return true;
}

static Result covering_both(const char *name, const Result both[TREATMENTS]) {
  Result result = both[INDEPENDENT];
  result.name = name;
  result.measured.systematic =
      hypot(result.measured.systematic, both[SMOOTH].measured.value - result.measured.value);
  return result;
}

static bool fit_k0(Analysis *a, const Extrapolation *e) {
  Context *ctx = a->data->ctx;
  if (e->for_k0->count < 2) {
    context_remark(ctx, "no k0_potential: it needs two psi that are %d to %d times %g", FIRST_STEP,
                   LAST_STEP, PSI_STEP * (e->cube.components - 1));
    return true;
  }
  Result both[TREATMENTS];
  if (!fit_both_ways(a->data, e, 1, both))
    return false;
  // A line's slope takes up the next order, whose natural size is epsilon beta_1 times its own.
  Result k0 = covering_both("k0_potential", both);
  k0.measured.systematic =
      hypot(k0.measured.systematic, k0.measured.value * e->cube.beta1 * e->untested);
  // Without broadening the potentials bend with epsilon, by a term that is as large as k0's own.
  if (e->broadening == 0) {
    k0.measured.systematic = hypot(k0.measured.systematic, k0.measured.value / 2);
    context_remark(
        ctx, "these potentials are not broadened, and the error of k0_potential covers their bend");
  }
  analysis_add(a, k0);
  return true;
}

// The row has the mean difference from the theory, and the chi2 of all differences.
static bool test_universality(Analysis *a, Points points) {
  Fit *fit = NEW(a->data->ctx, Fit, 1);
  if (!points.count)
    return true;
  if (!least_squares(a->data, &(Formula){"universality", no_difference}, points, fit))
    return false;
  analysis_add(a, (Result){"universality", points_mean(a->data, points), fit, NULL, NAN});
  return true;
}

static bool check_cubic(const Dataset *data, const Point *point) {
  const double *sides = point->geometry->box.sides;
  const Uncertain c = data->input[VELOCITY];
  const bool is_thermal = point->geometry->is_thermal;
  if (fabs(log(sides[0] / sides[1])) > MAX_STRETCH ||
      (is_thermal && fabs(log(sides[2])) > MAX_STRETCH / 2))
    return FAIL(data->ctx,
                "potential fit: the box is not cubic: at size %g its sides are as %.3g to %.3g to "
                "%.3g; take other cells",
                point->size, sides[0], sides[1], sides[2]);
  return is_thermal || fabs(sqrt(sides[2]) - 1) <= 0.005 + uncertain_error(c) / c.value ||
         FAIL(data->ctx,
              "potential fit: the box is not cubic: at size %g it has the velocity L/beta = "
              "%.4g, where c = %.4g; "
              "simulate with that velocity, or in a run list with velocity auto",
              point->size, point->size / point->beta, c.value);
}

// A honeycomb's boxes are only nearly square. U changes with the square of the stretch, and the
// leading order takes that out, but for a share of about epsilon.
static void undo_stretch(const Dataset *data, const Geometry *cube, Point *point) {
  const Geometry *own = point->geometry;
  const double *sides = own->box.sides;
  if ((sides[0] == sides[1] && (!own->is_thermal || sides[0] == sides[2])) ||
      fabs(point->psi) > MAX_PSI)
    return;
  const double change = universal_at(own, point->psi).u0 - universal_at(cube, point->psi).u0;
  point->y.value -= change;
  point->y.systematic =
      hypot(point->y.systematic, change * eft_scaling(own, data->constants).epsilon);
}

// xy-abel has normalized U for the box as it was simulated, and not as it is stretched.
static bool renormalize(const Dataset *data, Point *point) {
  LatticeBox box = point->box;
  Geometry simulated;
  if (!data->stretch.axes)
    return true;
  for (uint32_t axis = 0; axis < data->stretch.axes; axis++)
    box.lengths[axis] /= stretch_along(&data->stretch, axis);
  if (!geometry_new(data->ctx, box, data->constants[VELOCITY], &simulated))
    return false;
  point->y.value += log(scaling_normalization(eft_scaling(point->geometry, data->constants)) /
                        scaling_normalization(eft_scaling(&simulated, data->constants)));
  return true;
}

static bool read_potentials(Analysis *a, Extrapolation *e) {
  Dataset *data = a->data;
  if (!check_tables(data, &e->broadening))
    return false;
  const bool broad = find_broad_columns(data, &e->broadening);
  if (!analysis_points(a, broad ? BROAD "potential" : "potential", true, &e->potentials) ||
      !analysis_points(a, broad ? BROAD "curvature" : "curvature", true, &e->curvatures))
    return false;
  drop_unresolved(&e->potentials);
  if (!dataset_place(data, e->potentials) || !dataset_place(data, e->curvatures))
    return false;
  for (Point *point = e->potentials.items; point < e->potentials.items + e->potentials.count;
       point++) {
    if (!check_cubic(data, point))
      return false;
    add_input_errors(data, point);
    if (!renormalize(data, point))
      return false;
    undo_stretch(data, &e->cube, point);
    e->most_sizes = size_max(e->most_sizes, at_psi(data->ctx, e->potentials, point->psi).count);
  }
  return e->potentials.count ||
         FAIL(data->ctx, "potential fit: too few points: every potential is NaN or noise");
}

static bool extrapolate_all(Analysis *a, Extrapolation *out) {
  Context *ctx = a->data->ctx;
  Extrapolation e = {.left_out.text = text_new(ctx), .poor.text = text_new(ctx)};
  if (a->options.terms == 1)
    return FAIL(ctx, "potential fit: U_1 needs --terms 2 or more");
  e.cube = geometry_of_cube(ctx, a->data->magnet.components);
  if (!read_potentials(a, &e))
    return false;
  for (double psi = -INFINITY; isfinite(psi = next_psi(e.potentials, psi));)
    if (!extrapolate(a, &e, psi))
      return FAIL(ctx, "at psi = %g: %s", psi, ctx->error);
  list_psi(&e.left_out, NAN, false);
  list_psi(&e.poor, NAN, false);
  if (e.left_out.text.size)
    context_remark(ctx, "psi = %s is left out: too few sizes resolve the potential there",
                   e.left_out.text.data);
  if (e.poor.text.size)
    context_remark(
        ctx, "the potential fit is poor at psi = %s, and its errors there are widened for that",
        e.poor.text.data);
  *out = e;
  return true;
}

static bool fit_potential(Analysis *a) {
  Extrapolation e;
  return extrapolate_all(a, &e) && fit_k0(a, &e) && test_universality(a, e.for_test);
}

static bool fit_u1(Analysis *a) {
  static const char *const NAMES[TREATMENTS] = {"k0_independent", "k0_smooth"};
  Analysis limits = {a->model, a->data, a->options};
  Extrapolation e;
  Result k0[TREATMENTS], excess[TREATMENTS];
  if (!extrapolate_all(&limits, &e) || !fit_both_ways(a->data, &e, 1, k0) ||
      !fit_both_ways(a->data, &e, 2, excess))
    return false;
  Result b = covering_both("b", excess);
  b.predicted = (e.cube.components - 1) / 2.0;
  b.measured.value += b.predicted;
  analysis_add(a, b);
  for (Treatment k = 0; k < TREATMENTS; k++) {
    k0[k].name = NAMES[k];
    analysis_add(a, k0[k]);
  }
  return true;
}

const FitModel POTENTIAL_MODEL = {
    "potential",
    "the universal functions U_0 and U_1, and k0",
    "u0(psi), u1(psi), k0_potential, universality",
    "size [beta] psi potential",
    "  At each psi the potential is a series in epsilon. It is fitted over several\n"
    "  orders and ranges of L, which are averaged with Akaike weights. Their spread is\n"
    "  the systematic error, and chi2 is that of the heaviest. --terms with --next-terms\n"
    "  replaces all of that by one fit. The boxes must be cubic.\n"
    "\n"
    "  k0_potential comes from U_1. With fewer than six sizes, its systematic error is\n"
    "  the natural size of the next order in epsilon. universality is U_0 less the\n"
    "  theory's: the mean at five psi, and their chi2.\n",
    "  for size in 8 12 16; do\n"
    "    xy-sim --size $size --sweeps 1e4 --redraws auto | xy-hist | xy-abel --potential\n"
    "  done | xy-fit potential\n",
    fit_potential,
    ASSUME_THEORY,
    INPUTS_M_RHO_AND_C,
    SERIES_OPTIONS " candidates natural-terms",
    .has_psi = true,
    .needs = {"potential", .sizes = 3}};

const FitModel U1_MODEL = {
    "u1",
    "the first term of U_1, set free",
    "b, k0_independent, k0_smooth",
    "size [beta] psi potential",
    "  Repeats the model potential. b is the factor of psi in the first term of U_1, and\n"
    "  the column predicted has the theory's value. The omitted terms are independent at\n"
    "  each psi, or smooth, with one value for all. The errors of b and of k0_potential\n"
    "  include the shift between the two.\n",
    "  for size in 8 12 16; do\n"
    "    xy-sim --size $size --sweeps 1e4 --redraws auto | xy-hist | xy-abel --potential\n"
    "  done | xy-fit u1 --natural-terms\n",
    fit_u1,
    ASSUME_THEORY,
    INPUTS_M_RHO_AND_C,
    SERIES_OPTIONS " natural-terms",
    .has_predictions = true,
    .has_psi = true,
    .needs = {"potential", .sizes = 3}};
