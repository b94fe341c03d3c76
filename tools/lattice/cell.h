// A unit cell: its sites, and its bonds, each from one of them to a site of the cell so many steps
// away. cell_builder.h makes a user's own.
#ifndef XY_CELL_H
#define XY_CELL_H

#include "base/text.h"
#include "lattice/space.h"

enum { MAX_SITE_NUMBER = 10000000, MAX_STEP = 1000, MAX_TWICE_SPIN = 20 };
static const double MAX_COUPLING = 1e9;

// The two numbers of a bond: our coupling and delta, or in a textbook's cell Jxy and Jz.
typedef enum { PLANAR, AXIAL, BOND_PARTS } BondPart;

typedef struct {
  uint32_t from, to;
  int32_t steps[MAX_DIMENSION];
  bool is_g[BOND_PARTS]; // that number is a multiple of the lattice's parameter g
  bool has_axial;        // or else it takes the system's delta
  double numbers[BOND_PARTS];
} CellBond;

typedef struct {
  Vector place;
  double field3, single_ion; // they add to the system's
  uint8_t twice_spin;        // 0 for a vacancy
} CellSite;

typedef struct {
  const char *name; // a user's cell is named after its checksum
  uint32_t dimension;
  const char *sides; // its usual ones
  CellBond *bonds;   // between sites counted from 0, without gaps
  size_t bond_count;
  uint32_t *numbers; // by site: what the user calls it. A number that no bond has is no site
  uint32_t site_count;
  const char **names; // by site, or NULL if they go by their numbers
  CellSite *sites;    // NULL if they are not listed
  Vector vectors[MAX_DIMENSION];
  bool is_textbook, has_places, has_spins, has_vectors;
  const char *cells, *open; // the box of a cell that is a whole sample; else NULL
} UnitCell;

#define OWN_CELL "cell" // before that checksum
#define CELL_NAMES "chain, ladder, square, dimers, bilayer, triangular, honeycomb, kagome or cubic"

// False if it is none of CELL_NAMES. Along the cell's axes, its places are fractions of the sides.
bool unit_cell_named(Context *ctx, const char *name, UnitCell *out);
// The name of a named cell whose bonds have the textbook's couplings, as in square-jxy0-jz-1.
// Fails for any other cell.
bool unit_cell_name_with(Context *ctx, double jxy, double jz, const char **name);
bool unit_cell_is_own(const UnitCell *cell);

// Whether it has only what a stream of version 3 holds: numbered sites, and couplings that are g or
// a number from 0 on. A named cell has its places by its name.
bool unit_cell_is_plain(const UnitCell *cell);
// Whether every bond has an axial number, so that the system's delta counts for none.
bool unit_cell_has_own_deltas(const UnitCell *cell);
bool unit_cell_has_g(const UnitCell *cell);

// These append words with blanks between them. A bond's are from, to, a step for each axis, and its
// one or two numbers; a site's are those of SiteWords, with - for what the cell lacks.
void unit_cell_write_name(const UnitCell *cell, uint32_t site, Text *text);
void unit_cell_write_number(const CellBond *bond, BondPart part, Text *text);
void unit_cell_write_bond(const UnitCell *cell, size_t index, Text *text);
void unit_cell_write_site(const UnitCell *cell, uint32_t site, Text *text);
const char *unit_cell_site_name(Context *ctx, const UnitCell *cell, uint32_t site);

// The checksum covers all that makes it this cell, and not its name.
uint32_t unit_cell_checksum(Context *ctx, const UnitCell *cell);
bool unit_cells_equal(const UnitCell *a, const UnitCell *b);

#endif
