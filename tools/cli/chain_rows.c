#include "cli/chain_rows.h"

#include <math.h>

static const Boson *boson_of(ChainRows *rows, const Luttinger *chain) {
  if (!(fabs(rows->aspect / chain->torus.aspect - 1) < 1e-6)) {
    rows->aspect = chain->torus.aspect;
    rows->boson = boson_new(rows->out->rows.ctx, chain, (BosonEffort){rows->draws, BOSON_GRID});
  }
  return &rows->boson;
}

// The share by which a short chain may differ from the theory; 0 for a long one.
static double doubt_of(Context *ctx, const Luttinger *chain) {
  if (chain->size >= CHAIN_LEAST_SIZE)
    return 0;
  context_remark(ctx, "the chain of %g sites is too short for the theory, which widens the errors",
                 chain->size);
  return luttinger_correction(chain);
}

// These samples are of no run, so they stay out of the table.
static void put(Output *out, Estimate e, double unit, double doubt) {
  output_real(out, unit * e.value, THEORY_DIGITS);
  output_real(out, unit * hypot(e.error, doubt), 4);
}

static void potential_rows(ChainRows *rows, const Luttinger *chain) {
  Output *out = rows->out;
  const Boson *boson = boson_of(rows, chain);
  for (const double *psi = rows->psis.values; psi < rows->psis.values + rows->psis.count; psi++) {
    const Estimate p = *psi >= -1 ? boson_density(boson, 1 + *psi) : (Estimate){0};
    const bool is_known = p.value > 3 * p.error;
    output_exact(out, *psi);
    output_real(out, is_known ? -log(4 * M_PI * M_PI * p.value) : NAN, 6);
    output_real(out, is_known ? p.error / p.value : NAN, 3);
    output_end_row(out);
  }
}

static void moments_rows(ChainRows *rows, const Luttinger *chain) {
  Output *out = rows->out;
  const BosonMoments m = boson_moments(boson_of(rows, chain));
  const double unit = luttinger_root_mean_square(chain), doubt = doubt_of(out->rows.ctx, chain);
  output_exact(out, chain->size);
  put(out, m.mean, unit, doubt);
  put(out, m.variance, unit * unit, doubt / 2);
  output_real(out, scaling_normalization(luttinger_scaling(chain)), THEORY_DIGITS);
  output_exact(out, luttinger_scaling(chain).epsilon);
  output_exact(out, chain->beta);
  output_real(out, m.skewness.value, THEORY_DIGITS);
  output_real(out, unit, THEORY_DIGITS);
  output_real(out, hypot(m.skewness.error, doubt / m.variance.value / 2), 4);
  put(out, m.relative_variance, 1, doubt / 2);
  put(out, m.binder, 1, 3 * doubt);
  output_end_row(out);
}

static void susceptibility_rows(ChainRows *rows, const Luttinger *chain) {
  Output *out = rows->out;
  const double doubt = doubt_of(out->rows.ctx, chain);
  const double row[] = {
      luttinger_chi1(chain),         luttinger_chi3(chain), doubt * luttinger_chi1(chain),
      doubt * luttinger_chi3(chain), chain->amplitude,      chain->integral};
  output_exact(out, chain->size);
  output_exact(out, chain->beta);
  for (size_t k = 0; k < COUNT_OF(row); k++)
    output_real(out, row[k], THEORY_DIGITS);
  output_end_row(out);
}

const ChainTable
    CHAIN_POTENTIAL = {"psi u0 u0_err", potential_rows},
    CHAIN_MOMENTS = {MOMENTS_COLUMNS
                     " skewness_err relative_variance relative_variance_err binder binder_err",
                     moments_rows},
    CHAIN_SUSCEPTIBILITY = {SUSCEPTIBILITY_COLUMNS " amplitude integral", susceptibility_rows};
