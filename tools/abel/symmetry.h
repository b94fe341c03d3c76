// Whether a projection is even about x = 0, as the transforms assume.
#ifndef XY_SYMMETRY_H
#define XY_SYMMETRY_H

#include "abel/entries.h"

typedef struct {
  double lopsided;  // the difference of the two sides over their sum; 0 if there is only one
  bool significant; // beyond the errors, and enough to matter
  double axis;      // where the curve is even instead, if that is clearly not at 0; else NaN
} Symmetry;

Symmetry symmetry_of(const Entries *entries);

#endif
