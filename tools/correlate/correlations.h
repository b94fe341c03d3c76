// Equal-time correlations of a stream's snapshots.
#ifndef XY_CORRELATIONS_H
#define XY_CORRELATIONS_H

#include "correlate/summary.h"
#include "lattice/grid.h"
#include "lattice/wave_vectors.h"

typedef enum { BY_DISTANCE, BY_MOMENTUM, AT_WAVES, IN_SUMMARY } CorrelationForm;

typedef struct {
  StreamSummary streams;
  const Lattice *lattice; // the clean one
  Averages summary;       // in any other form, only with disorder, and only its structure factor
  WaveVectors waves;
  Grid grid;
  size_t kinds;
  Jackknife
      pairs; // of the sums that pairs.h describes, or without a grid factors.h; none in a summary
} Correlations;

// `waves` is the text of those that AT_WAVES is for.
bool correlations_measure(Context *ctx, const StreamInput *input, CorrelationForm form,
                          const char *waves, Correlations *out);
void correlations_free(Correlations *correlations);

#endif
