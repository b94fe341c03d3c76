// Notices chains that start out of equilibrium. A value is followed by its place in the chain, in
// stretches that double in length and are pooled over all chains.
#ifndef XY_DRIFT_H
#define XY_DRIFT_H

#include "base/context.h"

enum { STRETCHES = 65 }; // stretch k > 0 holds the places from 2^(k - 1) to 2^k - 1

typedef struct {
  double count, chains, sum, squares,
      steps; // `steps` are the squared changes from the place before
} Stretch;

// Starts from zero.
typedef struct {
  double origin, previous;
  Stretch stretches[STRETCHES];
} Drift;

void drift_add(Drift *drift, uint64_t place, double value);

typedef struct {
  uint64_t places; // to drop from each chain; 0 if there is no sign of a transient
  bool settles;    // whether that leaves anything
  double bias;     // of the mean if they are not dropped, roughly and in its errors
} Transient;

// A count has a variance of the order of its mean, which shows a drift through the whole chain too.
Transient drift_find(const Drift *drift, bool is_count);

#endif
