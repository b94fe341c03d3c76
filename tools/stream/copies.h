// Compares the copies of a run of directed loops. They start from different states, so if worms
// stick in those, the copies differ by more than their errors.
#ifndef XY_COPIES_H
#define XY_COPIES_H

#include "stats/bins.h"
#include "stream/sweep.h"

// What the copies are compared in. The last is the square of the order.
typedef enum { COPY_ENERGY, COPY_MAGNETIZATION, COPY_ORDER, COPY_QUANTITIES } CopyQuantity;

// `bins` starts from zero.
void copies_add(Context *ctx, Bins *bins, const System *system, const Sweep *sweep);
// Fails, with their values, if they disagree.
bool copies_check(Context *ctx, const Bins *bins, const System *system);

#endif
