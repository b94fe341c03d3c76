// Compares the copies of a run of directed loops. They start from different states, so if worms
// stick in those, the copies differ by more than their errors.
#ifndef XY_COPIES_H
#define XY_COPIES_H

#include "stats/bins.h"
#include "stream/directed_columns.h"

// `bins` starts from zero.
void copies_add(Context *ctx, Bins *bins, const System *system,
                const double fields[DIRECTED_COLUMNS]);
// 1 if they agree. Otherwise it warns, and returns how many times their errors they scatter, which
// may be infinite.
double copies_compare(Context *ctx, const Bins *bins, const System *system);

#endif
