// Equal-time correlations of a stream's snapshots.
#ifndef XY_CORRELATIONS_H
#define XY_CORRELATIONS_H

#include "correlate/grid.h"
#include "correlate/summary.h"

typedef enum { BY_DISTANCE, BY_MOMENTUM, IN_SUMMARY } CorrelationForm;

typedef struct {
  StreamSummary streams;
  const Lattice *lattice;
  Averages summary;
  Grid grid;
  size_t kinds;
  Jackknife pairs; // of the sums that pairs.h describes; none in a summary
} Correlations;

bool correlations_measure(Context *ctx, const StreamInput *input, CorrelationForm form,
                          Correlations *out);
void correlations_free(Correlations *correlations);

#endif
