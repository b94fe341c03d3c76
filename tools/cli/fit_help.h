// The help of xy-fit's models, from their list.
#ifndef XY_FIT_HELP_H
#define XY_FIT_HELP_H

#include "cli/options.h"

// A line for each.
void fit_help_list_models(Text *text);
// A page for each, with those of xy-fit's options that it takes. The last has no name.
const Tool *fit_help_of_models(Context *ctx, const Option *options);

#endif
