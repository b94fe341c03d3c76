// What the paper's analyses do that depends on how many runs of which roles there are.
#ifndef XY_CHOICES_H
#define XY_CHOICES_H

#include "study/runs.h"

// Whose M, rho and c they take; by default ours if the global fit is possible.
typedef enum { INPUTS_PAPER, INPUTS_OURS, INPUTS_DEFAULT } InputsChoice;

// Appends make's variables for that, as plan_for_make does: INPUTS_FIT, HAS_FIVE_SIZES,
// HAS_STRONG_FIELDS, and the parts of the roles global and reweight.
bool choices_describe(Context *ctx, RunList list, InputsChoice inputs, Text *out);

#endif
