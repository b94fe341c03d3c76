// A system's box as tables and the theory know it: by its description, and without its bonds.
#ifndef XY_LATTICE_BOX_H
#define XY_LATTICE_BOX_H

#include "system/magnet.h"

typedef struct {
  Magnet magnet;
  double size, beta; // 0 if it is not known; a beta of 0 asks for the cubic box
  double sites, lengths[MAX_DIMENSION];
} LatticeBox;

// L x L, where L may be any number.
LatticeBox lattice_box_of_square(Magnet magnet, double size, double beta);

typedef struct {
  LatticeDescription description; // without a lattice, it is the paper's
  double size, beta, delta;
  const UnitCell *cell; // NULL if it is not at hand, or has a name
  uint32_t caveats;     // those that a table's header names
  Perturbations perturbations;
} StatedBox;

// What is not said follows from the cell. Without a size or cells, only the coupling is set.
bool lattice_box_new(Context *ctx, StatedBox said, LatticeBox *out);

// Whether boxes of three dimensions are one magnet's, whose beta grows with their size.
bool lattice_boxes_cool_alike(const LatticeBox *a, const LatticeBox *b);

// Whether a table's word is the name of a lattice, and not a user's note.
bool lattice_name_is_known(Context *ctx, const char *name);

#endif
