// What it costs a fit that its covariance is itself an estimate, from a few blocks of each run.
//
// The weights follow the noise of that estimate. So chi2 comes out too large (Hartlap et al.), and
// the parameters scatter more than they should while their errors come out too small (Percival et
// al.). Both papers treat one set of blocks. Here each run has its own, beside sources that are
// known exactly. The formulas are exact for one run, and right to first order in 1/blocks for any
// mixture.
#ifndef XY_FEW_BLOCKS_H
#define XY_FEW_BLOCKS_H

#include "fit/fit.h"

#include <gsl/gsl_matrix.h>

// `remainder` takes the points' residuals to what the parameters leave of them, whitened. Corrects
// the fit's errors and chi2, and sets its p-value. That is NaN where the blocks are too few for
// one.
void few_blocks_correct(Context *ctx, const CellErrors *errors, const gsl_matrix *remainder,
                        const Uncertain *residuals, Fit *fit);

// The same in parts. For one run of nu + 1 blocks, a pull has this variance with a = dof + 1, and
// `noise` is dof (dof + 1)/nu. It is 0 for a covariance that is known.
double few_blocks_variance(double nu, double a);
void few_blocks_correct_chi2(double noise, Fit *fit);

#endif
