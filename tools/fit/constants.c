// M, rho and c from the windings and the susceptibilities, as the paper's inputs were found.
#include "fit/analysis.h"

#include "fit/regime.h"

#include <math.h>
#include <string.h>

// ln(<Wt^2>/<Ws^2>) is a straight line in ln beta, which crosses 0 at beta = L/c.
static double winding_ratio(const Point *point, const double *constants, const double *parameters) {
  (void)constants;
  return parameters[1] * log(point->size / (point->beta * parameters[0]));
}

// The result replaces the c that was given.
static bool fit_velocity(Analysis *a) {
  Dataset *data = a->data;
  Points x, y, t;
  if (!regime_needs_plane(data, "velocity") || !dataset_points(data, "winding_x2", false, &x) ||
      !dataset_points(data, "winding_y2", false, &y) ||
      !dataset_points(data, "winding_t2", false, &t))
    return false;
  if (x.count != t.count || y.count != t.count)
    return FAIL(data->ctx, "each run needs all of winding_x2, winding_y2 and winding_t2");
  for (size_t k = 0; k < t.count; k++) {
    Point *point = &t.items[k];
    const double space = x.items[k].y.value + y.items[k].y.value, time = point->y.value;
    if (!dataset_check_theory(data, point))
      return false;
    if (!(point->beta > 0 && space > 0 && time > 0))
      return TABLE_FAIL(data->ctx, point->table, point->line,
                        "needs beta and positive winding numbers");
    const double shape = point->specimen.lengths[0] / point->specimen.lengths[1];
    Measured ratio =
        measured_new(data->ctx, data->sources, log((shape + 1 / shape) * time / space));
    measured_add_errors(&ratio, 1 / time, point->y);
    measured_add_errors(&ratio, -1 / space, x.items[k].y);
    measured_add_errors(&ratio, -1 / space, y.items[k].y);
    point->quantity = "log_winding_ratio";
    point->y = ratio;
  }
  const double guess = t.items->size / t.items->beta * exp(-t.items->y.value / 2);
  if (!analysis_fit(
          a, &(Formula){"velocity", winding_ratio, 2, {"velocity", "winding_exponent"}, {guess, 2}},
          t))
    return false;
  data->input[VELOCITY] = a->results.items[a->results.count - 2].measured;
  data->constants[VELOCITY] = data->input[VELOCITY].value;
  return true;
}

static double susceptibility(const Point *point, const double *constants,
                             const double *parameters) {
  const double fitted[INPUT_COUNT] = {parameters[0], parameters[1], constants[VELOCITY]};
  return (strcmp(point->quantity, "chi1") ? eft_chi3 : eft_chi1)(point->geometry, fitted);
}

static bool fit_susceptibility(Analysis *a) {
  Points points, chi3;
  Dataset *data = a->data;
  if (!regime_needs_plane(data, "susceptibility") ||
      !dataset_points(data, "chi1", false, &points) || !dataset_points(data, "chi3", false, &chi3))
    return false;
  if (!regime_check_order(data, points))
    return false;
  // Start from the leading order, not from the paper's values.
  const Point first = *points.items;
  const double n = data->coupling.components, c = data->constants[VELOCITY];
  const double volume = first.specimen.sites * (first.beta > 0 ? first.beta : first.size / c);
  const double magnetization = sqrt(n * first.y.value / volume),
               stiffness = n / 2 * chi3.items->y.value * c * c * first.specimen.sites /
                           (first.size * first.size);
  data->constants[STIFFNESS] = stiffness; // for the check of the regime
  for (size_t k = 0; k < chi3.count; k++)
    points_push(data->ctx, &points, chi3.items[k]);
  if (!dataset_place(data, points))
    return false;
  if (n == 3)
    context_warn(data->ctx,
                 "for three components chi3 lacks its term in epsilon^2, which biases rho; "
                 "xy-fit global fits that term");
  return analysis_fit(a,
                      &(Formula){"susceptibility",
                                 susceptibility,
                                 2,
                                 {"magnetization", "stiffness"},
                                 {magnetization, stiffness}},
                      points);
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
    "  It passes 0 where the box is cubic, at beta = L/c.\n",
    "  for beta in 9 10.5 12; do\n"
    "    xy-sim --size 12 --beta $beta --sweeps 1e4 --redraws auto | xy-obs --samples\n"
    "  done | xy-fit velocity\n",
    fit_velocity,
    UNUSED_INPUTS};

const FitModel SUSCEPTIBILITY_MODEL = {
    "susceptibility",
    "M and rho from chi1 and chi3, for a given c",
    "magnetization, stiffness",
    "size beta chi1 chi3",
    "  Fits the theory's formulas for both, which hold to order epsilon^2.\n",
    "  for beta in 9 10.5 12; do\n"
    "    xy-sim --size 12 --beta $beta --sweeps 1e4 --redraws auto | xy-obs --samples\n"
    "  done | xy-fit susceptibility\n",
    fit_susceptibility,
    INPUT_C};

const FitModel CONSTANTS_MODEL = {
    "constants",
    "velocity, and then susceptibility with that c",
    "velocity, winding_exponent, magnetization, stiffness",
    "size beta winding_x2 winding_y2 winding_t2 chi1 chi3",
    "  Makes the fits of the models velocity and susceptibility; see their --help. The\n"
    "  model global is sharper, and allows for higher terms.\n",
    "  for beta in 9 10.5 12; do\n"
    "    xy-sim --size 12 --beta $beta --sweeps 1e4 --redraws auto | xy-obs --samples\n"
    "  done | xy-fit constants\n",
    fit_constants,
    UNUSED_INPUTS};
