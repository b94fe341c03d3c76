#include "fit/least_squares.h"

#include "fit/distinct.h"
#include "fit/few_blocks.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

#define MORE_DATA "; it needs more sweeps or a smaller error, or a wider range of runs"

enum { MAX_POINTS = 200, FULL_STEPS = 12, MAX_STEPS = 600 };
static const double MIN_EIGENVALUE = 1e-9;     // of the correlation matrix
static const double MIN_SINGULAR_VALUE = 1e-7; // of the design, with unit columns
static const double RELATIVE_STEP = 1e-4;      // for central differences
static const double SETTLED = 1e-4;            // a Gauss-Newton step, in errors
static const double LEAST_SHARE = 1.0 / 16;

typedef struct {
  const Dataset *data;
  const Formula *formula;
  Fit *fit;
  double constants[INPUT_COUNT], parameters[MAX_PARAMETERS];
  double last_step[MAX_PARAMETERS], share; // in errors, and how much of a step is taken
  size_t free[MAX_PARAMETERS];             // by the fit's parameter: the formula's
  Measured *residuals;
  gsl_matrix_view whitener, design, whitened; // whitener^T whitener is the inverse covariance
} Solver;

static gsl_matrix_view matrix_new(Context *ctx, size_t rows, size_t columns) {
  return gsl_matrix_view_array(NEW(ctx, double, rows *columns), rows, columns);
}

static gsl_vector_view vector_new(Context *ctx, size_t size) {
  return gsl_vector_view_array(NEW(ctx, double, size), size);
}

// By one of the solver's own constants or parameters.
static double derivative(const Solver *s, const Point *point, double *variable, double step) {
  const double saved = *variable;
  *variable = saved + step;
  const double above = s->formula->predict(point, s->constants, s->parameters);
  *variable = saved - step;
  const double below = s->formula->predict(point, s->constants, s->parameters);
  *variable = saved;
  return (above - below) / (2 * step);
}

// A parameter that starts at 0 enters linearly, so a long step is exact, and rounds least.
static bool linearize(Solver *s) {
  Fit *fit = s->fit;
  for (size_t k = 0; k < fit->points.count; k++) {
    const Point *point = &fit->points.items[k];
    Measured *residual = &s->residuals[k];
    fit->predictions[k] = s->formula->predict(point, s->constants, s->parameters);
    context_free(s->data->ctx, residual->shifts);
    *residual = measured_new(s->data->ctx, s->data->sources, -fit->predictions[k]);
    measured_add(residual, 1, point->y);
    for (InputName name = 0; name < INPUT_COUNT; name++)
      measured_add_errors(
          residual, -derivative(s, point, &s->constants[name], RELATIVE_STEP * s->constants[name]),
          s->data->input[name]);
    fit->errors[k] = measured_error(*residual);
    double sum = residual->value + fit->errors[k] * fit->errors[k];
    for (size_t j = 0; j < fit->count; j++) {
      const double start = s->formula->start[s->free[j]];
      const double step = start != 0 ? RELATIVE_STEP * fabs(start) : 1 + fabs(point->y.value);
      gsl_matrix_set(&s->design.matrix, k, j,
                     derivative(s, point, &s->parameters[s->free[j]], step));
      sum += gsl_matrix_get(&s->design.matrix, k, j);
    }
    if (!(fabs(sum) < 1e100 && fit->errors[k] > 0))
      return TABLE_FAIL(s->data->ctx, point->table, point->line, "the %s fit is not finite here",
                        fit->name);
  }
  return true;
}

static bool whiten(Solver *s) {
  Context *ctx = s->data->ctx;
  const size_t n = s->fit->points.count;
  const double *errors = s->fit->errors;
  gsl_matrix_view correlation = matrix_new(ctx, n, n), vectors = matrix_new(ctx, n, n);
  gsl_vector_view values = vector_new(ctx, n);
  for (size_t i = 0; i < n; i++)
    for (size_t j = 0; j <= i; j++)
      gsl_matrix_set(&correlation.matrix, i, j,
                     i == j ? 1
                            : measured_covariance(s->residuals[i], s->residuals[j]) / errors[i] /
                                  errors[j]);
  gsl_eigen_symmv_workspace *work = gsl_eigen_symmv_alloc(n);
  gsl_eigen_symmv(&correlation.matrix, &values.vector, &vectors.matrix, work);
  gsl_eigen_symmv_free(work);
  if (!(gsl_vector_min(&values.vector) > MIN_EIGENVALUE))
    return FAIL(ctx,
                "%s fit: singular covariance; its %zu points are too alike, or have too few blocks",
                s->fit->name, n);
  for (size_t i = 0; i < n; i++)
    for (size_t j = 0; j < n; j++)
      gsl_matrix_set(&s->whitener.matrix, i, j,
                     gsl_matrix_get(&vectors.matrix, j, i) /
                         sqrt(gsl_vector_get(&values.vector, i)) / errors[j]);
  return true;
}

// The matrix that takes residuals to steps of the parameters, by singular value decomposition.
static bool invert_design(Solver *s, gsl_matrix *gain) {
  Context *ctx = s->data->ctx;
  const size_t count = s->fit->count;
  gsl_matrix *u = &s->whitened.matrix;
  gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, &s->whitener.matrix, &s->design.matrix, 0, u);
  gsl_matrix_view v = matrix_new(ctx, count, count), inverse = matrix_new(ctx, count, u->size1);
  gsl_vector_view singular = vector_new(ctx, count), work = vector_new(ctx, count);
  double norms[MAX_PARAMETERS] = {0};
  for (size_t j = 0; j < count; j++) {
    gsl_vector_view column = gsl_matrix_column(u, j);
    norms[j] = gsl_blas_dnrm2(&column.vector);
    gsl_vector_scale(&column.vector, norms[j] > 1e-150 ? 1 / norms[j] : 0);
  }
  gsl_linalg_SV_decomp(u, &v.matrix, &singular.vector, &work.vector);
  if (!(gsl_vector_get(&singular.vector, count - 1) > MIN_SINGULAR_VALUE)) {
    gsl_vector_view free_direction = gsl_matrix_column(&v.matrix, count - 1);
    return FAIL(ctx, "%s fit: the data leave the parameter %s undetermined" MORE_DATA, s->fit->name,
                s->formula->names[s->free[gsl_blas_idamax(&free_direction.vector)]]);
  }
  for (size_t i = 0; i < count; i++)
    for (size_t j = 0; j < count; j++)
      *gsl_matrix_ptr(&v.matrix, i, j) /= norms[i] * gsl_vector_get(&singular.vector, j);
  gsl_blas_dgemm(CblasNoTrans, CblasTrans, 1, &v.matrix, u, 0, &inverse.matrix);
  gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, &inverse.matrix, &s->whitener.matrix, 0, gain);
  return true;
}

// Returns whether the step was negligible. Where a curved model fits poorly, full steps can swing
// for ever, so a damped one halves the later ones if it turns back.
static bool take_step(Solver *s, const gsl_matrix *gain, bool is_damped) {
  Fit *fit = s->fit;
  bool settled = true;
  double onward = 0;
  for (size_t j = 0; j < fit->count; j++) {
    Measured *parameter = &fit->parameters[j];
    context_free(s->data->ctx, parameter->shifts);
    *parameter = measured_new(s->data->ctx, s->data->sources, 0);
    for (size_t k = 0; k < fit->points.count; k++)
      measured_add(parameter, gsl_matrix_get(gain, j, k), s->residuals[k]);
    settled &= fabs(parameter->value) <
               SETTLED * measured_error(*parameter) + 1e-14 * fabs(s->parameters[s->free[j]]);
    const double step = parameter->value / measured_error(*parameter);
    onward += step * s->last_step[j];
    s->last_step[j] = step;
    parameter->value = s->parameters[s->free[j]] += s->share * parameter->value;
  }
  if (is_damped && onward < 0)
    s->share = fmax(s->share / 2, LEAST_SHARE);
  return settled;
}

static double chi_squared(const Solver *s) {
  double chi2 = 0;
  for (size_t i = 0; i < s->fit->points.count; i++) {
    double whitened = 0;
    for (size_t k = 0; k < s->fit->points.count; k++)
      whitened += gsl_matrix_get(&s->whitener.matrix, i, k) * s->residuals[k].value;
    chi2 += whitened * whitened;
  }
  return chi2;
}

// `whitened` has an orthonormal basis of what the parameters can change.
static void conclude(Solver *s) {
  Context *ctx = s->data->ctx;
  Fit *fit = s->fit;
  const size_t n = fit->points.count;
  fit->chi2 = chi_squared(s);
  gsl_matrix *remainder = &s->whitener.matrix;
  if (fit->count) {
    gsl_matrix_view fitted = matrix_new(ctx, fit->count, n);
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, &s->whitened.matrix, remainder, 0, &fitted.matrix);
    gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, -1, &s->whitened.matrix, &fitted.matrix, 1,
                   remainder);
  }
  few_blocks_correct(s->data, remainder, s->residuals, fit);
  for (size_t k = 0; k < n; k++)
    context_free(ctx, s->residuals[k].shifts);
}

bool least_squares(const Dataset *data, const Formula *formula, Points points, Fit *out) {
  Context *ctx = data->ctx;
  const size_t given = points.count,
               count = formula->count - (size_t)__builtin_popcount(formula->held);
  points = points_distinct(data, points, count + 1);
  const size_t n = points.count;
  if (n < given && n <= count)
    return FAIL(ctx,
                "%s fit: singular covariance: its %zu points are too alike to be fitted together, "
                "or have too few blocks; use points further apart, or independent runs",
                formula->name, given);
  if (n < given)
    context_remark(ctx,
                   "%s fit: %zu of its %zu points are too alike to the others, being from the same "
                   "runs, and are left out; "
                   "only points further apart, or independent runs, add to it",
                   formula->name, given - n, given);
  if (n <= count)
    return FAIL(
        ctx, "%s fit: too few points: %zu for %zu parameter%s, which leaves no degree of freedom",
        formula->name, n, count, count == 1 ? "" : "s");
  if (n > MAX_POINTS)
    return FAIL(ctx, "%s fit: %zu points are more than the limit of %d", formula->name, n,
                MAX_POINTS);
  *out = (Fit){formula->name,       points, NEW(ctx, double, n),
               NEW(ctx, double, n), count,  .dof = n - count};
  Solver s = {data,
              formula,
              out,
              .share = 1,
              .residuals = NEW(ctx, Measured, n),
              .whitener = matrix_new(ctx, n, n),
              .design = matrix_new(ctx, n, count),
              .whitened = matrix_new(ctx, n, count)};
  for (size_t k = 0, j = 0; k < formula->count; k++)
    if (!(formula->held >> k & 1))
      s.free[j++] = k;
  memcpy(s.constants, data->constants, sizeof s.constants);
  memcpy(s.parameters, formula->start, sizeof s.parameters);
  gsl_matrix_view gain = matrix_new(ctx, count, n);
  for (int step = 0; step < MAX_STEPS; step++) {
    if (!linearize(&s) || !whiten(&s) || (count && !invert_design(&s, &gain.matrix)))
      return false;
    if (take_step(&s, &gain.matrix, step >= FULL_STEPS) && step) {
      conclude(&s);
      return true;
    }
  }
  return FAIL(ctx, "%s fit: does not converge" MORE_DATA, formula->name);
}
