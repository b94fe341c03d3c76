#include "fit/measured.h"

#include <gsl/gsl_cblas.h>
#include <math.h>

Measured measured_new(Context *ctx, size_t sources, double value) {
  return (Measured){value, NEW(ctx, double, sources), sources, 0};
}

void measured_add_errors(Measured *sum, double factor, Measured term) {
  cblas_daxpy((int)sum->sources, factor, term.shifts, 1, sum->shifts, 1);
  sum->systematic = hypot(sum->systematic, factor * term.systematic);
}

void measured_add(Measured *sum, double factor, Measured term) {
  sum->value += factor * term.value;
  measured_add_errors(sum, factor, term);
}

double measured_covariance(Measured a, Measured b) {
  return cblas_ddot((int)a.sources, a.shifts, 1, b.shifts, 1);
}

double measured_error(Measured measured) {
  return hypot(sqrt(measured_covariance(measured, measured)), measured.systematic);
}
