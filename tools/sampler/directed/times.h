// Correlations in imaginary time from directed loops.
//
// S^3 is read off the world lines at each step of time. For S^1, a worm's tail may stand at any
// step that its piece of world line crosses, and each step that the head then passes is a
// measurement. Only the worms that begin at a random leg count, since they reach all origins of
// time alike.
#ifndef XY_DIRECTED_TIMES_H
#define XY_DIRECTED_TIMES_H

#include "sampler/directed/engine.h"
#include "stream/times.h"

// Makes room for a batch of the engine's sweeps.
WormTimes *worm_times_new(const Engine *engine);

// These are for one copy.
void worm_times_begin_sweep(Engine *engine, size_t copy); // after the diagonal update
void worm_times_begin_worm(Engine *engine, size_t copy);  // while its tail is still linked
void worm_times_follow(Engine *engine, size_t copy);      // the head's unread legs
void worm_times_end_sweep(Engine *engine, size_t copy);

// Appends the line of one sweep of the batch, and clears it for the next batch.
void worm_times_write(WormTimes *times, size_t sweep, Text *text);

#endif
