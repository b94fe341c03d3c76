// A stored table of a run may leave out the parameters that are 0, and the lattice if it is the
// plain square. This fills them in, so that it stacks with any other.
#ifndef XY_UPGRADE_H
#define XY_UPGRADE_H

#include "table/table.h"

void frame_upgrade(Context *ctx, Table *table);

#endif
