// The weights of one bond's vertices, and how a worm's head scatters at them (Syljuasen and
// Sandvik, Phys. Rev. E 66 (2002) 046701; Alet, Wessel and Troyer, Phys. Rev. E 71 (2005) 036706).
//
//      2   3      A vertex has four legs, on the bond's two sites. It is diagonal, or it is a hop:
//      |___|      it moves one unit of S^3 between them.
//      |   |
//      0   1      The head raises S^3 as it goes up in time, and lowers it as it goes down.
#ifndef XY_SCATTERING_H
#define XY_SCATTERING_H

#include "sampler/hamiltonian.h"

enum { LEGS = 4, UPPER_LEG = 2 };

// A bond, with its shares of the two sites' terms. It has no padding, so its bytes identify it.
typedef struct {
  double jxy, jz, field3[2], single_ion[2];
  uint32_t states[2];
  int32_t wraps[MAX_DIMENSION];
  uint32_t has_odd_ring;
  double field; // B. The second site is then the ghost, which gives and takes S^3 without end
  double slack; // the least diagonal weight, over the most that a hop changes the energy
} BondKind;

// A diagonal vertex weighs `shift` less the bond's energy, which is at most `top`.
typedef struct {
  double shift, top;
} WeightScale;

typedef struct {
  int32_t states[LEGS];
} VertexState;

WeightScale bond_scale(const BondKind *bond);
// 0 for one that does not exist.
double vertex_weight(const BondKind *bond, WeightScale scale, VertexState vertex);
// The element of S^+ from that state, or 0.
double raising_element(uint32_t states, int32_t state);

// By the leg at which the head leaves: the vertex that stays behind, and the flow, which is in
// proportion to the probability.
typedef struct {
  VertexState after[LEGS];
  double flows[LEGS];
} Exits;

// False if no head can enter there.
bool vertex_exits(const BondKind *bond, WeightScale scale, VertexState vertex, uint32_t entrance,
                  Exits *out);

#endif
