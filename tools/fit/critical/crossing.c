// A critical point by finite-size scaling. With t the control less its critical value, and l the
// size over the largest, a dimensionless quantity is
//
//   y = a0 + a1 x + a2 x^2 + ... + l^-omega (b0 + [b1 x]),   x = t l^(1/nu).
//
// The systematic error is the largest shift with another omega, with b1, or with one more a.
#include "fit/analysis.h"
#include "fit/critical/transition.h"

#include <gsl/gsl_poly.h>
#include <math.h>
#include <string.h>

typedef enum { PLACE, INVERSE_NU, B0, A0 } Parameter; // b1 follows the last a
enum { FEWEST_TERMS = 2, MOST_TERMS = 5 };

static const double USUAL_OMEGA = 0.8; // of O(2) and O(3) in three dimensions
static const double OTHER_OMEGA = 2;   // of the lattice itself
static const double WORTH_A_TERM = 4;  // in chi2

// PLACE is 1 at the rough crossing, and counts in its widths, so that the solver's steps suit it.
struct Ansatz {
  Crossing rough;
  double width, largest, omega;
  double nu; // if it is held, and else 0
  size_t terms;
  bool has_b1;
};

static double scaled_control(const Point *point, const double *p) {
  const Ansatz *f = point->ansatz;
  return ((point->control - f->rough.place) / f->width + 1 - p[PLACE]) *
         pow(point->size / f->largest, p[INVERSE_NU]);
}

static double correction(const Point *point, const double *p) {
  const Ansatz *f = point->ansatz;
  return pow(point->size / f->largest, -f->omega) *
         (p[B0] + (f->has_b1 ? p[A0 + f->terms] * scaled_control(point, p) : 0));
}

static double scaling_form(const Point *point, const double *constants, const double *p) {
  (void)constants;
  return gsl_poly_eval(p + A0, (int)point->ansatz->terms, scaled_control(point, p)) +
         correction(point, p);
}

// From the parameters of a simpler fit, if there is one.
static bool fit_with(const Dataset *data, Ansatz ansatz, Points points, const Fit *start,
                     Fit *out) {
  Formula formula = {"crossing",
                     scaling_form,
                     A0 + ansatz.terms + ansatz.has_b1,
                     {"critical", "nu", "b0", "a0", "a1", "a2", "a3", "a4", "b1"},
                     {1, 1.4, 0, ansatz.rough.value, ansatz.rough.slope * ansatz.width}};
  for (size_t k = 0; start && k < A0 + FEWEST_TERMS; k++)
    formula.start[k] = k == B0 ? 0 : start->parameters[k].value;
  if (ansatz.nu > 0)
    formula.start[INVERSE_NU] = 1 / ansatz.nu, formula.held = 1U << INVERSE_NU;
  Ansatz *kept = NEW(data->ctx, Ansatz, 1);
  *kept = ansatz;
  Points own = {0};
  for (size_t k = 0; k < points.count; k++) {
    points_push(data->ctx, &own, points.items[k]);
    own.items[k].ansatz = kept;
  }
  if (!least_squares(data, &formula, own, out))
    return false;
  if (formula.held) { // the fit lists only the others
    memmove(out->parameters + B0, out->parameters + INVERSE_NU,
            (out->count++ - INVERSE_NU) * sizeof(Uncertain));
    out->parameters[INVERSE_NU] = (Uncertain){1 / ansatz.nu};
  }
  return true;
}

// A polynomial follows a curve only so far. The two points about the crossing always stay.
static Points near_crossing(Context *ctx, const Scan *scan, Crossing rough) {
  const double factor = scan_is_binder(scan) ? 1.2 : 2;
  Points near = {0};
  const Point *const first = scan->points.items, *const last = first + scan->points.count - 1;
  for (const Point *point = first; point <= last; point++) {
    const Point *inner = point->control < rough.place ? point + 1 : point - 1;
    const bool brackets = inner >= first && inner <= last && inner->size == point->size &&
                          (inner->control < rough.place) != (point->control < rough.place);
    if (brackets || fabs(log(point->y.value / rough.value)) < log(factor))
      points_push(ctx, &near, *point);
  }
  if (near.count < scan->points.count)
    context_remark(ctx,
                   "crossing fit: leaves out %zu points whose %s is not within a factor %g of that "
                   "at the crossing",
                   scan->points.count - near.count, SCAN_NAMES[scan->quantity], factor);
  return near;
}

typedef struct {
  Fit *fit;
  Uncertain critical, nu, value;
} Outcome;

static Uncertain rescaled(const Dataset *data, double value, double slope, Uncertain errors) {
  Uncertain out = {value};
  uncertain_add_errors(data->ctx, &out, slope, errors);
  return out;
}

// Adds terms while they are worth it, and a degree of freedom is left.
static bool fit_enough_terms(const Dataset *data, Ansatz *ansatz, Points points, Fit *fit) {
  if (!fit_with(data, *ansatz, points, NULL, fit))
    return false;
  for (Ansatz more = *ansatz; ++more.terms <= MOST_TERMS;) {
    Fit next;
    if (!fit_with(data, more, points, fit, &next))
      break;
    if (more.terms == FEWEST_TERMS + 1 ||
        next.chi2 < fit->chi2 - WORTH_A_TERM * (double)(more.terms - ansatz->terms))
      *fit = next, *ansatz = more;
  }
  return true;
}

// A poor fit's errors grow by the root of chi2/dof. Returns whether the points allowed every trial.
static bool add_systematics(const Dataset *data, Ansatz ansatz, Points points, Fit *fit) {
  bool is_complete = true;
  Ansatz others[] = {ansatz, ansatz, ansatz};
  others[0].omega = OTHER_OMEGA;
  others[1].has_b1 = true;
  others[2].terms++;
  double shifts[A0 + 1] = {0};
  for (size_t n = 0; n < COUNT_OF(others); n++) {
    Fit other;
    if (fit_with(data, others[n], points, fit, &other))
      for (size_t k = 0; k <= A0; k++)
        shifts[k] = fmax(shifts[k], fabs(other.parameters[k].value - fit->parameters[k].value));
    else
      is_complete = false;
  }
  const double excess = fit->p_value < 0.01 ? sqrt(fit->chi2 / (double)fit->dof - 1) : 0;
  for (size_t k = 0; k <= A0; k++) {
    Uncertain *parameter = &fit->parameters[k];
    parameter->systematic =
        hypot(hypot(parameter->systematic, shifts[k]), excess * uncertain_error(*parameter));
  }
  return is_complete;
}

static void collapse(const Fit *fit) {
  double p[MAX_PARAMETERS] = {0};
  for (size_t k = 0; k < fit->count; k++)
    p[k] = fit->parameters[k].value;
  for (Point *point = fit->points.items; point < fit->points.items + fit->points.count; point++) {
    const Ansatz *f = point->ansatz;
    point->scaled = scaled_control(point, p) * f->width * pow(f->largest, p[INVERSE_NU]);
    point->correction = correction(point, p);
  }
}

// Between points that far apart a polynomial can miss the curve, however good its chi2. This is
// over 1 there.
static double coarseness(const Scan *scan, Crossing rough) {
  const double most = scan_is_binder(scan) ? 0.2 : 1; // of its value, in one step
  return fabs(rough.slope * rough.step / rough.value) / most;
}

// Where the curve's shape is untested, the crossing may lie anywhere in the step, and the slopes
// that give nu may be off by a third. Where it scales poorly, it may lie anywhere on the steep
// part.
static void add_doubts(const Scan *scan, Ansatz ansatz, bool is_untested, bool scales_poorly,
                       Fit *fit) {
  const Crossing rough = ansatz.rough;
  Uncertain *place = &fit->parameters[PLACE], *inverse = &fit->parameters[INVERSE_NU];
  const double steepness = coarseness(scan, rough),
               off_middle = rough.place + ansatz.width * (place->value - 1) - rough.middle;
  const double in_step = hypot(rough.step / sqrt(12), steepness >= 1 ? off_middle : 0),
               doubt = hypot(is_untested ? in_step : 0, scales_poorly ? rough.step / steepness : 0);
  place->systematic = hypot(place->systematic, doubt / ansatz.width);
  if ((is_untested || scales_poorly) && ansatz.nu == 0)
    inverse->systematic = hypot(inverse->systematic, inverse->value / 6);
}

static const char *coarse_scan_advice(Context *ctx, const Scan *scan, Crossing rough, double place,
                                      double reach) {
  return context_format(ctx,
                        "crossing fit: the steps are too coarse for %s at the largest size; scan "
                        "the %s between %.4g and %.4g, in steps of %.1g",
                        SCAN_NAMES[scan->quantity], scan->control,
                        fmax(place - reach, scan->points.items->control - rough.step),
                        place + reach, rough.step / (4 * coarseness(scan, rough)));
}

// In these models nu is at most 1, or a little more with disorder.
static bool check_outcome(Context *ctx, const Scan *scan, const Fit *fit) {
  static const double LEAST_INVERSE_NU = 0.8;
  const Uncertain inverse = fit->parameters[INVERSE_NU];
  const char *name = SCAN_NAMES[scan->quantity];
  if (!(inverse.value > 0))
    return FAIL(ctx,
                "crossing fit: the curves of %s do not steepen with the size, so they show no "
                "critical point",
                name);
  if (uncertain_error(inverse) > 0 &&
      inverse.value + 2 * uncertain_error(inverse) < LEAST_INVERSE_NU)
    return FAIL(
        ctx,
        "crossing fit: the curves of %s steepen too slowly for a critical point; this may be a "
        "crossover with no transition, or a Kosterlitz-Thouless one, for xy-fit kt",
        name);
  if (fabs(fit->parameters[PLACE].value - 1) > 1)
    return FAIL(
        ctx, "crossing fit: the critical %s from %s would lie outside the points; widen the scan",
        scan->control, name);
  return true;
}

static bool fit_scan(const Analysis *a, const Scan *scan, Outcome *out) {
  const Dataset *data = a->data;
  Context *ctx = data->ctx;
  bool scales_poorly = false;
  Ansatz ansatz = {.omega = USUAL_OMEGA,
                   .nu = a->options.nu,
                   .terms = FEWEST_TERMS,
                   .largest = scan->points.items[scan->points.count - 1].size};
  if (!transition_check(ctx, scan, &scales_poorly) || !scan_find_crossing(ctx, scan, &ansatz.rough))
    return false;
  const Points points = near_crossing(ctx, scan, ansatz.rough);
  for (size_t k = 0; k < points.count; k++)
    ansatz.width = fmax(ansatz.width, fabs(points.items[k].control - ansatz.rough.place));
  Fit *fit = NEW(ctx, Fit, 1);
  if (!fit_enough_terms(data, &ansatz, points, fit))
    return false;
  collapse(fit);
  const bool is_complete = add_systematics(data, ansatz, points, fit),
             is_coarse = coarseness(scan, ansatz.rough) >= 1;
  if (!check_outcome(ctx, scan, fit))
    return is_coarse && FAIL(ctx, "%s",
                             coarse_scan_advice(ctx, scan, ansatz.rough, ansatz.rough.middle,
                                                ansatz.rough.step));
  if (!is_complete)
    context_remark(
        ctx,
        "%s has too few points near the crossing to try a further term, so the error covers a step",
        SCAN_NAMES[scan->quantity]);
  add_doubts(scan, ansatz, is_coarse || !is_complete, scales_poorly, fit);
  const Uncertain place = fit->parameters[PLACE], inverse = fit->parameters[INVERSE_NU];
  *out = (Outcome){
      fit,
      rescaled(data, ansatz.rough.place + ansatz.width * (place.value - 1), ansatz.width, place),
      rescaled(data, 1 / inverse.value, -1 / (inverse.value * inverse.value), inverse),
      fit->parameters[A0]};
  // Two errors reach over the whole step. The other quantities are only checks.
  if (is_coarse && !a->results.count)
    context_warn(ctx, "%s. The errors are widened for that",
                 coarse_scan_advice(ctx, scan, ansatz.rough, out->critical.value,
                                    2 * uncertain_error(out->critical)));
  return true;
}

static void add_outcome(Analysis *a, const Outcome *outcome, const char *suffix) {
  Context *ctx = a->data->ctx;
  const char *const names[] = {"critical", "nu", "at_crossing"};
  const Uncertain values[] = {outcome->critical, outcome->nu, outcome->value};
  for (size_t k = 0; k < COUNT_OF(names); k++)
    analysis_add(a, (Result){context_format(ctx, "%s%s", names[k], suffix), values[k], outcome->fit,
                             NULL, NAN});
}

// The first quantity that the tables have decides, and the others are checks.
// It adds no result if no table has the quantity, or another one is asked for.
static bool fit_quantity(Analysis *a, ScanQuantity quantity) {
  Scan scan;
  Outcome outcome;
  if (a->quantity && strcmp(a->quantity, SCAN_NAMES[quantity]) != 0)
    return true;
  if (!scan_read(a, quantity, &scan) || (scan.points.count && !fit_scan(a, &scan, &outcome)))
    return false;
  if (scan.points.count) {
    add_outcome(a, &outcome,
                a->results.count ? context_format(a->data->ctx, "_%s", SCAN_NAMES[quantity]) : "");
    a->control = a->control ? a->control : scan.control;
  }
  return true;
}

// binder3 is the flatter curve, and may serve where the steps are too coarse for binder_order.
static bool fit_axial(Analysis *a) {
  Context *ctx = a->data->ctx;
  const char *cause =
      fit_quantity(a, SCAN_BINDER_ORDER) ? NULL : context_format(ctx, "%s", ctx->error);
  if (a->results.count)
    return true;
  const bool ok = fit_quantity(a, SCAN_BINDER3);
  if (cause && a->results.count)
    context_remark(ctx, "%s. The result is that of binder3", cause);
  return cause && !a->results.count ? FAIL(ctx, "%s", cause) : ok;
}

// The order of S^3 has a transition of its own, and is never fitted beside that in the plane.
static bool fit_crossing(Analysis *a) {
  static const ScanQuantity IN_THE_PLANE[] = {SCAN_WINDING, SCAN_BINDER, SCAN_LENGTH};
  Context *ctx = a->data->ctx;
  a->data->skips_zeros = true;
  const char *of_s3 = fit_axial(a) ? NULL : context_format(ctx, "%s", ctx->error);
  if (a->results.count || (of_s3 && a->quantity))
    return !of_s3;
  for (size_t k = 0; k < COUNT_OF(IN_THE_PLANE); k++) {
    if (fit_quantity(a, IN_THE_PLANE[k]))
      continue;
    if (!a->results.count)
      return of_s3 && strcmp(of_s3, ctx->error) != 0 &&
             FAIL(ctx, "%s. And in the plane: %s", of_s3, ctx->error);
    context_remark(ctx, "no rows for a further quantity: %s", ctx->error);
  }
  if (of_s3 && a->results.count)
    context_remark(ctx, "%s. The result is that of the order in the plane", of_s3);
  return a->results.count ||
         (of_s3 ? FAIL(ctx, "%s", of_s3)
                : FAIL(ctx, "crossing fit: no table has %s, with its error",
                       a->quantity
                           ? a->quantity
                           : "winding_x2, binder, binder_order, binder3 or correlation_length"));
}

const FitModel CROSSING_MODEL = {
    "crossing",
    "a critical temperature or coupling, by finite-size scaling",
    "critical, nu, at_crossing",
    "size; beta, temperature, coupling, delta, field, field3 or single_ion; winding_x2, binder, "
    "binder_order, binder3 or correlation_length",
    "  Finds the critical value of the control, which is the one parameter that varies\n"
    "  at a size. It needs three sizes. It fits a polynomial in\n"
    "  x = (control - critical) L^(1/nu), and a correction in L^-0.8. The systematic\n"
    "  error is the largest shift with L^-2, with a correction to the slope, or with one\n"
    "  more term. --nu holds the exponent.\n"
    "\n"
    "  binder_order, or else binder3, decides if the tables have it and its curves cross: that is\n"
    "  where S3 orders. Otherwise the mean of the windings does, else binder, else\n"
    "  correlation_length/L; the others' rows end in their names. Curves that do not\n"
    "  cross are refused, with advice. --residuals adds the control, x as `scaled`, and\n"
    "  the correction.\n"
    "\n"
    "  There must be a continuous transition: at T > 0 in three dimensions, and for S3\n"
    "  also in two; or at T = 0 with beta in proportion to L, and in a field3 to L^2.\n"
    "  The plane in two dimensions at T > 0 is for the model kt. Near delta 1 the\n"
    "  boxes must be all even, or all odd. If the largest size's value changes by more\n"
    "  than itself in one step (binder by a fifth), the error covers the whole step. From\n"
    "  the upper critical dimension on, it covers the whole steep part of that size's curve.\n",
    "  for size in 4 6 8; do for t in 0.92 0.95 0.98; do\n"
    "    xy-sim --lattice cubic --delta 1 --size $size --temperature $t --sweeps 2e4 | xy-obs\n"
    "  done; done | xy-fit crossing\n",
    fit_crossing,
    ASSUME_NO_FIELD | ASSUME_ONE_SHAPE | ASSUME_CONTINUOUS_TIME,
    NO_INPUTS,
    "min-size of nu",
    .is_scan = true,
    .quantities = SCAN_NAMES,
    .needs = {.sizes = 3}};
