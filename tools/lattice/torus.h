// Where the sites of a box stand, their distances, and the wave vectors that the box allows.
#ifndef XY_TORUS_H
#define XY_TORUS_H

#include "lattice/lattice.h"

// The place of a site of the box. In a cell without places, all sites stand at its origin.
Vector lattice_place(const Lattice *lattice, uint32_t site);
// The place of the cell that is so many steps away.
Vector lattice_shift(const Lattice *lattice, const int32_t steps[MAX_DIMENSION]);
// Of those that have a length and a coupling; 0 if none has.
double lattice_shortest_bond(const Lattice *lattice);

// Up to three independent vectors, and their reciprocal ones: sides[a] . waves[b] = 2 pi if a = b,
// and else 0.
typedef struct {
  uint32_t count;
  Vector sides[MAX_DIMENSION], waves[MAX_DIMENSION];
} Basis;

// The box's periods, made as short as whole multiples of each other allow.
Basis torus_periods(const Lattice *lattice);
// The sides of the box, open ones too. Along a direction in which it is one cell wide and not
// periodic, as across a ladder, the side is the sites' extent and one bond more.
Basis torus_extents(const Lattice *lattice);

// The shortest over the images.
double torus_distance(const Basis *periods, Vector separation);
Vector torus_nearest_wave(const Basis *periods, Vector wave);
// That of the correlation length: the reciprocal vector of the first side, once the others are
// shortened by whole multiples of that.
Vector torus_least_wave(const Lattice *lattice);

#endif
