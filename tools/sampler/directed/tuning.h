// The warm-up. Its first half cools the hot copies slowly. Its last part finds how many tries make
// a sweep, and the constants of the energy's estimator. Any values would be exact.
#ifndef XY_TUNING_H
#define XY_TUNING_H

#include "sampler/directed/engine.h"

// The steps of a sweep for each vertex and gate; and the fewer ones beside many sweeps of clusters.
static const double MOST_VISITS = 3.5, FEWEST_VISITS = 1;

// That copy's stage of annealing, in the present sweep.
size_t tuning_stage(const Engine *engine, size_t copy);
// The work counts in steps, of which a try costs as much as a few.
static inline double tuning_work(const Record *record) {
  return (double)(record->steps + 4 * record->tries);
}

// The work that a sweep aims at.
double tuning_steps(const Engine *engine, const Copy *copy);
// Call this after each sweep of the warm-up.
void tuning_add(Engine *engine);
// Sets the engine's `tries`, `gate_period` and `usual_keep` from its sums.
void tuning_apply(Engine *engine);
// The mean number of hops over that of diagonal vertices.
double tuning_hop_ratio(const Tuning *tuning);

// How Y of estimators.h follows the hops while the worms run, from 0 to 1.
double tuning_hop_slope(const Engine *engine);

#endif
