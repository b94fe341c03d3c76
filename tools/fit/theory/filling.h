// The limit of m3 in large boxes.
#ifndef XY_FILLING_H
#define XY_FILLING_H

#include "fit/analysis.h"

// Adds m3 and its term in epsilon^3, for the dataset's present constants; or nothing, if fewer than
// three runs have m3.
bool fit_filling(Analysis *analysis);

#endif
