// The exact derivatives of an expression by one of its columns.
#ifndef XY_SLOPES_H
#define XY_SLOPES_H

#include "expression/expression.h"

// Fails unless the column enters only through arithmetic and `if`.
bool expression_check_smooth(const Expression *expression, size_t column);
// Of an expression that has passed that check, and whose value can be found. NaN if it has none.
double expression_slope(Expression *expression, Group group, const Row *row, size_t column);
// The derivative of an expression by one of its own parts.
double expression_slope_by_part(Expression *expression, Group group, const Row *row,
                                const Expression *part);

// For the following, the columns from `first` on are the parameters of a fit.
typedef struct {
  Expression **items;
  size_t count;
} Expressions;

// Adds the largest parts that have errors and no parameter.
void expression_measured_parts(Expression *expression, size_t first, Expressions *out);
// Adds the calls of the table's callable.
void expression_calls(Expression *expression, Expressions *out);
Expression *expression_argument(const Expression *call, size_t number);
bool expression_is_linear(const Expression *expression, size_t first);
// The argument of a sin, cos or tan in which the parameter stands, or NULL.
Expression *expression_phase(Expression *expression, size_t parameter);
// The x of an x - parameter or x + parameter inside a function, as in a peak's place; or NULL.
Expression *expression_shifted(Expression *expression, size_t first, size_t parameter);

#endif
