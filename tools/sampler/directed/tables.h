// All that the hot loops look up of a Hamiltonian: its bonds, and the types of their vertices.
//
// A type is a byte offset into `scatterings`, which has three regions: the diagonal vertices, the
// hops that raise a bond's first site, and those that lower it. In each, a kind of bond has a type
// for every pair of states below the vertex.
//
// Each site also has a *gate*: a vertex at time 0 with the legs 0 and 2 alone, which heads pass
// straight through. One more site, the *ghost*, has a single state. It is the partner of sites that
// have no bond, so that their own terms have vertices too. In a field B it is a partner of all
// sites: B is a hop between a site and the ghost, along whose line a head moves on to some other
// site.
#ifndef XY_TABLES_H
#define XY_TABLES_H

#include "sampler/alias.h"
#include "sampler/directed/scattering.h"

// What a step changes: the sum of S^3, the numbers of gates passed and of hops, and the windings.
typedef enum {
  TALLY_M,
  TALLY_GATES,
  TALLY_HOPS,
  TALLY_WINDINGS,
  TALLIES = TALLY_WINDINGS + MAX_DIMENSION
} Tally;
typedef int16_t Tallies __attribute__((vector_size(16)));

// A scattering belongs to a type and the leg at which the head enters. Its arrays go by the leg at
// which it leaves.
typedef struct {
  uint32_t limits[LEGS - 1]; // it leaves at the number of those that 31 random bits reach
  uint32_t types[LEGS];
  double turns[LEGS]; // 1 where it turns down in time, and -1 where it turns up
  Tallies tallies[LEGS];
} Scattering;

enum { TYPE_SIZE = LEGS * sizeof(Scattering) };

typedef struct {
  uint32_t from, to;
  uint32_t first_type; // with both sites in state 0
  uint32_t kind;
} BondEntry;

typedef struct {
  uint32_t site_count, bond_count; // without the ghost, and with its bonds
  uint32_t most_states; // a bond's diagonal type is first + (a most_states + b) TYPE_SIZE
  uint32_t region;      // the size of each
  uint32_t most_wraps;
  BondEntry *bonds;
  BondKind *kinds;
  Alias *aliases;  // by the bonds' top weights; NULL if all are equal
  uint32_t *gates; // by site: its gate's type in state 0. Each further state adds TYPE_SIZE
  Scattering *scatterings;
  uint32_t *keep_limits; // by diagonal type over TYPE_SIZE: its weight over the top one, in 31 bits
  uint32_t *start_limits; // as the scatterings: the chance that a try begins a worm there
  double shift, top;      // summed over the bonds
  double most_hopping;    // the sum of the norms of their off-diagonal terms
} Tables;

// Fails if the bonds are of too many kinds.
bool tables_new(Context *ctx, const Hamiltonian *hamiltonian, Tables *out);

// What a vertex of that type adds to its bond's first site.
static inline int32_t type_hop(const Tables *tables, uint32_t type) {
  return type < tables->region ? 0 : type < 2 * tables->region ? 1 : -1;
}

static inline uint32_t hop_offset(const Tables *tables, int32_t hop) {
  return !hop ? 0 : hop > 0 ? tables->region : 2 * tables->region;
}

#endif
