// A number whose error is kept as its shift under each independent source of error: every
// jackknife block of every run, and M, rho and c. All correlations follow from these.
#ifndef XY_MEASURED_H
#define XY_MEASURED_H

#include "base/context.h"

typedef struct {
  double value;
  double *shifts;
  size_t sources;
  double systematic; // a further error, independent of all others
} Measured;

Measured measured_new(Context *ctx, size_t sources, double value);
// sum += factor * term, with the errors.
void measured_add(Measured *sum, double factor, Measured term);
// Adds only the errors.
void measured_add_errors(Measured *sum, double factor, Measured term);
// The covariance of two numbers leaves out their systematic parts.
double measured_covariance(Measured a, Measured b);
double measured_error(Measured measured);

#endif
