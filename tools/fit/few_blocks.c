#include "fit/few_blocks.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_cdf.h>
#include <math.h>

static const double LEAST_SPARE = 0.5; // degrees of freedom in a denominator
static const double POLE_ROOM = 1.1;   // more of them; set on the designs of tests/unit/blocks.c
static const double MANY = 1e5;        // blocks, for which the F distribution is that of chi2

// One run's part in a fit.
typedef struct {
  BlockSet blocks;
  double freedom;      // nu, the blocks less one
  gsl_matrix_view cut; // [point][block]: what the parameters leave of its whitened errors
  double share;        // q, the degrees of freedom of chi2 that are its own
  double square;       // the trace of the square of the matrix whose trace is q
} Part;

static double squared_norm(const double *x, size_t count) {
  return cblas_ddot((int)count, x, 1, x, 1);
}

static Part part_of(Context *ctx, BlockSet blocks, const gsl_matrix *remainder,
                    const Measured *residuals) {
  const size_t n = remainder->size1;
  const size_t side = size_min(n, blocks.count); // either product of the matrix with itself serves
  double *cut = NEW(ctx, double, n *blocks.count), *product = NEW(ctx, double, side *side);
  for (size_t k = 0; k < n; k++) {
    const double *shifts = residuals[k].shifts + blocks.first;
    for (size_t row = squared_norm(shifts, blocks.count) > 0 ? 0 : n; row < n; row++)
      cblas_daxpy((int)blocks.count, gsl_matrix_get(remainder, row, k), shifts, 1,
                  cut + row * blocks.count, 1);
  }
  Part part = {blocks, (double)blocks.count - 1, gsl_matrix_view_array(cut, n, blocks.count),
               squared_norm(cut, n * blocks.count)};
  gsl_matrix_view square = gsl_matrix_view_array(product, side, side);
  gsl_blas_dgemm(side == n ? CblasNoTrans : CblasTrans, side == n ? CblasTrans : CblasNoTrans, 1,
                 &part.cut.matrix, &part.cut.matrix, 0, &square.matrix);
  part.square = squared_norm(product, side * side);
  context_free(ctx, product);
  return part;
}

double few_blocks_variance(double nu, double a) {
  return nu * (nu - 1) / ((nu - a) * (nu - a - 1));
}

// For one run, a pull has the variance nu (nu - 1)/((nu - a)(nu - a - 1)) with a = q + 1. That is
// the scatter of Dodelson and Schneider, over the mean error, with Student's tails. Among several
// runs, the 1 becomes this run's share of the variance, plus the overlap of its errors in the
// parameter with those in chi2 (as in Kenward and Roger's correction).
static void widen(const Part *part, double variance, Measured *parameter) {
  double *shifts = parameter->shifts + part->blocks.first, overlap = 0;
  const double own = squared_norm(shifts, part->blocks.count), nu = part->freedom;
  if (!(own > 1e-12 * variance))
    return;
  for (size_t row = 0; row < part->cut.matrix.size1; row++)
    overlap += pow(cblas_ddot((int)part->blocks.count,
                              gsl_matrix_const_ptr(&part->cut.matrix, row, 0), 1, shifts, 1),
                   2);
  const double alone = own / variance, wanted = part->share + overlap / own + alone;
  // With so few blocks the pulls have no variance. Three errors then cover what they usually do.
  if (nu - wanted < LEAST_SPARE || nu < 2 + LEAST_SPARE) {
    const double left = fmax(1, nu + 1 - wanted);
    cblas_dscal((int)part->blocks.count,
                gsl_cdf_tdist_Qinv(gsl_cdf_ugaussian_Q(3), left) / 3 * nu / left, shifts, 1);
    return;
  }
  // The pole is that of a run whose weight has no bound, and other runs keep it away.
  const double a = fmin(wanted, fmax(1, nu - 1 - LEAST_SPARE - POLE_ROOM * (1 - alone)));
  cblas_dscal((int)part->blocks.count, sqrt(few_blocks_variance(nu, a)), shifts, 1);
}

// chi2 is Hotelling's T^2, for an effective number of blocks that matches its mean.
void few_blocks_correct_chi2(double noise, Fit *fit) {
  const double dof = (double)fit->dof, raw = fit->chi2;
  const double nu = noise > 0 ? dof * (dof + 1) / noise : INFINITY;
  fit->p_value = NAN;
  if (nu - dof - 1 < LEAST_SPARE)
    return;
  fit->chi2 = raw * (1 - (dof + 1) / nu);
  fit->p_value = raw > 1e6 ? 0
                 : nu > MANY
                     ? gsl_cdf_chisq_Q(fit->chi2, dof)
                     : gsl_cdf_fdist_Q(raw * (nu - dof + 1) / (nu * dof), dof, nu - dof + 1);
}

void few_blocks_correct(const Dataset *data, const gsl_matrix *remainder, const Measured *residuals,
                        Fit *fit) {
  double variances[MAX_PARAMETERS] = {0}, noise = 0;
  for (size_t k = 0; k < fit->count; k++)
    variances[k] = pow(measured_error(fit->parameters[k]), 2);
  for (size_t run = 0; run < data->block_set_count; run++) {
    const Part part = part_of(data->ctx, data->block_sets[run], remainder, residuals);
    for (size_t k = 0; k < fit->count; k++)
      widen(&part, variances[k], &fit->parameters[k]);
    noise += (part.share * part.share + part.square) / part.freedom;
    context_free(data->ctx, part.cut.matrix.data);
  }
  few_blocks_correct_chi2(noise, fit);
}
