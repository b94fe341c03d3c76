// The multi-cluster loop algorithm. A sweep turns the spins into a graph, measures the graph's
// loops and flips each with probability 1/2.
#ifndef XY_LOOPS_H
#define XY_LOOPS_H

#include "base/vector.h"
#include "sampler/random.h"
#include "system/graph.h"

// How the parities of odd rings change near delta = 1; odd_rings.c has the methods. This is the
// number `sampler` in a stream's header. Any other change to the graphs that a seed gives needs new
// numbers too: they make `make` simulate again, and old checkpoints refuse to continue.
typedef enum { MIXING_USUAL = 1, MIXING_AT_ALL_SCALES = 2 } Mixing;

// All that one sweep hands to the next.
typedef struct {
  Random random;
  const uint8_t *spins; // at time 0, one a site
  size_t kink_count;
  const uint32_t *kinks;
  const uint32_t *kink_times; // in discrete time only
  size_t place_count;         // with delta only: the last sweep's events,
  const uint8_t *was_kink;    // and a bit for each
} LoopState;

typedef struct LoopEngine LoopEngine;

// The model must have passed system_check. Fails if this processor lacks the path.
bool loops_new(Context *ctx, const System *system, Random random, VectorPath path,
               LoopEngine **out);
// A new sampler has MIXING_USUAL.
void loops_set_mixing(LoopEngine *engine, Mixing mixing);
Graph loops_sweep(LoopEngine *engine);

// Sets the mean number of marks, before the first sweep. All sweeps then use IEEE operations alone.
void loops_set_marks(LoopEngine *engine, uint64_t marks);
// A sweep in continuous time that lays marks, for redraw.h. Its graph counts all crosses and bars,
// but has only the loops that meet no mark.
Graph loops_sweep_marked(LoopEngine *engine);

LoopState loops_state(const LoopEngine *engine);
// Fails unless the state is a valid spin configuration of the sampler's model.
bool loops_restore(LoopEngine *engine, const LoopState *state);

#endif
