// Measures whether a sampler changes the parities of a system's odd rings.
//
// The bonds with an odd number of kinks form rings, so their parities show which rings a
// configuration uses. Two chains start from different parities, and are followed for a while. If
// their difference at the end is still correlated with that at the start, the sampler remembers.
// The seeds are fixed and all sums are whole, so every machine finds the same.
#ifndef XY_PARITY_H
#define XY_PARITY_H

#include "sampler/loop/loops.h"

// Below this delta a kink becomes a cross in one sweep of ten, which frees every parity.
static const double STICKING_DELTA = 0.8;

static inline bool parity_may_stick(const System *system) {
  return system_turned_delta(system) > STICKING_DELTA && system_has_odd_ring(system);
}

// The correlation after some 50 sweeps, in its errors: about 0 +- 1 if the sampler mixes.
bool parity_memory(Context *ctx, const System *system, Mixing mixing, double *memory);

#endif
