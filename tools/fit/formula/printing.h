// The tables of a formula's fit: its parameters, its residuals or its curve.
#ifndef XY_FORMULA_PRINTING_H
#define XY_FORMULA_PRINTING_H

#include "fit/formula/fitter.h"

// Names the columns. Fails if a curve is wanted and has no abscissa.
bool printing_plan(Fitter *fitter, TablePlan *out);
// `modes` are the errors of the function's modes, if the formula calls one.
void printing_rows(Fitter *fitter, const FitReport *report, const Fit *fit, Operand *parameters,
                   const Uncertainty *const *modes);

#endif
