// What redraws can gain on a system, from a few sweeps with a seed of their own: so all chains of
// a run choose alike, and on every machine.
#ifndef XY_REDRAW_TRIAL_H
#define XY_REDRAW_TRIAL_H

#include "system/graph.h"

typedef struct {
  double long_share; // the chance that two points lie on one loop
  double left;       // of a sweep's variance of it, after redraws with so many marks
} RedrawTrial;

// Below this share of long loops, redraws are not even tried.
static const double FEW_LONG_LOOPS = 0.01;

bool redraw_trial_run(Context *ctx, const System *system, uint64_t marks, RedrawTrial *out);

#endif
