// The bonds between the lines of any lattice but the paper's, whose bonds need no table.
#ifndef XY_BONDS_H
#define XY_BONDS_H

#include "lattice/lattice.h"
#include "sampler/alias.h"

// A loop's windings along x, y and z are the digits of one number, so that one sum serves.
enum { WINDING_BITS = 21 };

typedef struct {
  uint32_t first, second;
} LinePair;

typedef struct {
  uint32_t count, first_seam; // those that cross the seam come last
  LinePair *pairs;            // it may be read as far as there are lines
  Alias *aliases;             // NULL if all couplings are equal
  int64_t *seam_windings;     // from `first_seam` on
} Bonds;

Bonds bonds_new(Context *ctx, const Lattice *lattice);

// Takes the lowest axis off such a number.
static inline int64_t winding_take(int64_t *windings) {
  const int64_t rest = (*windings + (1 << (WINDING_BITS - 1))) >> WINDING_BITS;
  const int64_t lowest = *windings - rest * (1 << WINDING_BITS);
  *windings = rest;
  return lowest;
}

#endif
