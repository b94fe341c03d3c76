// A number with its errors, as every fit and formula has it.
#ifndef XY_UNCERTAIN_H
#define XY_UNCERTAIN_H

#include "expression/uncertainty.h"

typedef struct {
  double value;
  const Uncertainty *uncertainty;
  double systematic;   // a further error, which is independent of all others
  const char *row_run; // in a table: the run whose samples need not name their sources, or NULL
} Uncertain;

double uncertain_error(Uncertain number);

// sum += factor * term, with the errors.
void uncertain_add(Context *ctx, Uncertain *sum, double factor, Uncertain term);
// Adds only the errors.
void uncertain_add_errors(Context *ctx, Uncertain *sum, double factor, Uncertain term);
// The sum of the terms times their factors.
Uncertain uncertain_sum(Context *ctx, const Uncertain *terms, const double *factors, size_t count);

// Replaces how much the number has of these sources. With `sizes` NULL it has none of them.
void uncertain_set_sizes(Context *ctx, Uncertain *number, Sources sources, const double *sizes);

#endif
