#include "fit/request.h"

#include "fit/theory/global.h"

#include <math.h>

static bool start(Context *ctx, const FitRequest *r, Analysis *out) {
  *out = (Analysis){r->model, NEW(ctx, Dataset, 1), r->options, .quantity = r->quantity};
  return dataset_new(ctx, r->tables, r->magnet, &r->inputs, out->data);
}

static bool finish(const FitRequest *r, Analysis *a) {
  return (!r->global_given || take_global_inputs(a->data, r->global_given)) && r->model->fit(a);
}

// The fit is made again with the stretch of one axis moved by its error, and each result's shift
// joins its systematic error.
static bool add_stretch_error(Context *ctx, const FitRequest *request, uint32_t axis, Analysis *a) {
  static const bool NONE_GIVEN[INPUT_COUNT] = {false};
  Context own = {.out_of_memory = ctx->out_of_memory};
  FitRequest again = *request;
  again.global_given = request->global_given ? NONE_GIVEN : NULL;
  Analysis moved;
  bool ok = start(&own, &again, &moved);
  if (ok) {
    moved.data->stretch = a->data->stretch;
    moved.data->stretch.log_ratio[axis] += a->data->stretch.error[axis];
    moved.data->is_variant = true;
    ok = finish(&again, &moved);
  }
  ok = ok || FAIL(ctx, "within the error of the anisotropy: %s", own.error);
  for (size_t k = 0; ok && k < size_min(a->results.count, moved.results.count); k++) {
    Uncertain *result = &a->results.items[k].measured;
    result->systematic =
        hypot(result->systematic, moved.results.items[k].measured.value - result->value);
  }
  context_release(&own);
  return ok;
}

bool fit_request_run(Context *ctx, const FitRequest *request, Analysis *out) {
  if (!start(ctx, request, out) || !assumptions_check_data(out->data, analysis_premises(out)) ||
      !finish(request, out))
    return false;
  for (uint32_t axis = 1; axis < out->data->stretch.axes; axis++)
    if (!add_stretch_error(ctx, request, axis, out))
      return false;
  return true;
}
