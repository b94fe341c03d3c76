// The errors of an equation's residuals, with their correlations, as the weights of a fit.
//
// A residual is the left side less the right, so its error has that of the left side and those of
// the right side's measured parts, times the slopes by them. Where the blocks are enough to tell
// the rows' covariance, its inverse weighs them. Otherwise each weighs by its own error alone. The
// parameters' errors have the correlations either way, since they are sums of the rows' own.
#ifndef XY_COVARIANCE_H
#define XY_COVARIANCE_H

#include "fit/formula/equation.h"

#include <gsl/gsl_matrix.h>

typedef struct {
  Context *ctx;
  CellErrors *cell_errors;
  Equation *equation;
  Points points;
  size_t width;              // the left side, and the measured parts of the right
  const Uncertainty **parts; // [point][width]
  double *slopes;            // likewise: of the residual by each
  double *products;          // their covariances: [point][width][width], or of all pairs if dense
  bool is_correlated, is_dense;
  size_t fewest_blocks;   // of any run; 0 if there is none
  double *errors;         // by point
  gsl_matrix_view factor; // Cholesky's, of their correlations, if dense
} Covariance;

// It starts with the left side's errors alone. Fails for a row without a positive one.
bool covariance_new(Context *ctx, CellErrors *errors, Equation *equation, Points points,
                    Covariance *out);
// Takes the slopes at the equation's present parameters.
void covariance_update(Covariance *covariance);

// Multiplies by W, where W^T W is the matrix of weights; or by its transpose.
void covariance_whiten(const Covariance *covariance, gsl_vector *vector);
void covariance_whiten_back(const Covariance *covariance, gsl_vector *vector);

// Of a number with that value, whose shift is the sum of the residuals times these weights.
const Uncertainty *covariance_of_sum(const Covariance *covariance, double value,
                                     const double *weights);
const Uncertainty *covariance_of_point(const Covariance *covariance, size_t point);
// Multiplies by the matrix of the residuals' correlations.
void covariance_correlate(const Covariance *covariance, gsl_vector *vector);

// Replaces the lower half of a matrix of correlations by Cholesky's factor. False if it is
// singular.
bool correlations_factor(gsl_matrix *matrix);

#endif
