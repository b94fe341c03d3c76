// Looks for the least chi2 of a formula among all its valleys.
//
// Starts of many sizes find the broad ones. The valley of a frequency, or of the place of a peak,
// can be as narrow as the data resolve, so such a parameter is also scanned through all that they
// do.
#ifndef XY_SEARCH_H
#define XY_SEARCH_H

#include "fit/formula/equation.h"
#include "fit/minimize.h"

typedef struct {
  Minimum *items; // where each descent has ended; they have only parameters and chi2
  size_t count;
} Trials;

// Of the equation at those points. Fails, and names a row or asks for a start, where it cannot tell
// which valley is the lowest.
bool search_minimum(Context *ctx, Equation *equation, Points points, const Squares *squares,
                    Minimum *best, Trials *trials);

// Raises each parameter's factor on its error until it covers the trials that are about as good,
// with another curve. Those with the same curve, as with an alias or another sign, get a remark.
void trials_cover_rivals(Context *ctx, const Squares *squares, const Minimum *best, Trials trials,
                         double *factors);

#endif
