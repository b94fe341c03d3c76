// A column of a table as a smooth function of one or two others. It is a spline, with a few more
// knots than Akaike's criterion asks for, so that its bias is under its noise.
#ifndef XY_TABLE_FUNCTION_H
#define XY_TABLE_FUNCTION_H

#include "expression/expression.h"
#include "fit/spline.h"

enum { MOST_VARIABLES = 2 };

typedef struct {
  const char *name;
  bool is_logarithmic;
  double least, most;
  Abscissas places;             // of the rows, or their logarithms
  gsl_bspline_workspace *basis; // NULL for a second one that the function lacks
} FunctionVariable;

typedef struct Remembered Remembered;

typedef struct {
  Callable
      callable; // Beyond the table it goes on in straight lines, so that a search finds its way.
  FunctionVariable variables[MOST_VARIABLES];
  double *coefficients;
  gsl_matrix_view modes; // [coefficient][mode]: its shifts by independent sources of error
  Abscissas holes;       // values of the first variable at which a row has none
  Remembered *remembered;
} TableFunction;

static inline size_t table_function_variables(const TableFunction *f) {
  return f->callable.argument_count > 1 ? MOST_VARIABLES : 1;
}

// The text is NAME(X)=FILE or NAME(X,Y)=FILE.
bool table_function_new(Context *ctx, const char *text, TableFunction **out);
// Adds the value's shift by each mode, times a factor.
void table_function_add_shifts(const TableFunction *function,
                               const double arguments[MOST_VARIABLES], double factor,
                               double *shifts);
// Whether a row without a value lies next to that value of the first variable.
bool table_function_has_hole_at(const TableFunction *function, double argument);

#endif
