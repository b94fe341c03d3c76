// M, rho and c from the windings and the susceptibilities, as the paper's inputs were found.
#include "fit/analysis.h"

#include "fit/windings.h"

#include <math.h>
#include <string.h>

// ln(<Wt^2>/<Ws^2>) is a straight line in ln beta, which crosses 0 at beta = L/c.
static double winding_ratio(const Point *point, const double *constants, const double *parameters) {
  (void)constants;
  return parameters[1] * log(point->size / (point->beta * parameters[0]));
}

// Three components wind alike in space and time only where the box has that symmetry.
static bool check_square(Context *ctx, const Point *x, const Point *y) {
  static const double MOST = 0.3;
  const double noise =
      hypot(uncertain_error(x->y) / x->y.value, uncertain_error(y->y) / y->y.value);
  return fabs(log(y->y.value / x->y.value)) < MOST + 4 * noise ||
         TABLE_FAIL(ctx, x->table, x->line,
                    "with three components the velocity needs a box that winds alike along x and "
                    "y; take %.2g times the cells along y, or xy-fit global",
                    sqrt(y->y.value / x->y.value));
}

// Turns the point of <Wt^2> into one of its logarithmic ratio to the spatial windings.
static bool take_ratio(const Dataset *data, const Point *x, const Point *y, Point *t) {
  Context *ctx = data->ctx;
  const bool is_planar = data->magnet.components == 2;
  if (!(t->beta > 0 && x->y.value > 0 && y->y.value > 0 && t->y.value > 0))
    return TABLE_FAIL(ctx, t->table, t->line, "needs beta and positive winding numbers");
  if (!is_planar && !check_square(ctx, x, y))
    return false;
  Uncertain k[] = {x->y, y->y, t->y};
  for (size_t axis = 0; is_planar && axis < COUNT_OF(k); axis++)
    k[axis] = winding_width(ctx, k[axis]);
  const double shape = t->box.lengths[0] / t->box.lengths[1];
  const double space = k[0].value + k[1].value, time = k[2].value;
  t->quantity = "log_winding_ratio";
  t->y = (Uncertain){log((shape + 1 / shape) * time / space)};
  uncertain_add_errors(data->ctx, &t->y, 1 / time, k[2]);
  uncertain_add_errors(data->ctx, &t->y, -1 / space, k[0]);
  uncertain_add_errors(data->ctx, &t->y, -1 / space, k[1]);
  return true;
}

// With two components the line has the slope 2, and so holds far from its zero.
static bool check_nearly_cubic(const Dataset *data, Points ratios) {
  static const double NEAR = 0.1;
  double least = INFINITY, most = -INFINITY;
  for (const Point *point = ratios.items; point < ratios.items + ratios.count; point++)
    least = fmin(least, point->y.value), most = fmax(most, point->y.value);
  return data->magnet.components == 2 || (least <= NEAR && most >= -NEAR) ||
         FAIL(data->ctx,
              "velocity fit: no box is nearly cubic, and three components allow no extrapolation; "
              "add runs with "
              "beta/L near %.3g",
              1 / data->constants[VELOCITY]);
}

// The result replaces the c that was given.
static bool fit_velocity(Analysis *a) {
  Dataset *data = a->data;
  Points x, y, t;
  if (!analysis_points(a, "winding_x2", false, &x) ||
      !analysis_points(a, "winding_y2", false, &y) || !analysis_points(a, "winding_t2", false, &t))
    return false;
  if (x.count != t.count || y.count != t.count)
    return FAIL(data->ctx, "each run needs all of winding_x2, winding_y2 and winding_t2");
  for (size_t k = 0; k < t.count; k++)
    if (!take_ratio(data, &x.items[k], &y.items[k], &t.items[k]))
      return false;
  const double guess = t.items->size / t.items->beta * exp(-t.items->y.value / 2);
  if (!analysis_fit(
          a, &(Formula){"velocity", winding_ratio, 2, {"velocity", "winding_exponent"}, {guess, 2}},
          t))
    return false;
  data->input[VELOCITY] = a->results.items[a->results.count - 2].measured;
  data->constants[VELOCITY] = data->input[VELOCITY].value;
  return check_nearly_cubic(data, t);
}

// For three components the formula of chi3 ends at the order epsilon. The global fit finds 0.02 to
// 0.03 for the next coefficient.
static const double CHI3_E2_SIZE = 0.05;

static double susceptibility(const Point *point, const double *constants,
                             const double *parameters) {
  const double fitted[INPUT_COUNT] = {parameters[0], parameters[1], constants[VELOCITY]};
  return (strcmp(point->quantity, "chi1") ? eft_chi3 : eft_chi1)(point->geometry, fitted);
}

static bool fit_susceptibility(Analysis *a) {
  Points points, chi3;
  Dataset *data = a->data;
  if (!analysis_points(a, "chi1", false, &points) || !analysis_points(a, "chi3", false, &chi3))
    return false;
  // Start from the leading order, not from the paper's values.
  const Point first = *points.items;
  const double n = data->magnet.components, c = data->constants[VELOCITY];
  const double volume = first.box.sites * (first.beta > 0 ? first.beta : first.size / c);
  const double magnetization = sqrt(n * first.y.value / volume),
               stiffness = n / 2 * chi3.items->y.value * c * c * first.box.sites /
                           (first.size * first.size);
  data->constants[STIFFNESS] = stiffness; // for the check of the regime
  for (size_t k = 0; k < chi3.count; k++)
    points_push(data->ctx, &points, chi3.items[k]);
  if (!dataset_place(data, points))
    return false;
  for (Point *point = points.items + points.count - chi3.count;
       n == 3 && point < points.items + points.count; point++) {
    const double epsilon = eft_natural_epsilon(point->geometry, data->constants);
    point_omit(data, point, &(double){CHI3_E2_SIZE * point->y.value * pow(epsilon, 2)}, 1);
  }
  const size_t earlier = a->results.count;
  if (!analysis_fit(a,
                    &(Formula){"susceptibility",
                               susceptibility,
                               2,
                               {"magnetization", "stiffness"},
                               {magnetization, stiffness}},
                    points))
    return false;
  for (Result *result = a->results.items + earlier; result < a->results.items + a->results.count;
       result++)
    result->measured = dataset_omitted_as_systematic(a->data, result->measured);
  return true;
}

static bool fit_constants(Analysis *a) {
  return fit_velocity(a) && fit_susceptibility(a);
}

const FitModel VELOCITY_MODEL = {
    "velocity",
    "c from the box in which space and time wind alike",
    "velocity, winding_exponent",
    "size beta winding_x2 winding_y2 winding_t2",
    "  The logarithm of <Wt^2> over the spatial <W^2> is fitted by a line in ln(beta/L).\n"
    "  It passes 0 where the box is cubic, at beta = L/c. With three components\n"
    "  the box must wind alike along x and y.\n",
    "  for beta in 9 10.5 12; do\n"
    "    xy-sim --size 12 --beta $beta --sweeps 1e4 --redraws auto | xy-obs\n"
    "  done | xy-fit velocity\n",
    fit_velocity,
    ASSUME_THEORY | ASSUME_TWO_DIMENSIONS | ASSUME_NO_FIELD,
    UNUSED_INPUTS,
    .needs = {"winding_t2", .runs = 3, .aspects = 2}};

const FitModel SUSCEPTIBILITY_MODEL = {
    "susceptibility",
    "M and rho from chi1 and chi3, for a given c",
    "magnetization, stiffness",
    "size beta chi1 chi3",
    "  Fits the theory's formulas for both, which hold to order epsilon^2. For three\n"
    "  components chi3 lacks that order, and its natural size is the systematic error.\n",
    "  for beta in 9 10.5 12; do\n"
    "    xy-sim --size 12 --beta $beta --sweeps 1e4 --redraws auto | xy-obs\n"
    "  done | xy-fit susceptibility\n",
    fit_susceptibility,
    ASSUME_THEORY | ASSUME_TWO_DIMENSIONS | ASSUME_NO_FIELD,
    INPUT_C,
    .needs = {"chi1", .runs = 2}};

const FitModel CONSTANTS_MODEL = {
    "constants",
    "velocity, and then susceptibility with that c",
    "velocity, winding_exponent, magnetization, stiffness",
    "size beta winding_x2 winding_y2 winding_t2 chi1 chi3",
    "  Makes the fits of the models velocity and susceptibility; see their --help. The\n"
    "  model global is sharper, and allows for higher terms.\n",
    "  for beta in 9 10.5 12; do\n"
    "    xy-sim --size 12 --beta $beta --sweeps 1e4 --redraws auto | xy-obs\n"
    "  done | xy-fit constants\n",
    fit_constants,
    ASSUME_THEORY | ASSUME_TWO_DIMENSIONS | ASSUME_NO_FIELD,
    UNUSED_INPUTS,
    .needs = {"winding_t2", .runs = 3, .aspects = 2}};
