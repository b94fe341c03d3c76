// One time slice of a sweep's graph: which loop passes each line at time 0. Taking it draws no
// random number, and so changes nothing else.
#ifndef XY_SLICE_H
#define XY_SLICE_H

#include "sampler/loop/sampler.h"

typedef struct {
  const uint32_t *labels;  // by line; loops count from 1, as they are first met
  const uint8_t *spins;    // by line
  const uint32_t *counts;  // by label: its lines
  const uint64_t *lengths; // by label
  uint32_t label_count;    // the last label
} Slice;

// Before the first sweep.
void sampler_want_slices(Sampler *sampler);
// Call this after each sweep, and before its redraws. The slice lasts until the next.
Slice sampler_slice(Sampler *sampler);

#endif
