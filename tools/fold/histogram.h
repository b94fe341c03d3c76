// The improved estimator of the distribution of Phi_1: each graph adds all flips of its loops.
#ifndef XY_HISTOGRAM_H
#define XY_HISTOGRAM_H

#include "base/vector.h"
#include "stats/estimate.h"
#include "stream/settling.h"

typedef enum { FOLD_FAST, FOLD_EXACT } FoldMethod;

typedef struct {
  FoldMethod method;
  uint64_t divisor;       // for the exact method; 0 for none
  uint64_t configuration; // fold only this sweep, counting from 1; 0 for all
  VectorPath path;
} FoldOptions;

typedef struct {
  StreamSummary streams;
  size_t half_count; // Phi_1 = (row - half_count) * step, in 2 half_count + 1 rows
  double step;
  double smoothing; // the standard deviation that binning or smoothing has added
  double last_mode; // the wave number at which the fast fold ends; 0 for the exact one
  bool has_spikes;  // those are why it was smoothed, and not a narrow peak
  Estimate *density;
} Histogram;

bool histogram_measure(Context *ctx, const StreamInput *input, const FoldOptions *options,
                       Histogram *out);

#endif
