// Bonds that a cell lists twice.
#ifndef XY_REPEATS_H
#define XY_REPEATS_H

#include "lattice/cell.h"

// Fails, and names the two, if a cell has one bond twice with the same couplings. A list of each
// site's neighbours does, and its couplings would come out doubled.
bool cell_check_repeats(Context *ctx, const UnitCell *cell);

#endif
