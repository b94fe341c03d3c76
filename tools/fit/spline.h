// Least squares with B-splines in one variable or two, on GSL's bases.
#ifndef XY_SPLINE_H
#define XY_SPLINE_H

#include "base/context.h"

#include <gsl/gsl_bspline.h>
#include <gsl/gsl_matrix.h>

enum { CUBIC = 4 }; // the order, and so the basis functions that are not 0 at a place

// Sorted, and all different.
typedef struct {
  double *values;
  size_t count;
} Abscissas;

// Sorts the array, and keeps it. Values that agree to nine digits of the range are one.
Abscissas abscissas_of(double *values, size_t count);

// A basis over the range of at least two places, which lasts as long as the context. Its knots are
// closer where the places are. With fewer than CUBIC functions it is one polynomial.
gsl_bspline_workspace *spline_basis(Context *ctx, Abscissas places, size_t functions);
// The next number of functions that is worth a try.
size_t spline_next_size(size_t functions);

typedef struct {
  size_t first, count;
  double values[CUBIC], slopes[CUBIC];
} BasisValues;

// Beyond the range they go on as straight lines.
BasisValues spline_at(gsl_bspline_workspace *basis, double place);

// A measured sum of some coefficients, with the error 1.
typedef struct {
  size_t count, places[CUBIC * CUBIC];
  double factors[CUBIC * CUBIC], value;
} SplineRow;

double spline_row_times(const SplineRow *row, const double *coefficients);

typedef struct {
  size_t count;
  double *coefficients, chi2;
  gsl_matrix_view factor; // Cholesky's, of the inverse of their covariance
  size_t spare_rows;
} SplineFit;

// False if the rows leave a coefficient free.
bool spline_fit(Context *ctx, const SplineRow *rows, size_t row_count, size_t count,
                SplineFit *out);
// Multiplies by the coefficients' covariance.
void spline_solve(const SplineFit *fit, double *vector);

// Akaike's criterion. The last term keeps a spline from threading the noise of all its rows.
static inline double spline_information(const SplineFit *fit) {
  const double count = (double)fit->count;
  return fit->chi2 + 2 * count + count * count / (double)(fit->spare_rows + 1) / 4;
}

#endif
