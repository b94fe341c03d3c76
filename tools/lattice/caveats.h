// Where a lattice is not the one isotropic magnet in a rectangular box that the theory takes it
// for.
//
// A cell may be oblique unawares, so its geometry is also read from its bonds. As a network of
// conductances J 2S 2S' it has a conductivity, which is the stiffness of its classical spins.
#ifndef XY_CAVEATS_H
#define XY_CAVEATS_H

#include "lattice/lattice.h"

typedef enum {
  CAVEAT_OBLIQUE,      // the conductivity has terms off its diagonal
  CAVEAT_ANISOTROPIC,  // those on it differ
  CAVEAT_DISJOINT,     // not just one piece spans the box
  CAVEAT_SLANTED,      // its vectors are not at right angles
  CAVEAT_OWN_TERMS,    // its tables' delta and fields do not tell all terms of H
  CAVEAT_JOINED_BY_JZ, // it is one piece only by bonds that have no coupling in the plane
  CAVEAT_ODD_SEAM,     // its cell has two sublattices, which the box's seam mixes
  CAVEATS
} Caveat;

// A table's header has a line "caveat: NAME: LATTICE" for each, since it does not have the bonds.
#define CAVEAT_NOTE "caveat"
extern const char *const CAVEAT_NAMES[CAVEATS];
const char *caveat_line(Context *ctx, Caveat caveat, LatticeDescription words);

// A bit for each. There are none in one dimension or with open ends, where no theory applies
// anyway.
uint32_t lattice_caveats(Context *ctx, const Lattice *lattice);

static inline bool caveats_have(uint32_t caveats, Caveat caveat) {
  return caveats >> caveat & 1;
}

typedef struct {
  double of[MAX_DIMENSION][MAX_DIMENSION];
} Conductivity;

// The conductivity of the cell repeated without end, times its volume.
Conductivity lattice_conductivity(Context *ctx, const Lattice *lattice);

#endif
