#define REAL_LANES 2
#include "fold/product.h"

void fast_fold_portable(const FastFold *fold, const Sweep *sweep, double *sums) {
  add_sweep(fold, sweep, sums);
}
