// T_KT from the stiffness over L and T. With x = pi rho/(2T) - 1, the Kosterlitz-Thouless flow is
//
//   dx/d ln L = -2 [x^2 (1 + b x) - tau (1 + 3 b x)],   tau = slope (1 - T/T_KT).
//
// At T_KT, b = 0 gives 1/x = 2 ln L + const, of Weber and Minnhagen, Phys. Rev. B 37 (1988) 5986.
// The next order has b = 1, which adds ln ln L; see Hsieh, Kao and Sandvik, arXiv:1302.2900. It
// follows from du/dl = -uv and dv/dl = -u^2 (1 + 3v/2), with v = 2x where u = 0.
#include "fit/analysis.h"

#include "fit/windings.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_odeiv2.h>
#include <string.h>

typedef enum {
  T_KT,
  TAU_SLOPE,
  START, // x on the smallest lattice at T_KT
  START_SLOPE,
  FITTED,
  NEXT_ORDER = FITTED, // b
  SMALLEST,            // lattice
  TAU_BEND, // these are omitted: terms in (1 - T/T_KT)^2, in 1/L^2, and the flow's x^4 and tau x^2
  START_BEND,
  LATTICE,
  FOURTH_ORDER,
  TAU_ORDER,
  KT_PARAMETERS
} Parameter;

static const double NATURAL_SIZE[KT_PARAMETERS] = {
    [TAU_BEND] = 3, [START_BEND] = 3, [LATTICE] = 1, [FOURTH_ORDER] = 1, [TAU_ORDER] = 3};
static const double LEAST_X = -0.1, MOST_X = 0.3; // the flow is an expansion in x
enum { FEWEST_SIZES = 3, STEPS = 32 };

typedef struct {
  double tau;
  const double *p;
} Flow;

static int flow(double log_size, const double *state, double *slope, void *self) {
  (void)log_size;
  const Flow *f = self;
  const double x = *state, b = f->p[NEXT_ORDER];
  *slope = -2 * (x * x * (1 + x * (b + x * f->p[FOURTH_ORDER])) -
                 f->tau * (1 + x * (3 * b + x * f->p[TAU_ORDER])));
  return GSL_SUCCESS;
}

static double stiffness(const Point *point, const double *constants, const double *p) {
  (void)constants;
  const double t = 1 - 1 / (point->beta * p[T_KT]), reach = log(point->size / p[SMALLEST]);
  Flow own = {t * (p[TAU_SLOPE] + t * p[TAU_BEND]), p};
  double x = p[START] + t * (p[START_SLOPE] + t * p[START_BEND]), error = 0;
  const gsl_odeiv2_system system = {flow, NULL, 1, &own};
  gsl_odeiv2_step *step = gsl_odeiv2_step_alloc(gsl_odeiv2_step_rkf45, 1);
  for (int k = 0; k < STEPS; k++)
    gsl_odeiv2_step_apply(step, 0, reach / STEPS, &x, &error, NULL, NULL, &system);
  gsl_odeiv2_step_free(step);
  // Whole winding numbers make <W^2> a little less than beta rho.
  const double k = M_2_PI * (1 + x + p[LATTICE] / point->box.sites);
  return k * (1 - 8 * M_PI * M_PI * k * exp(-2 * M_PI * M_PI * k)) / point->beta;
}

static double excess(const Point *point) {
  return M_PI_2 * point->beta * point->y.value - 1;
}

static bool is_near(const Point *point) {
  return excess(point) > LEAST_X && excess(point) < MOST_X;
}

// On the largest lattice: where x passes its critical value, or else what pi rho/2 suggests.
static double suggested_temperature(Points all) {
  const Point *const last = all.items + all.count - 1, *hot = NULL, *cold = NULL;
  const double critical = 1 / (2 * log(last->size) + 4);
  for (const Point *point = all.items; point <= last; point++) // by rising beta
    if (point->size == last->size && (excess(point) < critical || !cold))
      *(excess(point) < critical ? &hot : &cold) = point;
  if (!hot || !cold)
    return cold ? M_PI_2 * cold->y.value / (1 + critical) * 0.93 : 0.8 / last->beta;
  const double share = (excess(cold) - critical) / (excess(cold) - excess(hot));
  return (1 - share) / cold->beta + share / hot->beta;
}

// ln(Ky/Kx)/2 of a run, which is the logarithm of its box's aspect in units in which both axes are
// equally stiff. Its point becomes that of a square box with the geometric mean of both.
static double make_square(const Dataset *data, RunWindings *run) {
  const Uncertain x = winding_width(data->ctx, run->square[0]),
                  y = winding_width(data->ctx, run->square[1]);
  const double k = sqrt(x.value * y.value), log_aspect = log(y.value / x.value) / 2;
  Point *point = &run->point;
  point->quantity = "stiffness";
  point->y = (Uncertain){winding_square(k) / point->beta};
  uncertain_add_errors(data->ctx, &point->y, k / (2 * x.value * point->beta), x);
  uncertain_add_errors(data->ctx, &point->y, k / (2 * y.value * point->beta), y);
  point->box.sites *= exp(-fabs(log_aspect)); // the lattice shows along the short side
  return log_aspect;
}

// One shape changes only the unit of L, which x_start takes up.
static bool read_from_windings(Analysis *a, const char *cause, Points *out) {
  static const double MOST_ASPECT = 5, MOST_SPREAD = 0.5;
  Context *ctx = a->data->ctx;
  Windings runs;
  double least = INFINITY, most = -INFINITY;
  if (!windings_read(a->data, &runs))
    return false;
  const size_t wanted = out->count;
  out->count = 0;
  for (RunWindings *run = runs.items; runs.count && run < runs.items + runs.count; run++) {
    if (!(run->square[0].value > 0 && run->square[1].value > 0))
      continue;
    const double log_aspect = make_square(a->data, run);
    if (is_near(&run->point) && run->point.size >= a->options.min_size)
      least = fmin(least, log_aspect), most = fmax(most, log_aspect);
    points_push(ctx, out, run->point);
  }
  if (!out->count)
    return FAIL(ctx, "kt fit: %s, so it needs winding_x2 and winding_y2, both above 0", cause);
  if (out->count < wanted)
    context_remark(ctx, "kt fit: leaves out %zu runs that lack a winding along x or y",
                   wanted - out->count);
  if (most - least > MOST_SPREAD)
    return FAIL(ctx, "kt fit: by their windings the boxes differ in shape; take cells whose sides "
                     "keep their ratio");
  if (most >= least && fabs(most + least) / 2 > log(MOST_ASPECT))
    return FAIL(
        ctx,
        "kt fit: %s, and the box is too oblong for the flow; take %.2g times the cells along y",
        cause, exp((most + least) / 2));
  context_remark(ctx, "kt fit: %s, so rho is the geometric mean of both axes', from the windings",
                 cause);
  return true;
}

static bool read_stiffness(Analysis *a, Points *out) {
  static const double NEARLY_SQUARE = 0.15; // of ln(Lx/Ly); the stiffness then changes by 2e-4
  Context *ctx = a->data->ctx;
  const Anisotropy anisotropy = windings_anisotropy(a->data, a->options.min_size);
  a->data->skips_zeros = true; // the stiffness, far above T_KT
  if (!analysis_points(a, "stiffness", false, out))
    return false;
  for (const Point *point = out->items; point < out->items + out->count; point++)
    if (!(point->beta > 0))
      return TABLE_FAIL(ctx, point->table, point->line, "needs beta, or a temperature");
  const double *lengths = out->items[out->count - 1].box.lengths;
  if (fabs(log(lengths[0] / lengths[1])) > NEARLY_SQUARE)
    return read_from_windings(a, "the box is oblong", out);
  if (anisotropy.is_clear || anisotropy.scatter > 3)
    return read_from_windings(a, anisotropy_describe(ctx, &anisotropy), out);
  return anisotropy.axes || magnet_check_isotropy(ctx, a->data->magnet);
}

// A stiffness that stays small in the cold may be that of a gap.
static const char *doubt_of_order(Points all) {
  bool any_stiff = false;
  for (const Point *point = all.items; point < all.items + all.count; point++)
    any_stiff |= excess(point) > LEAST_X;
  return any_stiff || all.items->box.magnet.material->is_square
             ? ""
             : "; if the stiffness does not grow there, the ground state has no order";
}

static bool gather(Analysis *a, Points *near) {
  Context *ctx = a->data->ctx;
  Points all;
  if (!read_stiffness(a, &all))
    return false;
  size_t sizes = 0, far = 0;
  bool has_two_temperatures = false;
  for (const Point *point = all.items; point < all.items + all.count; point++) {
    far += point->size >= a->options.min_size && !is_near(point);
    if (point->size < a->options.min_size || !is_near(point))
      continue;
    sizes += !sizes || point->size > near->items[near->count - 1].size;
    points_push(ctx, near, *point);
    has_two_temperatures |= point->beta != near->items->beta;
  }
  if (far)
    context_remark(ctx, "kt fit: leaves out %zu of its points, as too far from T = pi rho/2", far);
  return (sizes >= FEWEST_SIZES && has_two_temperatures) ||
         FAIL(ctx,
              "kt fit: needs %d sizes and 2 temperatures with pi rho/(2T) from %g to %g; add "
              "temperatures near T = %.2g, or in a run list take temperature auto%s",
              FEWEST_SIZES, 1 + LEAST_X, 1 + MOST_X, suggested_temperature(all),
              doubt_of_order(all));
}

// T_KT is near the point of the largest lattice whose x is most like the critical one.
static void guess(Points points, double *start) {
  const Point *const last = points.items + points.count - 1, *best = last;
  const double critical = 1 / (2 * log(last->size) + 4);
  for (const Point *point = points.items; point < last; point++)
    if (point->size == last->size && fabs(excess(point) - critical) < fabs(excess(best) - critical))
      best = point;
  start[T_KT] = (1 + (excess(best) - critical) / 5) / best->beta;
  start[SMALLEST] = points.items->size;
  start[START] = 1 / (2 * log(start[SMALLEST]) + 4);
}

static void set_omitted_terms(const Dataset *data, Points points, const double *p,
                              const double *sizes) {
  for (Point *point = points.items; point < points.items + points.count; point++) {
    double shifts[KT_PARAMETERS - TAU_BEND];
    for (Parameter term = TAU_BEND; term < KT_PARAMETERS; term++) {
      double varied[KT_PARAMETERS];
      memcpy(varied, p, sizeof varied);
      varied[term] = sizes[term];
      shifts[term - TAU_BEND] = stiffness(point, NULL, varied) - stiffness(point, NULL, p);
    }
    point_omit(data, point, shifts, COUNT_OF(shifts));
  }
}

// The flow is known only as far as it is measured, so a way beyond the temperatures counts as an
// error.
static bool check_outcome(Context *ctx, Points points, Fit *fit) {
  Uncertain *t_kt = &fit->parameters[T_KT];
  double lowest = INFINITY, highest = 0;
  for (const Point *point = points.items; point < points.items + points.count; point++)
    lowest = fmin(lowest, 1 / point->beta), highest = fmax(highest, 1 / point->beta);
  const double beyond = fmax(lowest - t_kt->value, t_kt->value - highest);
  if (beyond > 0) {
    t_kt->systematic = hypot(t_kt->systematic, beyond / 2);
    context_remark(ctx,
                   "kt fit: t_kt lies outside the temperatures, and two errors reach back to them");
  }
  return fit->parameters[TAU_SLOPE].value >= 2 * uncertain_error(fit->parameters[TAU_SLOPE]) ||
         FAIL(ctx,
              "kt fit: tau_slope is within two errors of 0, which leaves t_kt without a bound; "
              "it needs more sweeps, or a wider range of sizes");
}

// Without the second logarithm, as the literature mostly fits. That is only for comparison, so a
// poor chi2 is no cause for a warning.
static bool add_leading_fit(Analysis *a, const char *name, const Formula *formula, Points points) {
  Context *ctx = a->data->ctx;
  Formula leading = *formula;
  Fit *fit = NEW(ctx, Fit, 1);
  leading.start[NEXT_ORDER] = 0;
  if (!least_squares(a->data, &leading, points, fit))
    return false;
  RESIZE(ctx, a->results.items, a->results.count + 1);
  a->results.items[a->results.count++] =
      (Result){name, dataset_omitted_as_systematic(a->data, fit->parameters[T_KT]), fit, NULL, NAN};
  return true;
}

static bool fit_kt(Analysis *a) {
  const Dataset *data = a->data;
  if (data->magnet.components == 3)
    return FAIL(data->ctx, "kt fit: with three components there is no transition");
  Formula formula = {"kt",
                     stiffness,
                     FITTED,
                     {"t_kt", "tau_slope", "x_start", "x_slope"},
                     {[TAU_SLOPE] = 1, [START_SLOPE] = 2, [NEXT_ORDER] = 1}};
  Points points = {0};
  Fit *fit = NEW(data->ctx, Fit, 1);
  if (!gather(a, &points))
    return false;
  guess(points, formula.start);
  for (int round = 0; round < 2; round++) { // the omitted terms are centred on T_KT
    set_omitted_terms(data, points, formula.start, NATURAL_SIZE);
    if (!least_squares(data, &formula, points, fit))
      return false;
    for (size_t k = 0; k < FITTED; k++)
      formula.start[k] = fit->parameters[k].value;
  }
  if (!check_outcome(data->ctx, points, fit))
    return false;
  for (size_t k = 0; k < FITTED; k++)
    analysis_add(a, (Result){formula.names[k],
                             dataset_omitted_as_systematic(a->data, fit->parameters[k]), fit, NULL,
                             NAN});
  if (!add_leading_fit(a, "t_kt_one_logarithm", &formula, points))
    return false;
  set_omitted_terms(data, points, formula.start, (double[KT_PARAMETERS]){0});
  return add_leading_fit(a, "t_kt_bare", &formula, points);
}

const FitModel KT_MODEL = {
    "kt",
    "the Kosterlitz-Thouless temperature",
    "t_kt, the flow's other parameters, t_kt_one_logarithm, t_kt_bare",
    "size, beta or temperature, stiffness",
    "  Fits the flow of x = pi rho/(2T) - 1 with L, for at least three sizes and two\n"
    "  temperatures. It takes the points with -0.1 < x < 0.3. At T_KT,\n"
    "  1/x = 2 ln L + ln ln L + const. The systematic error comes from the natural size\n"
    "  of the omitted terms, as of x^4 in the flow. t_kt_one_logarithm lacks the second\n"
    "  logarithm, and t_kt_bare the omitted terms too.\n"
    "\n"
    "  The magnetization must have two components. In an oblong box, or where the axes\n"
    "  differ in stiffness, rho is their geometric mean. It then comes from the columns\n"
    "  winding_x2 and winding_y2, as of Gaussian integers, and the box may be up to 5\n"
    "  times as long as wide.\n",
    "  for size in 8 16 32; do for t in 0.335 0.35; do\n"
    "    xy-sim --size $size --temperature $t --sweeps 1e4 --redraws auto --graphs 1 | xy-obs\n"
    "  done; done | xy-fit kt\n",
    fit_kt,
    ASSUME_GOLDSTONE_BOSONS | ASSUME_TWO_DIMENSIONS | ASSUME_NO_FIELD | ASSUME_ONE_SHAPE |
        ASSUME_CONTINUOUS_TIME,
    NO_INPUTS,
    "min-size",
    .needs = {"stiffness", .sizes = 3, .temperatures = 2}};
