// The lists of runs that analyses choose from, as make's variables.
#ifndef XY_RUN_KINDS_H
#define XY_RUN_KINDS_H

#include "study/runs.h"

// RUNS and its kinds; and for each role runs.ROLE, runs.ROLE.KIND and varied.ROLE.
void kinds_describe(Context *ctx, RunList list, Text *out);

#endif
