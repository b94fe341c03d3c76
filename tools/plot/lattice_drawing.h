// A picture of a box of a lattice.
#ifndef XY_LATTICE_DRAWING_H
#define XY_LATTICE_DRAWING_H

#include "lattice/lattice.h"

// Appends the gnuplot commands for it. Fails if it has too many bonds to show.
bool lattice_draw(Context *ctx, const Lattice *lattice, const char *title, Text *script);

#endif
