// Sweeps of all copies: the start and the end of each worm, and what is measured between them.
#ifndef XY_WORMS_H
#define XY_WORMS_H

#include "sampler/directed/engine.h"

// Makes so many sweeps of each copy, at most a batch, and leaves their records in the engine.
void worms_run(Engine *engine, size_t sweeps);

#endif
