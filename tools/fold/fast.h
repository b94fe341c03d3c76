// The fold in Fourier space. One graph's histogram has the characteristic function
// prod cosh((h + ik) s)/cosh(h s): a factor for each long loop, and a series for all short ones.
#ifndef XY_FAST_H
#define XY_FAST_H

#include "stream/configuration.h"

// Phi_1 lies within +-1/2; the rest of the period is room for smoothing.
#define FAST_PERIOD 1.125

typedef struct {
  Run run;
  size_t modes; // k = 0, step, 2 step, ...
  double step;
  double *series; // [SHORT_SUMS][real, imaginary][modes]: what a unit of each sum adds to the log
  double *work;   // [real, imaginary][modes]
} FastFold;

FastFold fast_fold_new(Context *ctx, const Run *run);
// Adds one graph's characteristic function to sums[real, imaginary][modes].
void fast_fold_add(const FastFold *fold, const Configuration *configuration, double *sums);

#endif
