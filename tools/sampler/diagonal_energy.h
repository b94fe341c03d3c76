// The terms of H in S^3 alone, averaged over the time of some world lines, and a move that they
// decide.
#ifndef XY_DIAGONAL_ENERGY_H
#define XY_DIAGONAL_ENERGY_H

#include "sampler/random.h"
#include "sampler/world_lines.h"

typedef struct {
  uint32_t site;
  double jz;
} Neighbour;

typedef struct {
  const Hamiltonian *hamiltonian;
  uint32_t *first_neighbours; // by site, and then their number
  Neighbour *neighbours;
  double *spins;  // scratch space, by site
  bool *has_hops; // likewise
} DiagonalTerms;

DiagonalTerms diagonal_terms_new(Context *ctx, const Hamiltonian *hamiltonian);

double diagonal_energy(const DiagonalTerms *terms, const WorldLines *lines);

// Offers each site without hops another state, by Metropolis's rule. Opposite pulls of its
// neighbours cancel here, while a worm would have to pass each of them.
void diagonal_turn_idle_sites(const DiagonalTerms *terms, double beta, Random *random,
                              WorldLines *lines);

#endif
