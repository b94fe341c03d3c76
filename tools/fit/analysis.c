#include "fit/analysis.h"

#include <math.h>
#include <string.h>

InputName model_first_input(const FitModel *model) {
  static const InputName FIRST[] = {[NO_INPUTS] = INPUT_COUNT,
                                    [UNUSED_INPUTS] = INPUT_COUNT,
                                    [INPUT_C] = VELOCITY,
                                    [INPUTS_RHO_AND_C] = STIFFNESS,
                                    [INPUTS_M_RHO_AND_C] = MAGNETIZATION};
  return FIRST[model->inputs];
}

Premises analysis_premises(const Analysis *a) {
  return (Premises){a->model->name, a->model->assumes, a->options.min_size};
}

bool analysis_points(Analysis *a, const char *quantity, bool optional, Points *out) {
  return dataset_points(a->data, quantity, optional, out) &&
         assumptions_check_points(a->data, analysis_premises(a), *out);
}

bool analysis_placed_points(Analysis *a, const char *quantity, Points *out) {
  return analysis_points(a, quantity, false, out) && dataset_place(a->data, *out);
}

void points_doubt_shapes(const Dataset *data, Points placed) {
  static const double NATURAL_SIZE = 5e-3;
  const Point *largest = NULL;
  for (const Point *point = placed.items; point < placed.items + placed.count; point++)
    if (strcmp(point->quantity, "phi1") != 0 && (!largest || point->size > largest->size))
      largest = point;
  for (Point *point = placed.items; largest && point < placed.items + placed.count; point++)
    if (strcmp(point->quantity, "phi1") != 0 &&
        geometries_differ_in_shape(point->geometry, largest->geometry)) {
      point_doubt(point,
                  NATURAL_SIZE * pow(eft_natural_epsilon(point->geometry, data->constants), 3));
      context_remark(
          data->ctx,
          "the boxes differ in shape, and the errors cover what that does to the higher terms");
    }
}

void analysis_add(Analysis *a, Result result) {
  const Fit *fit = result.fit;
  // A crossing widens its own errors, and a test of the theory has its chi2 for its result.
  if (fit_is_poor(fit) && fit->count && !a->model->is_scan)
    result.measured.systematic =
        hypot(result.measured.systematic,
              uncertain_error(result.measured) * sqrt(fit->chi2 / (double)fit->dof - 1));
  if (fit_is_poor(fit) && isnan(result.psi)) // the potential lists its own
    context_warn(a->data->ctx, "the %s fit is poor: chi2 = %.1f for %zu degrees of freedom",
                 fit->name, fit->chi2, fit->dof);
  if (uncertainty_is_bound(result.measured.uncertainty))
    context_remark(a->data->ctx, "the error of %s " BOUND_REMARK, result.name);
  RESIZE(a->data->ctx, a->results.items, a->results.count + 1);
  a->results.items[a->results.count++] = result;
}

bool analysis_fit(Analysis *a, const Formula *formula, Points points) {
  Fit *fit = NEW(a->data->ctx, Fit, 1);
  if (!least_squares(a->data, formula, points, fit))
    return false;
  for (size_t k = 0; k < fit->count; k++)
    analysis_add(a, (Result){formula->names[k], fit->parameters[k], fit, NULL, NAN});
  return true;
}
