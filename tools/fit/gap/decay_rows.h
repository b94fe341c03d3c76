// From the rows of one wave vector to the times that a gap is fitted on.
#ifndef XY_DECAY_ROWS_H
#define XY_DECAY_ROWS_H

#include "fit/gap/spectrum.h"
#include "table/table.h"

typedef struct {
  Decay decay;
  size_t blocks; // 0 without samples
  gsl_matrix_view factor;
  const double *parts[MAX_EQUATIONS]; // by time and block; their squares add up to 1
} DecayRows;

// It takes the times up to the first that is lost in noise. Samples tell the covariance of only a
// few, so then the later ones are thinned out. Fails, with the reason, if fewer than three are left
// or nothing decays. The result must stay where it is.
// Of a quantity that `is_one_sided`, it takes the end of the period that decays more slowly.
bool decay_rows_read(Context *ctx, const Table *table, const char *quantity, bool is_one_sided,
                     DecayRows *out);

#endif
