// A box of unit cells, with its spins. Spin S is 2S lines of spin 1/2, and a bond joins each line
// of one site to each of the other (Todo and Kato, Phys. Rev. Lett. 87 (2001) 047203).
//
// Sites and lines are counted cell by cell, and cells along x first.
#ifndef XY_LATTICE_H
#define XY_LATTICE_H

#include "lattice/description.h"

enum { MAX_LINES = 5 << 20, MAX_LINE_BONDS = 100000000 };

// The parts that no bond joins. Rings are those of bonds with a coupling in the plane.
typedef struct {
  uint32_t count, with_odd_ring;
  bool odd_rings_wind;       // each goes around the box
  uint32_t spanning;         // those that go around the box along every periodic axis
  uint32_t spanning_with_jz; // the same, if bonds with Jz alone join sites too
  uint32_t winding_axes;     // a bit for each axis along which any piece does
} Pieces;

// What the terms of H have in common, once sites are turned so that every coupling is positive.
// Unless `has_own_deltas`, the system's delta decides that, and the next four are not set.
typedef struct {
  bool has_own_deltas; // a bond has its own, or a negative coupling
  double delta;        // that of all bonds, or NaN
  bool is_isotropic;   // the order parameter has three components, but for the sites' terms
  bool has_easy_axis;  // a bond favours S^3 over the plane
  bool is_frustrated3; // no pattern of S^3 suits all bonds
  double axial_weight; // as `weight`, with |Jz|
  bool is_turned;      // some sites are
  double site_weight;  // the sum of 2S (|h| + |D| S/2) over the sites' own h and D
  bool has_site_axis;  // those leave only the rotations about S^3
  bool has_easy_ion;   // one has D < 0, and a spin above 1/2
} Terms;

// The strengths of a system's disorder, and the key of one sample's random numbers.
typedef struct {
  double dilution, bonds, field3;
  uint64_t key;
} Disorder;

typedef struct Lattice {
  UnitCell cell;
  LatticeDescription description; // in their one spelling, up to the sites
  uint32_t cells[MAX_DIMENSION];  // 1 beyond its dimension
  Vector vectors[MAX_DIMENSION];  // of a cell
  double sides[MAX_DIMENSION];    // their lengths
  bool is_oblique;
  bool is_plain_square; // system_set_lattice sets it
  uint32_t periodic;    // a bit for each such axis
  double coupling;      // g
  double delta; // of the bonds that have none; if all have, the one that they share, or else 0
  uint32_t
      *first_line; // by site of the cell, and then its number of lines; in a sample, of the box
  uint32_t sites, lines;
  double volume, size; // the second is the first to the power 1/dimension
  double weight;       // the sum of J over all pairs of lines
  double twist;        // the most of that sum, with each J times (step/cells)^2, along any axis
  size_t line_bonds;   // those pairs
  Pieces pieces;
  Terms terms;
  const struct Lattice *clean; // only in a sample, which disorder.h draws: what it is a sample of
  Disorder disorder;
} Lattice;

// A `size` above 0 stands for the cells. Refuses, by name, what is inconsistent or too large, and a
// sign problem.
bool lattice_new(Context *ctx, const UnitCell *cell, LatticeDescription words, double size,
                 double delta, Lattice *out);
// A box's size comes out the same on every machine.
double lattice_size(Context *ctx, double volume, uint32_t dimension);

// Lines from `first` on.
typedef struct {
  uint32_t site, first, count;
} SiteLines;

// A bond's term as in the textbook, before any site is turned: Jxy (S^1 S^1 + S^2 S^2) + Jz S^3
// S^3.
typedef struct {
  double jxy, jz;
} Exchange;

typedef struct {
  SiteLines from, to;
  int32_t wraps[MAX_DIMENSION]; // how often it crosses the seam along each axis
  double coupling;              // |Jxy|
  Exchange exchange;
  double factor; // by which disorder has multiplied those
  const CellBond *in_cell;
} Bond;

Exchange lattice_exchange(const Lattice *lattice, const CellBond *bond);
// Visits the bonds that join two spins, and whose exchange is not 0.
void lattice_each_bond(const Lattice *lattice, void (*visit)(void *self, const Bond *bond),
                       void *self);

static inline SiteLines lattice_site(const Lattice *lattice, uint32_t cell, uint32_t site) {
  const uint32_t *first = lattice->first_line, count = lattice->cell.site_count,
                 number = cell * count + site;
  return lattice->clean ? (SiteLines){number, first[number], first[number + 1] - first[number]}
                        : (SiteLines){number, cell * first[count] + first[site],
                                      first[site + 1] - first[site]};
}

// The lines of a site, by its number in the box.
static inline SiteLines lattice_lines_of(const Lattice *lattice, uint32_t site) {
  return lattice_site(lattice, site / lattice->cell.site_count, site % lattice->cell.site_count);
}

static inline uint32_t lattice_cell_count(const Lattice *lattice) {
  return lattice->cells[0] * lattice->cells[1] * lattice->cells[2];
}

static inline const Lattice *lattice_clean(const Lattice *lattice) {
  return lattice->clean ? lattice->clean : lattice;
}

#endif
