// Parallel tempering in beta (Hukushima and Nemoto, J. Phys. Soc. Jpn. 65 (1996) 1604). Where terms
// compete, a small cold system has states that matter alike, with barriers between them that no
// worm or cluster crosses. Each copy then has a ladder of hotter ones, with which it trades world
// lines.
#ifndef XY_TEMPERING_H
#define XY_TEMPERING_H

#include "sampler/directed/turns.h"

typedef struct {
  Level level;
  WorldLines lines[COPIES];
} Rung;

typedef struct {
  Rung *rungs; // from the run's neighbour to the hottest
  size_t count;
} Ladder;

// The number of rungs that the Hamiltonian needs; 0 if it needs none, or too many.
size_t ladder_length(const Hamiltonian *hamiltonian, double beta);
// Each rung starts from the engine's world lines.
Ladder ladder_new(const Engine *engine);
// One sweep on every rung, and the trades. The engine's records are lost.
void ladder_sweep(const Ladder *ladder, Engine *engine);

#endif
