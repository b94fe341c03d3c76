// Surveys the terms of a lattice.
#ifndef XY_TERMS_H
#define XY_TERMS_H

#include "lattice/lattice.h"

// lattice_new keeps this in `terms`.
Terms terms_find(Context *ctx, const Lattice *lattice);

#endif
