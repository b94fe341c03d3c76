// One chain of directed loops: its engine, and the lines of the sweeps that it has made ahead.
#ifndef XY_DIRECTED_CHAIN_H
#define XY_DIRECTED_CHAIN_H

#include "sampler/directed/agreement.h"
#include "sampler/directed/tempering.h"

typedef struct {
  Engine engine;
  Text ahead;
  WormTimes *times;    // which the engine has after the warm-up
  size_t taken;        // of that text
  Agreement agreement; // these two only with clusters
  Ladder ladder;
} DirectedChain;

// Starts the chain of a complete run. Fails if the processor lacks the path.
bool directed_chain_new(Context *ctx, const Run *run, VectorPath path, DirectedChain *out);
void directed_chain_warm_up(DirectedChain *chain);
bool directed_chain_is_warm(const DirectedChain *chain);
// Fixes what the measured sweeps take from the warm-up so far.
void directed_chain_tune(DirectedChain *chain);
void directed_chain_sweep(DirectedChain *chain, Text *lines);

#endif
