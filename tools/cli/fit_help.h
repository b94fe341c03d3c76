// The help of xy-fit's models, from their list.
#ifndef XY_FIT_HELP_H
#define XY_FIT_HELP_H

#include "cli/options.h"

// Writes a line for each model.
void fit_help_list_models(Text *text);
// Writes the name and the sentence of each assumption that a model may make.
void fit_help_list_assumptions(Text *text);
// Makes a page for each model, with those of xy-fit's options that it takes. The last has no name.
const Tool *fit_help_of_models(Context *ctx, const Option *options);

#endif
