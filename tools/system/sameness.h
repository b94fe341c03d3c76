// When two systems are the same.
#ifndef XY_SAMENESS_H
#define XY_SAMENESS_H

#include "system/system.h"

bool systems_equal(const System *a, const System *b);

typedef struct {
  const char *name, *values[2];
} Difference;

// The first thing in which two systems differ; without a name if they are equal.
Difference system_difference(Context *ctx, const System *a, const System *b);

#endif
