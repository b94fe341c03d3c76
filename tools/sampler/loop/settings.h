// What a new run leaves to the loops: its unit of length, its cut, and the size of its redraws.
#ifndef XY_SETTINGS_H
#define XY_SETTINGS_H

#include "sampler/sampler_type.h"

// Chooses `sampler`, `ticks`, `cut` and what is open of `redraws`: for histograms, or for the
// estimators if few graphs are listed.
bool settings_complete(Context *ctx, Trials trials, Run *run);

#endif
