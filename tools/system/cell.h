// A unit cell: its bonds, each from one of its sites to a site of the cell so many steps away.
#ifndef XY_CELL_H
#define XY_CELL_H

#include "base/text.h"

enum { MAX_DIMENSION = 3, MAX_SITE_NUMBER = 10000000, MAX_STEP = 1000 };
static const char AXIS_LETTERS[] = "xyz";
static const double MAX_COUPLING = 1e9;
#define NEGATIVE_COUPLING                                                                          \
  "is negative, which gives loops a negative weight: the sign problem. With a positive one, "      \
  "delta 1 is the antiferromagnet on a bipartite lattice, and delta -1 the ferromagnet"

typedef struct {
  uint32_t from, to;
  int32_t steps[MAX_DIMENSION];
  bool is_g; // its coupling is the lattice's parameter
  double coupling;
} CellBond;

typedef struct {
  const char *name; // a user's cell is named after the checksum of its bonds
  uint32_t dimension;
  const char *sides; // its usual ones
  CellBond *bonds;   // between sites counted from 0, without gaps
  size_t bond_count;
  uint32_t *numbers; // by site: what the user calls it. A number that no bond has is no site
  uint32_t site_count;
} UnitCell;

#define OWN_CELL "cell" // before that checksum
#define CELL_NAMES "chain, ladder, square, dimers, bilayer, triangular, honeycomb, kagome or cubic"

// False if it is none of CELL_NAMES.
bool unit_cell_named(Context *ctx, const char *name, UnitCell *out);

// A user's cell starts from its dimension, takes its bonds with the user's numbers, and is then
// finished. The words of a bond are from, to, a step for each axis, and the coupling or g.
enum { BOND_WORDS = 3 }; // beside the steps
bool unit_cell_add(Context *ctx, UnitCell *cell, const char *const *words);
void unit_cell_finish(Context *ctx, UnitCell *cell);
bool unit_cell_is_own(const UnitCell *cell);

// Those words, with blanks between them.
void unit_cell_write_bond(const UnitCell *cell, size_t index, Text *text);
bool unit_cells_equal(const UnitCell *a, const UnitCell *b);

#endif
