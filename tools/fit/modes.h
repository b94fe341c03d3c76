// Many numbers whose errors come from many sources can mostly be told by a few independent modes.
#ifndef XY_MODES_H
#define XY_MODES_H

#include "base/context.h"

#include <gsl/gsl_matrix.h>

// `shifts` has a row for each number and a column for each source, and is used up. The result has a
// column for each mode, and at least one. They hold all but `tolerance` of each number's variance,
// unless that takes more than `most` of them.
gsl_matrix_view modes_of(Context *ctx, gsl_matrix *shifts, double tolerance, size_t most);

#endif
