// The list of fit models. xy-fit's subcommands, their help and its man page are made from it.
#ifndef XY_MODELS_H
#define XY_MODELS_H

#include "fit/analysis.h"

extern const FitModel *const FIT_MODELS[]; // ends with NULL

// NULL if there is none of that name.
const FitModel *fit_model_named(const char *name);
// The models' names in their order, and then NULL.
const char *const *fit_model_names(Context *ctx);

// An option that no model lists belongs to all.
bool fit_model_takes(const FitModel *model, const char *option);
// The names of those that list it, for a message; empty for none.
const char *fit_models_taking(Context *ctx, const char *option);

#endif
