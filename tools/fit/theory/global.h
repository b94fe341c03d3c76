// The global fit as a source of M, rho and c for the other fits.
#ifndef XY_GLOBAL_H
#define XY_GLOBAL_H

#include "fit/dataset.h"

// Gives M, rho and c the errors and correlations of the global fit to the same tables. Those that
// are `given` keep their values, which must be that fit's.
bool take_global_inputs(Dataset *data, const bool given[INPUT_COUNT]);

#endif
