#include "fit/formula/calls.h"

#include "frame/build.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <math.h>

// Returns the right side's slope by the call, which is 0 in a branch that the row does not take.
static double arguments_of(const TableFunction *f, Equation *e, Expression *call, const Row *row,
                           double arguments[MOST_VARIABLES]) {
  for (size_t n = 0; n < table_function_variables(f); n++) {
    Value value = {NAN};
    expression_value(expression_argument(call, n), frame_rows(&e->table), row, &value);
    arguments[n] = value.number;
  }
  return expression_slope_by_part(e->right, frame_rows(&e->table), row, call);
}

bool calls_check_range(Context *ctx, const TableFunction *f, Equation *e, Points points) {
  double least[] = {INFINITY, INFINITY}, most[] = {-INFINITY, -INFINITY}, hole = NAN;
  for (size_t k = 0; k < points.count * e->calls.count; k++) {
    double arguments[MOST_VARIABLES] = {0};
    if (arguments_of(f, e, e->calls.items[k % e->calls.count], points.items[k / e->calls.count].row,
                     arguments) == 0)
      continue;
    for (size_t n = 0; n < MOST_VARIABLES; n++)
      least[n] = fmin(least[n], arguments[n]), most[n] = fmax(most[n], arguments[n]);
    hole = table_function_has_hole_at(f, arguments[0]) ? arguments[0] : hole;
  }
  Text lacking = text_new(ctx);
  for (size_t n = 0; n < table_function_variables(f); n++) {
    const FunctionVariable *v = &f->variables[n];
    const double rounding = 1e-9 * (v->most - v->least);
    if (least[n] < v->least - rounding)
      text_printf(&lacking, "%s%s from %.4g down to %.3g", lacking.size ? ", and " : "", v->name,
                  v->least, least[n]);
    if (most[n] > v->most + rounding)
      text_printf(&lacking, "%s%s from %.4g up to %.3g", lacking.size ? ", and " : "", v->name,
                  v->most, most[n]);
  }
  if (lacking.size)
    return FAIL(ctx,
                "the best fit needs %s beyond its table; simulate %s, and a little further, or "
                "leave those rows out",
                f->callable.name, lacking.data);
  return isnan(hole) || FAIL(ctx, "the table has no %s at the %s %.3g; simulate there",
                             f->callable.name, f->variables->name, hole);
}

void calls_shifts(const TableFunction *f, Equation *e, const Row *row, double *shifts) {
  for (size_t k = 0; k < e->calls.count; k++) {
    double arguments[MOST_VARIABLES] = {0};
    const double slope = arguments_of(f, e, e->calls.items[k], row, arguments);
    if (slope != 0)
      table_function_add_shifts(f, arguments, slope, shifts);
  }
}

static gsl_matrix_view matrix_new(Context *ctx, size_t rows, size_t columns) {
  return gsl_matrix_view_array(NEW(ctx, double, rows *columns), rows, columns);
}

// Sets the parameters' shifts, and returns what the parameters leave of each mode, whitened.
static gsl_matrix_view project_modes(const TableFunction *f, const Covariance *c, const Minimum *m,
                                     Leftover *out) {
  const size_t n = c->points.count, count = out->mode_count, parameters = c->equation->count;
  gsl_matrix_view modes = matrix_new(c->ctx, n, count),
                  shifts = matrix_new(c->ctx, parameters, count),
                  along = matrix_new(c->ctx, parameters, count);
  for (size_t k = 0; k < n; k++)
    calls_shifts(f, c->equation, c->points.items[k].row, gsl_matrix_ptr(&modes.matrix, k, 0));
  for (size_t k = 0; k < count; k++) {
    gsl_vector_view column = gsl_matrix_column(&modes.matrix, k);
    covariance_whiten(c, &column.vector);
  }
  gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, -1, &m->gain.matrix, &modes.matrix, 0, &shifts.matrix);
  gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, &m->basis.matrix, &modes.matrix, 0, &along.matrix);
  gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, -1, &m->basis.matrix, &along.matrix, 1, &modes.matrix);
  out->shifts = shifts.matrix.data;
  return modes;
}

Leftover calls_leftover(const TableFunction *f, const Covariance *c, const Minimum *m,
                        gsl_vector_view residuals) {
  Context *ctx = c->ctx;
  const size_t count = f ? f->modes.matrix.size2 : 0, n = c->points.count;
  Leftover out = {count,
                  NULL,
                  NEW(ctx, double, count),
                  NEW(ctx, double, count),
                  pow(gsl_blas_dnrm2(&residuals.vector), 2),
                  residuals};
  if (!f)
    return out;
  const gsl_matrix_view modes = project_modes(f, c, m, &out);
  gsl_matrix_view products = matrix_new(ctx, count, count),
                  directions = matrix_new(ctx, count, count);
  gsl_vector_view variances = gsl_vector_view_array(out.variances, count),
                  moved = gsl_vector_view_array(NEW(ctx, double, n), n);
  gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, &modes.matrix, &modes.matrix, 0, &products.matrix);
  gsl_eigen_symmv_workspace *work = context_require(ctx, gsl_eigen_symmv_alloc(count));
  gsl_eigen_symmv(&products.matrix, &variances.vector, &directions.matrix, work);
  gsl_eigen_symmv_free(work);
  const double negligible = 1e-12 * gsl_vector_max(&variances.vector);
  for (size_t k = 0; k < count; k++) {
    const gsl_vector_view direction = gsl_matrix_column(&directions.matrix, k);
    const double variance = out.variances[k];
    double overlap = 0;
    if (!(variance > negligible))
      continue;
    gsl_blas_dgemv(CblasNoTrans, 1, &modes.matrix, &direction.vector, 0, &moved.vector);
    gsl_blas_ddot(&moved.vector, &residuals.vector, &overlap);
    out.squares[k] = overlap * overlap / variance;
    gsl_blas_daxpy(-overlap / (1 + variance), &moved.vector, &residuals.vector);
  }
  return out;
}

double leftover_chi2(const Leftover *l, double scale) {
  double across = l->total, along = 0;
  for (size_t k = 0; k < l->mode_count; k++) {
    across -= l->squares[k];
    along += l->squares[k] > 0 ? l->squares[k] / (scale * scale + l->variances[k]) : 0;
  }
  return fmax(0, across) / (scale * scale) + along;
}

double leftover_scale(const Leftover *l, size_t dof) {
  enum { ROUNDS = 50 };
  double scale = 1;
  for (int round = 0; round < ROUNDS; round++)
    scale = fmax(1e-9, scale * sqrt(leftover_chi2(l, scale) / (double)dof));
  return scale;
}
