// What a formula's calls of a table's function mean for its fit.
//
// The fit weighs the rows by their own errors, and holds the function fixed. Each of the function's
// modes of error then shifts the parameters, and explains a part of the residuals. To weigh by the
// modes too would lean on their being complete, far beyond what a simulation knows.
#ifndef XY_CALLS_H
#define XY_CALLS_H

#include "fit/formula/covariance.h"
#include "fit/formula/table_function.h"
#include "fit/minimize.h"

// Fails, with the range to simulate, if a row needs the function beyond its table.
bool calls_check_range(Context *ctx, const TableFunction *function, Equation *equation,
                       Points points);
// Adds the shift of the right side in that row by each of the function's modes.
void calls_shifts(const TableFunction *function, Equation *equation, const Row *row,
                  double *shifts);

// The whitened residuals at a minimum.
typedef struct {
  size_t mode_count;
  double *shifts; // [parameter][mode]
  // Along the directions in which the modes move the residuals independently: the variance of that,
  // and the square of the residuals' part.
  double *variances, *squares;
  double total;        // the sum of all squares
  gsl_vector_view own; // without what the modes are likely to have added
} Leftover;

// `function` may be NULL. It keeps the residuals.
Leftover calls_leftover(const TableFunction *function, const Covariance *covariance,
                        const Minimum *minimum, gsl_vector_view residuals);
// If the rows' own errors were so many times as large.
double leftover_chi2(const Leftover *leftover, double scale);
// The scale that makes chi2 its degrees of freedom.
double leftover_scale(const Leftover *leftover, size_t dof);

#endif
