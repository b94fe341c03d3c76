#include "fit/gap/nonnegative.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

typedef struct {
  const double *columns, *data;
  size_t column_count, equations;
  double factors[MAX_EQUATIONS * MAX_ACTIVE], reflections[MAX_ACTIVE]; // QR of the active columns
} Solver;

// Solves the least squares on the active columns, without the constraint.
static void solve(Solver *s, Mixture *m, double *amplitudes) {
  gsl_matrix_view qr = gsl_matrix_view_array(s->factors, s->equations, m->count);
  gsl_vector_view tau = gsl_vector_view_array(s->reflections, m->count),
                  x = gsl_vector_view_array(amplitudes, m->count),
                  residuals = gsl_vector_view_array(m->residuals, s->equations);
  const gsl_vector_const_view data = gsl_vector_const_view_array(s->data, s->equations);
  for (size_t row = 0; row < s->equations; row++)
    for (size_t k = 0; k < m->count; k++)
      s->factors[row * m->count + k] = s->columns[m->columns[k] * s->equations + row];
  gsl_linalg_QR_decomp(&qr.matrix, &tau.vector);
  gsl_linalg_QR_lssolve(&qr.matrix, &tau.vector, &data.vector, &x.vector, &residuals.vector);
  m->chi2 = pow(gsl_blas_dnrm2(&residuals.vector), 2);
}

// Moves towards the free solution as far as no amplitude gets negative, and drops the one that
// stops it. False once it has arrived.
static bool step_towards(const double *wanted, Mixture *m) {
  double share = 1;
  size_t stopping = m->count;
  for (size_t k = 0; k < m->count; k++)
    if (!(wanted[k] > 0) && !(m->amplitudes[k] > share * (m->amplitudes[k] - wanted[k]))) {
      share = m->amplitudes[k] > 0 ? m->amplitudes[k] / (m->amplitudes[k] - wanted[k]) : 0;
      stopping = k;
    }
  for (size_t k = 0; share > 0 && k < m->count; k++)
    m->amplitudes[k] += share * (wanted[k] - m->amplitudes[k]);
  if (stopping == m->count)
    return false;
  m->columns[stopping] = m->columns[--m->count];
  m->amplitudes[stopping] = m->amplitudes[m->count];
  return true;
}

static size_t steepest(const Solver *s, const Mixture *m) {
  size_t best = s->column_count;
  double most = 0;
  for (size_t column = 0; column < s->column_count; column++) {
    double slope = 0;
    for (size_t row = 0; row < s->equations; row++)
      slope += s->columns[column * s->equations + row] * m->residuals[row];
    for (size_t k = 0; slope > most && k < m->count; k++)
      slope = m->columns[k] == column ? 0 : slope;
    if (slope > most)
      most = slope, best = column;
  }
  return best;
}

static void find_errors(Solver *s, Mixture *m) {
  double row[MAX_ACTIVE];
  solve(s, m, row);
  const gsl_matrix_view r = gsl_matrix_view_array(s->factors, m->count, m->count);
  gsl_vector_view unit = gsl_vector_view_array(row, m->count);
  for (size_t k = 0; k < m->count; k++) {
    gsl_vector_set_basis(&unit.vector, k);
    gsl_blas_dtrsv(CblasUpper, CblasTrans, CblasNonUnit, &r.matrix, &unit.vector);
    m->errors[k] = gsl_blas_dnrm2(&unit.vector);
  }
}

Mixture nonnegative_fit(const double *columns, size_t column_count, const double *data,
                        size_t equations) {
  Solver s = {columns, data, column_count, equations};
  Mixture best = {.chi2 = cblas_ddot((int)equations, data, 1, data, 1)};
  memcpy(best.residuals, data, equations * sizeof *data);
  while (best.count < size_min(equations, MAX_ACTIVE)) {
    Mixture next = best;
    double wanted[MAX_ACTIVE];
    next.amplitudes[next.count] = 0;
    if ((next.columns[next.count++] = steepest(&s, &best)) == column_count)
      break;
    do
      solve(&s, &next, wanted);
    while (step_towards(wanted, &next) && next.count);
    if (!next.count || !(next.chi2 < best.chi2 * (1 - 1e-12))) // only rounding is left
      break;
    best = next;
  }
  if (best.count)
    find_errors(&s, &best);
  return best;
}
