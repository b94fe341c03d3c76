// The observables against Monte Carlo time.
#ifndef XY_HISTORY_H
#define XY_HISTORY_H

#include "measure/observables.h"
#include "stats/bins.h"
#include "stream/settling.h"

enum { HISTORY_ROWS = 2048 };

// Sums of each chain's sweeps, in bins that grow until there are at most HISTORY_ROWS.
typedef struct {
  StreamSummary streams;
  const Observable **observables; // those that apply, and are plain means
  size_t count;
  Bins *chains; // as in `streams`, with a column for each observable
} History;

bool history_measure(Context *ctx, const StreamInput *input, History *out);

#endif
