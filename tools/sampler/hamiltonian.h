// A system as worms and clusters with binds see it, term by term:
//   H = sum over bonds [-jxy (S^1 S^1 + S^2 S^2) + jz S^3 S^3]
//     + sum over sites [-B S^1 - h S^3 + D (S^3)^2]
#ifndef XY_HAMILTONIAN_H
#define XY_HAMILTONIAN_H

#include "lattice/pieces.h"
#include "system/system.h"

typedef struct {
  double field3, single_ion;
  uint32_t states;  // 2S + 1
  bool is_opposite; // in the pattern of S^3 that the bonds favour
} SiteTerm;

typedef struct {
  double jxy, jz; // jxy >= 0
  uint32_t from, to;
  int32_t wraps[MAX_DIMENSION];
} BondTerm;

typedef struct {
  SiteTerm *sites;
  SiteLabel *labels; // by site
  BondTerm *bonds;
  uint32_t site_count, piece_count, bond_count;
  bool has_odd_ring;
  uint32_t most_states; // of the clean lattice, so that all its samples have worms of one norm
  double field;         // B
  bool has_competition; // S^3 is an easy axis, and no state of it satisfies all terms
  bool is_frustrated;   // not even all bonds
} Hamiltonian;

Hamiltonian hamiltonian_new(Context *ctx, const System *system);

static inline double site_spin(const SiteTerm *site) {
  return (site->states - 1) / 2.0;
}

// S^3 in a site's state, which counts from 0 at -S.
static inline double spin_of_state(uint32_t states, int32_t state) {
  return state - (states - 1) / 2.0;
}

#endif
