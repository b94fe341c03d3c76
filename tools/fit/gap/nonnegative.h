// Least squares with amplitudes that cannot be negative (Lawson and Hanson, Solving Least Squares
// Problems, ch. 23). GSL has none.
#ifndef XY_NONNEGATIVE_H
#define XY_NONNEGATIVE_H

#include "base/context.h"

enum { MAX_EQUATIONS = 96, MAX_ACTIVE = 16 };

typedef struct {
  size_t count;               // of the amplitudes above 0
  size_t columns[MAX_ACTIVE]; // theirs
  double amplitudes[MAX_ACTIVE],
      errors[MAX_ACTIVE]; // the second for unit noise, with the others at 0
  double residuals[MAX_EQUATIONS], chi2;
} Mixture;

// `columns` is [column][equation], and each has the length 1.
Mixture nonnegative_fit(const double *columns, size_t column_count, const double *data,
                        size_t equations);

#endif
