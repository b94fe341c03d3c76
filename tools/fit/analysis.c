#include "fit/analysis.h"

#include <math.h>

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

void analysis_warn_of_shapes(const Analysis *a, Points placed, const char *what) {
  placed = points_from_size(placed, a->options.min_size);
  for (const Point *point = placed.items; point < placed.items + placed.count; point++)
    if (geometries_differ_in_shape(point->geometry, placed.items->geometry))
      context_warn(a->data->ctx, "the boxes differ in shape, which %s depends on", what);
}

void analysis_add(Analysis *a, Result result) {
  if (fit_is_poor(result.fit) && isnan(result.psi)) // the potential lists its own
    context_warn(a->data->ctx, "the %s fit is poor: chi2 = %.1f for %zu degrees of freedom",
                 result.fit->name, result.fit->chi2, result.fit->dof);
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
