#include "fit/models.h"

#include "table/cells.h"

#include <string.h>

// Each stands at the end of the file that has its fit.
extern const FitModel MEAN_MODEL, VARIANCE_MODEL, MOMENTS_MODEL, FIELD_MODEL, POTENTIAL_MODEL,
    VELOCITY_MODEL, SUSCEPTIBILITY_MODEL, CONSTANTS_MODEL, TROTTER_MODEL, GLOBAL_MODEL,
    SKEWNESS_MODEL, KT_MODEL, CROSSING_MODEL, THEORY_MODEL, U1_MODEL, ENERGY_MODEL, GAP_MODEL,
    FORMULA_MODEL, THERMAL_MODEL, CHAIN_MODEL;

// The help lists them in this order: the general fits first, and then the paper's.
const FitModel *const FIT_MODELS[] = {&FORMULA_MODEL,   &THERMAL_MODEL,   &GAP_MODEL,
                                      &CROSSING_MODEL,  &KT_MODEL,        &GLOBAL_MODEL,
                                      &ENERGY_MODEL,    &CHAIN_MODEL,     &MEAN_MODEL,
                                      &VARIANCE_MODEL,  &MOMENTS_MODEL,   &SKEWNESS_MODEL,
                                      &FIELD_MODEL,     &POTENTIAL_MODEL, &U1_MODEL,
                                      &THEORY_MODEL,    &VELOCITY_MODEL,  &SUSCEPTIBILITY_MODEL,
                                      &CONSTANTS_MODEL, &TROTTER_MODEL,   NULL};

const FitModel *fit_model_named(const char *name) {
  const FitModel *const *model = FIT_MODELS;
  while (*model && strcmp((*model)->name, name) != 0)
    model++;
  return *model;
}

const char *const *fit_model_names(Context *ctx) {
  const char **names = NEW(ctx, const char *, COUNT_OF(FIT_MODELS));
  for (size_t k = 0; FIT_MODELS[k]; k++)
    names[k] = FIT_MODELS[k]->name;
  return names;
}

static bool lists(const FitModel *model, const char *option) {
  return model->options && name_is_among(option, model->options);
}

bool fit_model_takes(const FitModel *model, const char *option) {
  bool is_special = false;
  for (const FitModel *const *other = FIT_MODELS; *other; other++)
    is_special |= lists(*other, option);
  return !is_special || lists(model, option);
}

const char *fit_models_taking(Context *ctx, const char *option) {
  Text names = text_new(ctx);
  for (const FitModel *const *model = FIT_MODELS; *model; model++)
    if (lists(*model, option))
      text_printf(&names, "%s%s", names.size ? ", " : "", (*model)->name);
  return names.data;
}
