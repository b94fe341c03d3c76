// One time slice of a sweep's graph: which loop passes each line at time 0. Taking it draws no
// random number, and so changes nothing else.
#ifndef XY_SLICE_H
#define XY_SLICE_H

#include "sampler/loop/loops.h"

typedef struct {
  const uint32_t *labels;  // by line; loops count from 1, as they are first met
  const uint8_t *spins;    // by line
  const uint32_t *counts;  // by label: its lines
  const uint64_t *lengths; // by label
  uint32_t label_count;    // the last label
} Slice;

// Before the first sweep.
void loops_want_slices(LoopEngine *engine);
// Call this after each sweep, and before its redraws. The slice lasts until the next.
Slice loops_slice(LoopEngine *engine);

#endif
