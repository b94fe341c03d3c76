// A user's 'Y = EXPRESSION' on one table. Its parameters become further columns of a copy of it.
#ifndef XY_EQUATION_H
#define XY_EQUATION_H

#include "expression/propagate.h"
#include "expression/slopes.h"
#include "fit/fit.h"

typedef struct {
  Table table;
  const char *left_text;
  Expression *left, *right;
  Expressions measured;         // the parts of the right side that have errors
  Expressions calls;            // of the table's callable
  bool lacks_errors;            // on the left side
  double scatter;               // Then this is each row's error.
  size_t first, count;          // the parameters' columns
  double start[MAX_PARAMETERS]; // NaN unless it is given
} Equation;

// `start` is NAME=X,... or NULL. The right side may call the table's callable. The result must stay
// where it is.
bool equation_new(Context *ctx, const Table *table, CellErrors *errors, const char *text,
                  const char *start, Equation *out);
// Sets the parameters in every row.
void equation_set(Equation *equation, const double *parameters);
// NaN where it has none.
double equation_right(Equation *equation, const Row *row);
double equation_slope(Equation *equation, const Row *row, size_t parameter);

#endif
