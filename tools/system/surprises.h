// Systems that can be simulated, but are seldom what their user meant.
#ifndef XY_SURPRISES_H
#define XY_SURPRISES_H

#include "system/system.h"

// Warns of each such thing. xy-sim does so before its first sweep, a study before its first run,
// and every reader of a stream in its table.
void system_warn(Context *ctx, const System *system);

// Fails, and names the two, if a cell has one term of a bond twice. A list of each site's
// neighbours does, and its couplings would come out doubled.
bool cell_check_repeats(Context *ctx, const UnitCell *cell);

#endif
