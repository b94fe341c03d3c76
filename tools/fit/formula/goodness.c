#include "fit/formula/goodness.h"

#include "fit/few_blocks.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_rng.h>
#include <math.h>

static void judge_dense(const Covariance *c, const Minimum *m, const Uncertainty *const *parameters,
                        Fit *fit, double *widening) {
  Context *ctx = c->ctx;
  const size_t n = c->points.count;
  gsl_matrix_view remainder = gsl_matrix_view_array(NEW(ctx, double, n *n), n, n);
  gsl_matrix_set_identity(&remainder.matrix);
  gsl_blas_dgemm(CblasNoTrans, CblasTrans, -1, &m->basis.matrix, &m->basis.matrix, 1,
                 &remainder.matrix);
  Uncertain *residuals = NEW(ctx, Uncertain, n);
  for (size_t k = 0; k < n; k++) {
    gsl_vector_view row = gsl_matrix_row(&remainder.matrix, k);
    covariance_whiten_back(c, &row.vector);
    residuals[k].uncertainty = covariance_of_point(c, k);
  }
  for (size_t k = 0; k < fit->count; k++)
    widening[k] = 1 / uncertain_error(fit->parameters[k] = (Uncertain){0, parameters[k]});
  few_blocks_correct(ctx, c->cell_errors, &remainder.matrix, residuals, fit);
  for (size_t k = 0; k < fit->count; k++)
    widening[k] *= uncertain_error(fit->parameters[k]);
  context_free(ctx, remainder.matrix.data);
}

// Leaves what the parameters cannot change.
static void project(const gsl_matrix *basis, gsl_vector *vector) {
  double room[MAX_PARAMETERS] = {0};
  gsl_vector_view along = gsl_vector_view_array(room, basis->size2);
  gsl_blas_dgemv(CblasTrans, 1, basis, vector, 0, &along.vector);
  gsl_blas_dgemv(CblasNoTrans, -1, basis, &along.vector, 1, vector);
}

// With R the correlations of what the parameters leave, chi2 has the mean tr R and the variance
// 2 tr R^2 (Bruno and Sommer, Comput. Phys. Commun. 285 (2023) 108643). It is scaled to the chi2
// distribution that has their ratio. Random vectors give the second trace.
static void allow_for_correlations(const Covariance *c, const Minimum *m, Fit *fit) {
  enum { PROBES = 32 };
  const size_t n = c->points.count;
  const gsl_matrix *basis = &m->basis.matrix;
  gsl_vector_view probe = gsl_vector_view_array(NEW(c->ctx, double, n), n);
  double mean = (double)n, square = 0;
  for (size_t k = 0; k < fit->count; k++) {
    const gsl_vector_const_view column = gsl_matrix_const_column(basis, k);
    double fitted = 0;
    gsl_vector_memcpy(&probe.vector, &column.vector);
    covariance_correlate(c, &probe.vector);
    gsl_blas_ddot(&probe.vector, &column.vector, &fitted);
    mean -= fitted;
  }
  gsl_rng *random = context_require(c->ctx, gsl_rng_alloc(gsl_rng_mt19937));
  const size_t probes = size_min(PROBES, size_max(2, 200000 / n));
  for (size_t round = 0; round < probes; round++) {
    for (size_t k = 0; k < n; k++)
      probe.vector.data[k] = gsl_rng_get(random) & 1 ? 1 : -1;
    project(basis, &probe.vector);
    covariance_correlate(c, &probe.vector);
    project(basis, &probe.vector);
    square += pow(gsl_blas_dnrm2(&probe.vector), 2) / (double)probes;
  }
  gsl_rng_free(random);
  fit->dof = (size_t)fmax(1, fmin((double)fit->dof, round(mean * mean / square)));
  fit->chi2 *= (double)fit->dof / fmax(mean, 1e-9);
  context_remark(c->ctx,
                 "the rows' covariance cannot be inverted, so each weighs by its own error; the "
                 "errors, chi2 and dof allow for their correlations");
}

void goodness_find(const Covariance *c, const Minimum *m, const Uncertainty *const *parameters,
                   Fit *fit, double *widening) {
  fit->chi2 = m->chi2;
  fit->dof = c->points.count - fit->count;
  if (c->is_dense && c->fewest_blocks) {
    judge_dense(c, m, parameters, fit, widening);
    return;
  }
  // Each weight is itself an estimate from that many blocks.
  const double nu = fmax(4, (double)c->fewest_blocks - 1);
  for (size_t k = 0; k < fit->count; k++)
    widening[k] = c->fewest_blocks ? sqrt(few_blocks_variance(nu, c->is_correlated ? 1 : 2)) : 1;
  fit->chi2 *= c->fewest_blocks ? (nu - 2) / nu : 1;
  if (c->is_correlated && !c->is_dense)
    allow_for_correlations(c, m, fit);
  few_blocks_correct_chi2(0, fit);
}
