// A user's formula on its way from the tables to the report.
#ifndef XY_FITTER_H
#define XY_FITTER_H

#include "fit/formula/calls.h"
#include "fit/table_model.h"

typedef struct {
  Context *ctx;
  TableRequest request;
  Table stack;
  CellErrors *errors;
  TableFunction *function; // NULL without one
  size_t abscissa;         // of the curve
  double range[2];         // likewise; NaN for that of the data
  Equation equation;       // of the group at hand, as all that follows
  Covariance covariance;
  bool weights_move; // with the parameters, since the right side has errors
  Minimum minimum;
  double factors[MAX_PARAMETERS]; // on the errors, where chi2 is no parabola
  Leftover leftover;
} Fitter;

static inline bool fitter_reads(const Fitter *f, size_t column) {
  return expression_reads(f->equation.right, column);
}

#endif
