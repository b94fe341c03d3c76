#include "fit/few_blocks.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

static const double LEAST_SPARE = 0.5; // degrees of freedom in a denominator
static const double POLE_ROOM = 1.1;   // more of them; set on the designs of tests/unit/blocks.c
static const double MANY = 1e5;        // blocks, for which the F distribution is that of chi2

// One run's part in a fit.
typedef struct {
  Sources blocks;
  double freedom;      // nu, the blocks less one
  gsl_matrix_view cut; // [point][block]: what the parameters leave of its whitened errors
  double share;        // q, the degrees of freedom of chi2 that are its own
  double square;       // the trace of the square of the matrix whose trace is q
} RunShare;

static double squared_norm(const double *x, size_t count) {
  return cblas_ddot((int)count, x, 1, x, 1);
}

static RunShare part_of(Context *ctx, Sources blocks, const gsl_matrix *remainder,
                        const Uncertain *residuals) {
  const size_t n = remainder->size1;
  const size_t side = size_min(n, blocks.count); // either product of the matrix with itself serves
  double *cut = NEW(ctx, double, n *blocks.count), *product = NEW(ctx, double, side *side);
  double *shifts = NEW(ctx, double, blocks.count);
  for (size_t k = 0; k < n; k++) {
    uncertainty_sizes(residuals[k].uncertainty, blocks, shifts);
    for (size_t row = squared_norm(shifts, blocks.count) > 0 ? 0 : n; row < n; row++)
      cblas_daxpy((int)blocks.count, gsl_matrix_get(remainder, row, k), shifts, 1,
                  cut + row * blocks.count, 1);
  }
  RunShare part = {blocks, (double)blocks.count - 1, gsl_matrix_view_array(cut, n, blocks.count),
                   squared_norm(cut, n * blocks.count)};
  gsl_matrix_view square = gsl_matrix_view_array(product, side, side);
  gsl_blas_dgemm(side == n ? CblasNoTrans : CblasTrans, side == n ? CblasTrans : CblasNoTrans, 1,
                 &part.cut.matrix, &part.cut.matrix, 0, &square.matrix);
  part.square = squared_norm(product, side * side);
  context_free(ctx, product);
  context_free(ctx, shifts);
  return part;
}

double few_blocks_variance(double nu, double a) {
  return nu * (nu - 1) / ((nu - a) * (nu - a - 1));
}

// For one run, a pull has the variance nu (nu - 1)/((nu - a)(nu - a - 1)) with a = q + 1. That is
// the scatter of Dodelson and Schneider, over the mean error, with Student's tails. Among several
// runs, the 1 becomes this run's share of the variance, plus the overlap of its errors in the
// parameter with those in chi2 (as in Kenward and Roger's correction).
// Returns the factor on the parameter's shifts by this run's blocks.
static double widening(const RunShare *part, double variance, const double *shifts) {
  double overlap = 0;
  const double own = squared_norm(shifts, part->blocks.count), nu = part->freedom;
  if (!(own > 1e-12 * variance))
    return 1;
  for (size_t row = 0; row < part->cut.matrix.size1; row++)
    overlap += pow(cblas_ddot((int)part->blocks.count,
                              gsl_matrix_const_ptr(&part->cut.matrix, row, 0), 1, shifts, 1),
                   2);
  const double alone = own / variance, wanted = part->share + overlap / own + alone;
  // With so few blocks the pulls have no variance. Three errors then cover what they usually do.
  if (nu - wanted < LEAST_SPARE || nu < 2 + LEAST_SPARE) {
    const double left = fmax(1, nu + 1 - wanted);
    return gsl_cdf_tdist_Qinv(gsl_cdf_ugaussian_Q(3), left) / 3 * nu / left;
  }
  // The pole is that of a run whose weight has no bound, and other runs keep it away.
  const double a = fmin(wanted, fmax(1, nu - 1 - LEAST_SPARE - POLE_ROOM * (1 - alone)));
  return sqrt(few_blocks_variance(nu, a));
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

// A parameter's error, whose parts are widened one run after the other.
typedef struct {
  Part *parts;
  size_t count, done;
  double variance;
} Widened;

static void widen(Context *ctx, const RunShare *run, const Uncertainty *old, Widened *error) {
  double *shifts = NEW(ctx, double, run->blocks.count);
  uncertainty_sizes(old, run->blocks, shifts);
  const double factor = widening(run, error->variance, shifts);
  for (; error->done < error->count; error->done++) {
    Part *part = &error->parts[error->done];
    if (part->source >= run->blocks.first + run->blocks.count)
      break;
    part->size *= part->source >= run->blocks.first ? factor : 1;
  }
  context_free(ctx, shifts);
}

// It has a part of every source of the residuals.
static const Uncertainty *all_sources(Context *ctx, const Uncertain *residuals, size_t count) {
  return uncertain_sum(ctx, residuals, NEW(ctx, double, count), count).uncertainty;
}

void few_blocks_correct(Context *ctx, const CellErrors *errors, const gsl_matrix *remainder,
                        const Uncertain *residuals, Fit *fit) {
  Widened widened[MAX_PARAMETERS];
  for (size_t k = 0; k < fit->count; k++) {
    size_t count = 0;
    const Part *parts = uncertainty_parts(ctx, fit->parameters[k].uncertainty, &count);
    widened[k] = (Widened){memcpy(NEW(ctx, Part, count), parts, count * sizeof *parts), count,
                           .variance = pow(uncertain_error(fit->parameters[k]), 2)};
  }
  double noise = 0;
  size_t count = 0;
  const Part *parts = uncertainty_parts(ctx, all_sources(ctx, residuals, remainder->size1), &count);
  const RunSources *last = NULL;
  for (const Part *part = parts; part < parts + count; part++) {
    const RunSources *run = cell_errors_run_of(errors, part->source);
    if (!run || run->is_exact || run == last)
      continue;
    last = run;
    const RunShare share =
        part_of(ctx, (Sources){run->first_source, run->sample_count}, remainder, residuals);
    for (size_t k = 0; k < fit->count; k++)
      widen(ctx, &share, fit->parameters[k].uncertainty, &widened[k]);
    noise += (share.share * share.share + share.square) / share.freedom;
    context_free(ctx, share.cut.matrix.data);
  }
  for (size_t k = 0; k < fit->count; k++)
    fit->parameters[k].uncertainty = uncertainty_of_parts(ctx, widened[k].parts, widened[k].count);
  few_blocks_correct_chi2(noise, fit);
}
