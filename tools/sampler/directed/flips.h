// Turns S^3 over in whole pieces of the lattice. Where S^3 orders, worms would take ages to do
// that.
#ifndef XY_FLIPS_H
#define XY_FLIPS_H

#include "sampler/directed/engine.h"

// While the copy has only its `count` hops, which the engine has collected.
void flip_pieces(Engine *engine, Copy *copy, uint32_t count);

#endif
