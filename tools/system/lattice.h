// A box of unit cells, with its spins. Spin S is 2S lines of spin 1/2, and a bond joins each line
// of one site to each of the other (Todo and Kato, Phys. Rev. Lett. 87 (2001) 047203).
//
// Sites and lines are counted cell by cell, and cells along x first.
#ifndef XY_LATTICE_H
#define XY_LATTICE_H

#include "system/description.h"

enum { MAX_LINES = 5 << 20, MAX_LINE_BONDS = 100000000 };

// The parts that no bond joins.
typedef struct {
  uint32_t count, with_odd_ring;
  bool odd_rings_wind;   // each goes around the box
  uint32_t spanning;     // those that go around the box along every periodic axis
  uint32_t winding_axes; // a bit for each axis along which any piece does
} Pieces;

typedef struct {
  UnitCell cell;
  LatticeDescription description; // in their one spelling, up to the sites
  uint32_t cells[MAX_DIMENSION];  // 1 beyond its dimension
  double sides[MAX_DIMENSION];
  uint32_t periodic; // a bit for each such axis
  double coupling;
  uint32_t *first_line; // by site of the cell, and then the cell's number of lines

  uint32_t sites, lines;
  double size;       // the volume to the power 1/dimension
  double weight;     // the sum of J over all pairs of lines
  double twist;      // the most of that sum, with each J times (step/cells)^2, along any axis
  size_t line_bonds; // those pairs
  Pieces pieces;
} Lattice;

// A `size` above 0 stands for the cells. Refuses, by name, what is inconsistent or too large.
bool lattice_new(Context *ctx, const UnitCell *cell, LatticeDescription words, double size,
                 Lattice *out);
// The same on every machine.
double lattice_size(Context *ctx, double volume, uint32_t dimension);

// Lines from `first` on.
typedef struct {
  uint32_t site, first, count;
} SiteLines;

typedef struct {
  SiteLines from, to;
  int32_t wraps[MAX_DIMENSION]; // how often it crosses the seam along each axis
  double coupling;
  const CellBond *in_cell;
} Bond;

// Visits the bonds that have a coupling.
void lattice_each_bond(const Lattice *lattice, void (*visit)(void *self, const Bond *bond),
                       void *self);

// lattice_new keeps this in `pieces`.
Pieces pieces_find(Context *ctx, const Lattice *lattice);

typedef struct {
  uint32_t piece; // counted from 0
  bool is_odd;    // its sublattice, if the piece has no odd ring
} SiteLabel;

SiteLabel *pieces_label_sites(Context *ctx, const Lattice *lattice);

static inline SiteLines lattice_site(const Lattice *lattice, uint32_t cell, uint32_t site) {
  const uint32_t *first = lattice->first_line, count = lattice->cell.site_count;
  return (SiteLines){cell * count + site, cell * first[count] + first[site],
                     first[site + 1] - first[site]};
}

static inline uint32_t lattice_cell_count(const Lattice *lattice) {
  return lattice->cells[0] * lattice->cells[1] * lattice->cells[2];
}

#endif
