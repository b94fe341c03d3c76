#define REAL_LANES 8
#include "fold/product.h"

void fast_fold_avx512(const FastFold *fold, const Sweep *sweep, double *sums) {
  add_sweep(fold, sweep, sums);
}
