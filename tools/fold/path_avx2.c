#define REAL_LANES 4
#include "fold/product.h"

void fast_fold_avx2(const FastFold *fold, const Sweep *sweep, double *sums) {
  add_sweep(fold, sweep, sums);
}
