// Systems that can be simulated, but are seldom what their user meant.
#ifndef XY_SURPRISES_H
#define XY_SURPRISES_H

#include "system/system.h"

// Warns of each such thing. xy-sim does so before its first sweep, a study before its first run,
// and every reader of a stream in its table.
void system_warn(Context *ctx, const System *system);

#endif
