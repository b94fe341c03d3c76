#include "fit/least_squares.h"

#include "fit/distinct.h"
#include "fit/few_blocks.h"
#include "fit/minimize.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <math.h>
#include <string.h>

#define MORE_DATA "; it needs more sweeps or a smaller error, or a wider range of runs"

enum { MAX_POINTS = 200, MAX_ROUNDS = 40 };
static const double MIN_EIGENVALUE = 1e-9;     // of the correlation matrix
static const double MIN_SINGULAR_VALUE = 1e-7; // of the design, with unit columns
static const double RELATIVE_STEP = 1e-4;      // for central differences
static const double SETTLED = 1e-4;            // a Gauss-Newton step, in errors
static const double NEAR = 0.01; // Such a step is taken, since rounding can hide it from GSL.

typedef struct {
  const Dataset *data;
  const Formula *formula;
  Fit *fit;
  double constants[INPUT_COUNT], parameters[MAX_PARAMETERS];
  size_t free[MAX_PARAMETERS]; // by the fit's parameter: the formula's
  Uncertain *residuals;
  gsl_matrix_view whitener; // whitener^T whitener is the inverse covariance
  gsl_matrix_view design;   // The slopes by the parameters, and the differences, before whitening.
  gsl_vector_view differences;
  Minimum minimum;
} Solver;

static gsl_matrix_view matrix_new(Context *ctx, size_t rows, size_t columns) {
  return gsl_matrix_view_array(NEW(ctx, double, rows *columns), rows, columns);
}

static gsl_vector_view vector_new(Context *ctx, size_t size) {
  return gsl_vector_view_array(NEW(ctx, double, size), size);
}

// The prediction's derivative by one of the solver's own constants or parameters.
static double derivative(const Solver *s, const Point *point, double *variable, double step) {
  const double saved = *variable;
  *variable = saved + step;
  const double above = s->formula->predict(point, s->constants, s->parameters);
  *variable = saved - step;
  const double below = s->formula->predict(point, s->constants, s->parameters);
  *variable = saved;
  return (above - below) / (2 * step);
}

static void move_to(Solver *s, const double *fitted) {
  for (size_t j = 0; j < s->fit->count; j++)
    s->parameters[s->free[j]] = fitted[j];
}

static void find_residuals(void *self, const double *fitted, gsl_vector *out) {
  Solver *s = self;
  move_to(s, fitted);
  for (size_t k = 0; k < s->fit->points.count; k++) {
    const Point *point = &s->fit->points.items[k];
    gsl_vector_set(&s->differences.vector, k,
                   point->y.value - s->formula->predict(point, s->constants, s->parameters));
  }
  gsl_blas_dgemv(CblasNoTrans, 1, &s->whitener.matrix, &s->differences.vector, 0, out);
}

// A parameter that starts at 0 enters linearly, so a long step is exact, and rounds least.
static void find_design(void *self, const double *fitted, gsl_matrix *out) {
  Solver *s = self;
  move_to(s, fitted);
  for (size_t k = 0; k < s->fit->points.count; k++)
    for (size_t j = 0; j < s->fit->count; j++) {
      const Point *point = &s->fit->points.items[k];
      const double start = s->formula->start[s->free[j]];
      const double step = start != 0 ? RELATIVE_STEP * fabs(start) : 1 + fabs(point->y.value);
      gsl_matrix_set(&s->design.matrix, k, j,
                     derivative(s, point, &s->parameters[s->free[j]], step));
    }
  gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, &s->whitener.matrix, &s->design.matrix, 0, out);
}

// The residuals' errors include those of M, rho and c, and so depend on the parameters.
static bool find_errors(Solver *s) {
  Fit *fit = s->fit;
  for (size_t k = 0; k < fit->points.count; k++) {
    const Point *point = &fit->points.items[k];
    Uncertain *residual = &s->residuals[k];
    fit->predictions[k] = s->formula->predict(point, s->constants, s->parameters);
    *residual = point->y;
    residual->value -= fit->predictions[k];
    for (InputName name = 0; name < INPUT_COUNT; name++)
      uncertain_add_errors(
          s->data->ctx, residual,
          -derivative(s, point, &s->constants[name], RELATIVE_STEP * s->constants[name]),
          s->data->input[name]);
    fit->errors[k] = uncertain_error(*residual);
    if (!(fabs(residual->value + fit->errors[k] * fit->errors[k]) < 1e100 && fit->errors[k] > 0))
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
                            : uncertainty_covariance(s->residuals[i].uncertainty,
                                                     s->residuals[j].uncertainty) /
                                  errors[i] / errors[j]);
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

// The matrix that takes residuals to steps of the parameters.
static bool find_gain(Solver *s, const Squares *squares, gsl_matrix *gain) {
  double weakest[MAX_PARAMETERS] = {0};
  if (!(minimum_linearize(s->data->ctx, squares, &s->minimum, weakest) > MIN_SINGULAR_VALUE))
    return FAIL(s->data->ctx, "%s fit: the data leave the parameter %s undetermined" MORE_DATA,
                s->fit->name,
                s->formula->names[s->free[cblas_idamax((int)s->fit->count, weakest, 1)]]);
  gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, &s->minimum.gain.matrix, &s->whitener.matrix, 0,
                 gain);
  return true;
}

// A step by the slopes alone gives the parameters their errors. Returns its length in those.
static double take_step(Solver *s, const gsl_matrix *gain) {
  Fit *fit = s->fit;
  double length = 0;
  for (size_t j = 0; j < fit->count; j++) {
    Uncertain *parameter = &fit->parameters[j];
    double *place = &s->minimum.parameters[j];
    *parameter = uncertain_sum(s->data->ctx, s->residuals, gsl_matrix_const_ptr(gain, j, 0),
                               fit->points.count);
    length += fabs(parameter->value) / (uncertain_error(*parameter) + 1e-10 * fabs(*place));
    parameter->value = *place += parameter->value;
  }
  return length;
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

static void conclude(Solver *s) {
  Context *ctx = s->data->ctx;
  Fit *fit = s->fit;
  const size_t n = fit->points.count;
  fit->chi2 = chi_squared(s);
  gsl_matrix *remainder = &s->whitener.matrix;
  if (fit->count) {
    gsl_matrix_view fitted = matrix_new(ctx, fit->count, n);
    const gsl_matrix *basis = &s->minimum.basis.matrix;
    gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, basis, remainder, 0, &fitted.matrix);
    gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, -1, basis, &fitted.matrix, 1, remainder);
  }
  few_blocks_correct(ctx, s->data->errors, remainder, s->residuals, fit);
}

// GSL descends with the weights held. They are then found anew, until the minimum stays.
static bool solve(Solver *s) {
  Context *ctx = s->data->ctx;
  const size_t count = s->fit->count, n = s->fit->points.count;
  const Squares squares = {n, count, NULL, s, find_residuals, find_design};
  gsl_matrix_view gain = matrix_new(ctx, count, n);
  for (int round = 0; round < MAX_ROUNDS; round++) {
    move_to(s, s->minimum.parameters);
    if (!find_errors(s) || !whiten(s) || (count && !find_gain(s, &squares, &gain.matrix)))
      return false;
    double before[MAX_PARAMETERS];
    memcpy(before, s->minimum.parameters, sizeof before);
    const double length = take_step(s, &gain.matrix);
    if (length < SETTLED && (round || !count)) {
      conclude(s);
      return true;
    }
    if (length < NEAR)
      continue;
    memcpy(s->minimum.parameters, before, sizeof before);
    descend(ctx, &squares, (Descent){NONE_HELD, TRIAL_STEPS}, s->minimum.parameters);
  }
  return FAIL(ctx, "%s fit: does not converge" MORE_DATA, s->fit->name);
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
              .residuals = NEW(ctx, Uncertain, n),
              .whitener = matrix_new(ctx, n, n),
              .design = matrix_new(ctx, n, count),
              .differences = vector_new(ctx, n)};
  for (size_t k = 0, j = 0; k < formula->count; k++)
    if (!(formula->held >> k & 1))
      s.minimum.parameters[j] = formula->start[k], s.free[j++] = k;
  memcpy(s.constants, data->constants, sizeof s.constants);
  memcpy(s.parameters, formula->start, sizeof s.parameters);
  return solve(&s);
}
