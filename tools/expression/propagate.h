// Carries errors through an expression.
#ifndef XY_PROPAGATE_H
#define XY_PROPAGATE_H

#include "expression/cell_errors.h"
#include "expression/expression.h"

// Finds the errors of the columns that the expression reads, and returns whether its value has any.
// Comparisons, counts, pulls and scatters have none. It comes before any value is asked for.
bool expression_bind_errors(Expression *expression, CellErrors *errors);
bool expression_uncertainty(Expression *expression, Group group, const Row *row,
                            const Uncertainty **out);

// The error of the first argument in that row, or NaN if it has none.
bool expression_argument_error(Expression *expression, Group group, const Row *row, double *error);

#endif
