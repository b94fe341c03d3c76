// A system's box as tables and the theory know it: by its words, and without its bonds.
#ifndef XY_SPECIMEN_H
#define XY_SPECIMEN_H

#include "system/symmetry.h"

typedef struct {
  Coupling coupling;
  double size, beta; // 0 if it is not known; a beta of 0 asks for the cubic box
  double sites, lengths[MAX_DIMENSION];
} Specimen;

// L x L, where L may be any number.
Specimen specimen_of_square(Coupling coupling, double size, double beta);

typedef struct {
  LatticeWords words; // without a lattice, it is the paper's
  double size, beta, delta;
  const UnitCell *cell; // NULL if it is not at hand, or has a name
  uint32_t caveats;     // those that a table's header names
} SpecimenWords;

// What is not said follows from the cell. Without a size or cells, only the coupling is set.
bool specimen_new(Context *ctx, SpecimenWords said, Specimen *out);

// Whether a table's word is the name of a lattice, and not a user's note.
bool specimen_knows_lattice(Context *ctx, const char *name);

#endif
