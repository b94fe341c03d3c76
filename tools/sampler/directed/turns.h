// Clusters take turns with the worms. Between two sweeps of worms a copy is only its world lines:
//
//   world lines -> idle sites -> sweeps of clusters -> diagonal update -> worms -> world lines
#ifndef XY_TURNS_H
#define XY_TURNS_H

#include "sampler/cluster/sweep.h"
#include "sampler/diagonal_energy.h"
#include "sampler/directed/engine.h"

// An inverse temperature, with the laws of the numbers of candidates there.
typedef struct {
  double beta;
  Poisson worms, clusters;
} Level;

// What a copy's clusters have measured in one sweep of the chain.
typedef struct {
  ClusterMeasures means;
  double energy_square; // its mean is <H^2>, less the square of the mean energy
  ListedGraph graph;
} TurnRecord;

// The sums of the squared changes of the order's size and of M.
typedef struct {
  double order, magnetization;
} Jumps;

// The sums over the second half of a round of the warm-up.
typedef struct {
  Jumps by_clusters, by_worms;
  double sweeps, kept;
} TurnTrial;

struct Turns {
  ClusterEngine *clusters;
  DiagonalTerms diagonal;
  WorldLines lines[COPIES];
  Level stages[ANNEALING_STAGES]; // the last is the run's
  const Level *rung;              // NULL unless the copies are those of another temperature
  uint64_t share;                 // sweeps of clusters in a measured sweep
  TurnTrial trial;
  TurnRecord (*records)[COPIES]; // by sweep of the batch
  double *quantiles;             // of the numbers of candidates, by sweep, turn and pair of copies
  uint32_t *times;               // scratch space
};

enum { LEADING_SHARE = 4, MOST_SHARE = 32 };

// The engine has its tables. This takes the clusters' candidates into its capacity, and then
// allocates.
Turns *turns_new(Engine *engine, VectorPath path);
void turns_allocate(Engine *engine);
Level level_new(const Engine *engine, double beta);

void turns_begin_batch(Engine *engine, size_t sweeps);
// Moves the copy's world lines, and gives the engine their states and hops. Returns the hops'
// number.
uint32_t turns_take(Engine *engine, size_t copy);
// The law of the worms' candidates, and their places among those hops.
const Poisson *turns_candidates(const Engine *engine, size_t copy);
void turns_interleave(Engine *engine, size_t copy, size_t candidates);
// Makes the copy's world lines from its vertices and states.
void turns_keep(Engine *engine, size_t copy);

// Sets the share, and the constant of the clusters' energy, from the trial so far.
void turns_tune(Engine *engine);

#endif
