// The jackknife samples that carry the correlations of a table's numbers through a pipe.
//
// A number from one run has that run's samples. Any other, as a fit's parameter or a mean over
// runs, has the blocks of all its runs one after the other, and a column NAME_jk_from lists them:
//
//   1234:64+5678:200+e9012:4      64 blocks of the run with that run_id, 200 of another, ...
//
// A name that starts with e is no run. Its samples come in pairs, and stand for a covariance that
// is known. They replace the runs where those have too many blocks. What such samples lack of a
// number's error is independent of all else.
#ifndef XY_SAMPLES_H
#define XY_SAMPLES_H

#include "expression/cell_errors.h"
#include "expression/uncertain.h"
#include "stats/estimate.h"

// An estimate for each. Returns NULL if both they and their sources are too many for a table.
Estimate *samples_of(Context *ctx, const CellErrors *errors, const Uncertain *numbers,
                     size_t count);

#endif
