// The observables of streams, averaged over their sweeps.
#ifndef XY_AVERAGES_H
#define XY_AVERAGES_H

#include "stats/ensemble.h"
#include "stream/settling.h"

// The averages of one system.
typedef struct {
  const StreamSummary *streams;
  Average *items;
  size_t count;
  size_t *copies; // by item, if the input has them measured apart
} Averages;

// Measures each system, in the order of the input.
bool averages_measure(Context *ctx, const StreamInput *input, Averages **out, size_t *count);

#endif
