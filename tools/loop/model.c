#include "loop/model.h"

static const double MIN_BETA = 1e-9;
static const double MAX_VOLUME = 2.5e8; // event counts and loop lengths fit their words
static const double MAX_SOURCE = 1e7;   // sites and ghosts are numbered in 24 bits
static const double MAX_TIME_STEP = 16; // beyond it crosses die out and the chain freezes

bool model_check(Context *ctx, const Model *model) {
  if (model->size < 2 || model->size > MAX_SIZE)
    return FAIL(ctx, "size %u is outside the limits 2 to %d", model->size, MAX_SIZE);
  if (!(model->beta >= MIN_BETA))
    return FAIL(ctx, "beta must be positive, and at least %g", MIN_BETA);
  if (!(model->field >= 0))
    return FAIL(ctx, "field is a magnitude and cannot be negative");
  if (!(model_volume(model) <= MAX_VOLUME))
    return FAIL(ctx, "beta * size^2 = %g is above the limit of %g", model_volume(model),
                MAX_VOLUME);
  if (!(model_source(model) <= MAX_SOURCE))
    return FAIL(ctx, "field * beta * size^2 = %g is above the limit of %g", model_source(model),
                MAX_SOURCE);
  if (!(model->delta >= -1 && model->delta <= 1))
    return FAIL(ctx, "delta %g is outside -1 to 1, where a loop's %s would have a negative weight",
                model->delta, model->delta > 0 ? "crosses" : "bars");
  if (model->slices && model->delta != 0)
    return FAIL(ctx, "--slices is the paper's discrete time, and works only with delta 0");
  if (model->slices > MAX_SLICES)
    return FAIL(ctx, "slices %u is above the limit of %d", model->slices, MAX_SLICES);
  if (model->slices && model->size % 2)
    return FAIL(ctx, "--slices needs an even size, and size %u is odd", model->size);
  if (model->slices && model->beta / model->slices > MAX_TIME_STEP)
    return FAIL(ctx, "beta/slices = %g is above the limit of %g; use more --slices",
                model->beta / model->slices, MAX_TIME_STEP);
  return true;
}

const char *model_describe(Context *ctx, const Model *model) {
  return context_format(ctx, "size %u, beta %g%s%s%s", model->size, model->beta,
                        model->delta != 0 ? context_format(ctx, ", delta %g", model->delta) : "",
                        model->field > 0 ? context_format(ctx, ", field %g", model->field) : "",
                        model->slices ? context_format(ctx, ", %u slices", model->slices) : "");
}
