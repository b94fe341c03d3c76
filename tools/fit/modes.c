// Gram-Schmidt on the rows, taking next the one that the modes so far explain least.
#include "fit/modes.h"

#include <gsl/gsl_blas.h>
#include <math.h>

gsl_matrix_view modes_of(Context *ctx, gsl_matrix *shifts, double tolerance, size_t most) {
  const size_t n = shifts->size1, width = shifts->size2;
  double *variances = NEW(ctx, double, n), *left = NEW(ctx, double, n),
         *modes = NEW(ctx, double, n *most);
  gsl_vector_view unit = gsl_vector_view_array(NEW(ctx, double, width), width);
  size_t count = 0, next = 0;
  for (size_t k = 0; k < n; k++) {
    variances[k] = pow(cblas_dnrm2((int)width, gsl_matrix_ptr(shifts, k, 0), 1), 2);
    left[k] = variances[k] > 0;
    next = left[k] > left[next] ? k : next;
  }
  for (; count < most && left[next] > tolerance; count++) {
    gsl_vector_view mode = gsl_vector_view_array_with_stride(modes + count, most, n);
    gsl_matrix_get_row(&unit.vector, shifts, next);
    gsl_vector_scale(&unit.vector, 1 / gsl_blas_dnrm2(&unit.vector));
    gsl_blas_dgemv(CblasNoTrans, 1, shifts, &unit.vector, 0, &mode.vector);
    gsl_blas_dger(-1, &mode.vector, &unit.vector, shifts);
    for (size_t k = 0; k < n; k++)
      left[k] -= variances[k] > 0 ? pow(gsl_vector_get(&mode.vector, k), 2) / variances[k] : 0;
    for (size_t k = 0; k < n; k++)
      next = left[k] > left[next] ? k : next;
  }
  return gsl_matrix_view_array_with_tda(modes, n, size_max(1, count), most);
}
