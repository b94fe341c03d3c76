// The turn: a rotation of some sites by pi about S^3, which changes the sign of Jxy on their bonds
// to the other sites. The samplers work in the turned frame, where no Jxy is positive. There is
// such a frame unless a ring of bonds has an odd number of positive Jxy.
#ifndef XY_TURN_H
#define XY_TURN_H

#include "lattice/lattice.h"

// Fails, and names such a ring.
bool turn_check(Context *ctx, const Lattice *lattice);

// Each site's sign is -1 where it is turned, and else 1. All samples of a lattice have the same.
int8_t *turn_signs(Context *ctx, const Lattice *lattice);

#endif
