// The paper's fold (its section 3): a recursion over all clusters, on integer sizes.
#ifndef XY_EXACT_H
#define XY_EXACT_H

#include "stream/sweep.h"

// The distribution of m, the sum of the signed sizes. It is symmetric and lives on one parity, so
// only m = reach % 2, ..., reach - 2, reach is kept, at index m/2.
typedef struct {
  uint64_t reach;
  double *now, *next; // the two buffers
  size_t capacity;
} SignedSum;

// Folds the clusters, which are sorted longest first, into `sum`, whose memory it reuses.
void signed_sum_fold(Context *ctx, const Cluster *clusters, size_t count, SignedSum *sum);

// Divides the sizes and rounds them, shortest first, carrying the round-off of size^2 from cluster
// to cluster so that the variance of m is kept. Only the clusters of `out` are set.
void clusters_divide(Context *ctx, const Configuration *in, uint64_t divisor, Configuration *out);

typedef struct {
  Context *ctx;
  uint64_t divisor;
  size_t half_bins; // bins run from -half_bins to half_bins
  double bin_width; // in Phi_1
  double tilt;      // h times the Phi_1 of one unit of m
  Configuration whole, divided;
  SignedSum sum;
} ExactFold;

// With `divisor` 0 nothing is lost: the sizes are even in discrete time, and are only halved.
bool exact_fold_new(Context *ctx, const Run *run, uint64_t divisor, ExactFold *out);
// Adds the mean probabilities of a sweep's listed graphs, four possible values of m to a bin, to
// sums[2 half_bins + 1].
void exact_fold_add(ExactFold *fold, const Sweep *sweep, double *sums);

#endif
