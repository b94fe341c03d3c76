// The chi2 of a formula's fit, and what its errors owe to the number of blocks.
#ifndef XY_GOODNESS_H
#define XY_GOODNESS_H

#include "fit/formula/covariance.h"
#include "fit/minimize.h"

// Sets the fit's chi2, dof and p-value. `widening` gets a factor for each of the parameters, whose
// uncertainties are those of the covariance taken as known.
void goodness_find(const Covariance *covariance, const Minimum *minimum,
                   const Uncertainty *const *parameters, Fit *fit, double *widening);

#endif
