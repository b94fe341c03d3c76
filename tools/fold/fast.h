// The fold in Fourier space. One graph's histogram has the characteristic function
// prod cosh((h + ik) s)/cosh(h s): a factor for each long loop, and a series for all short ones.
#ifndef XY_FAST_H
#define XY_FAST_H

#include "base/vector.h"
#include "stream/sweep.h"

enum { GROUP = 8 }; // modes

// The logarithm of the short loops' product at mode n is i n odd(n^2) + n^2 even(n^2).
typedef struct {
  double odd[SHORT_SUMS], even[SHORT_SUMS];
} ShortSeries;

typedef struct FastFold FastFold;

struct FastFold {
  Run run;
  double period; // Phi_1 lies within +-S; the rest is room for smoothing
  size_t modes;  // k = 0, step, 2 step, ...
  double step;
  ShortSeries series[SHORT_SUMS];   // what a unit of each sum adds
  double *shared, *factor, *graphs; // work space, each [real, imaginary][modes]
  void (*add_sweep)(const FastFold *fold, const Sweep *sweep, double *sums);
};

// Fails if this processor lacks the path.
bool fast_fold_new(Context *ctx, const Run *run, VectorPath path, FastFold *out);
// Adds the mean characteristic function of a sweep's listed graphs to sums[real, imaginary][modes].
void fast_fold_add(const FastFold *fold, const Sweep *sweep, double *sums);

// Every vector path gives the same sums.
void fast_fold_portable(const FastFold *fold, const Sweep *sweep, double *sums);
void fast_fold_avx2(const FastFold *fold, const Sweep *sweep, double *sums);
void fast_fold_avx512(const FastFold *fold, const Sweep *sweep, double *sums);

#endif
