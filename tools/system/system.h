// The system that is simulated: its parameters, sites, bonds and box. Units: J = a = 1.
// parameters.h and description.h have their names, magnet.h its symmetry, and graph.h its loop
// model.
#ifndef XY_SYSTEM_H
#define XY_SYSTEM_H

#include "lattice/lattice.h"
#include "system/magnet.h"

enum { MAX_PLAIN_SIZE = 1024, SUBSTEPS = 4, BONDS_A_SITE = 2 };

typedef struct {
  const Lattice *lattice;
  double beta;     // inverse temperature
  double field;    // B, along S^1
  uint32_t slices; // Trotter steps; 0 for continuous time
  double delta;    // the coupling of S^3 S^3, on the bonds that have none of their own
  Perturbations perturbations;
} System;

double system_get(const System *system, SystemParameter parameter);
// Sets any parameter but the size, which is the lattice's. A count is cut off at 2^32 - 1, which
// system_check refuses.
void system_set(System *system, SystemParameter parameter, double value);

// Puts the system on that lattice, once its other parameters are set. A size other than 0 chooses
// the cells.
bool system_set_lattice(Context *ctx, const UnitCell *cell, LatticeDescription words, double size,
                        System *system);
// Puts it on the periodic L x L square lattice of spin 1/2.
bool system_set_square(Context *ctx, double size, System *system);
// The lattice's description, with the system's components and model.
LatticeDescription system_lattice_description(Context *ctx, const System *system);
// Whether it is a box of any shape on the paper's lattice.
bool system_is_square(Context *ctx, const System *system);
// The number of components of the magnetization.
uint32_t system_components(const System *system);
// The number of components without the fields that all sites share.
uint32_t lattice_components(const Lattice *lattice);
// Whether any is above 1/2.
bool system_has_higher_spins(const System *system);

// Refuses, by name, what is unphysical or beyond the limits.
bool system_check(Context *ctx, const System *system);
// Describes the system for a message.
const char *system_describe(Context *ctx, const System *system);

// Whether it is the paper's box: L x L, periodic, of spin 1/2 and without disorder.
static inline bool system_is_plain_square(const System *system) {
  return system->lattice->is_plain_square;
}

static inline uint32_t system_sites(const System *system) {
  return system->lattice->sites;
}

// The number of lines of spin 1/2.
static inline uint32_t system_lines(const System *system) {
  return system->lattice->lines;
}

// The mean S of the clean lattice, and so the most that Phi can be.
static inline double system_spin(const System *system) {
  return 0.5 * lattice_clean(system->lattice)->lines / system_sites(system);
}

static inline double system_size(const System *system) {
  return system->lattice->size;
}

static inline uint32_t system_dimension(const System *system) {
  return system->lattice->cell.dimension;
}

static inline bool system_is_periodic(const System *system, uint32_t axis) {
  return system->lattice->periodic >> axis & 1;
}

static inline bool system_has_disorder(const System *system) {
  return perturbations_have_disorder(&system->perturbations);
}

static inline bool system_is_oblique(const System *system) {
  return system->lattice->is_oblique;
}

// Whether a loop can go around the box along that axis.
static inline bool system_can_wind(const System *system, uint32_t axis) {
  return system->lattice->pieces.winding_axes >> axis & 1;
}

// Whether its graph is not bipartite.
static inline bool system_has_odd_ring(const System *system) {
  return system->lattice->pieces.with_odd_ring;
}

static inline Terms system_terms(const System *system) {
  return system->lattice->terms;
}

// The delta of all its bonds in the turned frame, or NaN if they differ.
static inline double system_turned_delta(const System *system) {
  return system_terms(system).has_own_deltas ? system->lattice->terms.delta : system->delta;
}

// V = beta n
static inline double system_volume(const System *system) {
  return system->beta * system_sites(system);
}

// beta times the sum of J over all pairs of lines.
static inline double system_bond_volume(const System *system) {
  return system->beta * system->lattice->weight;
}

// The V of a square lattice with about as many elements.
static inline double system_square_volume(const System *system) {
  return system_bond_volume(system) / BONDS_A_SITE;
}

static inline double system_field3(const System *system) {
  return system->perturbations.of[PARAMETER_FIELD3];
}

static inline double system_single_ion(const System *system) {
  return system->perturbations.of[PARAMETER_SINGLE_ION];
}

// Whether a bond or a site favours S^3 over the plane.
bool system_has_easy_axis(const System *system);
// Whether directed loops need clusters beside their worms: with an easy axis, in a field B, and for
// a ferromagnet whose M is nearly an order parameter.
bool system_needs_clusters(const System *system);
// Whether S^3 can order, and in a known pattern: opposite where Jz > 0, and otherwise equal.
bool system_has_order3(const System *system);

// About the most vertices that the series expansion of exp(-beta H) has on average.
double system_most_vertices(const System *system);

// h = B V, the source of Phi_1.
static inline double system_source(const System *system) {
  return system->field * system_volume(system);
}

// B times the length of all lines.
static inline double system_line_source(const System *system) {
  return system->field * (system->beta * system_lines(system));
}

// On each bond of J = 1. H is a constant less these times the cross and the bar.
static inline double system_cross_rate(const System *system) {
  return (1 - system_turned_delta(system)) / 4;
}

static inline double system_bar_rate(const System *system) {
  return (1 + system_turned_delta(system)) / 4;
}

// x = beta/(4N). A plaquette weighs cosh x + sinh x T + e^x (e^2x - 1)/2 Q, times e^-x.
static inline double system_trotter_step(const System *system) {
  return system->beta / (SUBSTEPS * system->slices);
}

typedef struct {
  double field3, single_ion;
} SiteFields;

// All of them, on a site of the box: the system's, the cell's and the sample's.
SiteFields system_site_fields(const System *system, uint32_t site);

#endif
