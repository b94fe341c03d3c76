#include "fit/spline.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_sort.h>
#include <math.h>

Abscissas abscissas_of(double *values, size_t count) {
  Abscissas out = {values, count > 0};
  gsl_sort(values, 1, count);
  for (size_t k = 1; k < count; k++)
    if (values[k] - values[out.count - 1] > 1e-9 * (values[count - 1] - values[0]))
      values[out.count++] = values[k];
  return out;
}

// How far along the range that place is, by its rank and by its value in equal parts.
static double progress_at(Abscissas p, size_t k) {
  return ((double)k / (double)(p.count - 1) +
          (p.values[k] - p.values[0]) / (p.values[p.count - 1] - p.values[0])) /
         2;
}

static void free_basis(void *basis) {
  gsl_bspline_free(basis);
}

gsl_bspline_workspace *spline_basis(Context *ctx, Abscissas places, size_t functions) {
  const size_t order = size_min(functions, CUBIC), pieces = functions - order + 1;
  gsl_vector_view knots = gsl_vector_view_array(NEW(ctx, double, pieces + 1), pieces + 1);
  for (size_t knot = 0, k = 0; knot <= pieces; knot++) {
    const double wanted = (double)knot / (double)pieces;
    while (k + 2 < places.count && progress_at(places, k + 1) < wanted)
      k++;
    const double share =
        (wanted - progress_at(places, k)) / (progress_at(places, k + 1) - progress_at(places, k));
    knots.vector.data[knot] = (1 - share) * places.values[k] + share * places.values[k + 1];
  }
  gsl_bspline_workspace *basis = context_require(ctx, gsl_bspline_alloc(order, pieces + 1));
  context_on_release(ctx, free_basis, basis);
  gsl_bspline_knots(&knots.vector, basis);
  context_free(ctx, knots.vector.data);
  return basis;
}

size_t spline_next_size(size_t functions) {
  return functions + 1 + functions / 12;
}

BasisValues spline_at(gsl_bspline_workspace *basis, double place) {
  const double inside = fmin(fmax(place, gsl_bspline_breakpoint(0, basis)),
                             gsl_bspline_breakpoint(gsl_bspline_nbreak(basis) - 1, basis));
  BasisValues out = {.count = gsl_bspline_order(basis)};
  double both[CUBIC][2];
  size_t last = 0;
  gsl_matrix_view view = gsl_matrix_view_array(*both, out.count, 2);
  gsl_bspline_deriv_eval_nonzero(inside, 1, &view.matrix, &out.first, &last, basis);
  for (size_t k = 0; k < out.count; k++)
    out.values[k] = both[k][0] + (place - inside) * both[k][1], out.slopes[k] = both[k][1];
  return out;
}

double spline_row_times(const SplineRow *row, const double *coefficients) {
  double sum = 0;
  for (size_t k = 0; k < row->count; k++)
    sum += row->factors[k] * coefficients[row->places[k]];
  return sum;
}

void spline_solve(const SplineFit *fit, double *vector) {
  gsl_vector_view view = gsl_vector_view_array(vector, fit->count);
  gsl_linalg_cholesky_svx(&fit->factor.matrix, &view.vector);
}

static bool factor(Context *ctx, gsl_matrix *matrix) {
  static const double LEAST_OWN = 1e-12; // of a coefficient's weight
  double *weights = NEW(ctx, double, matrix->size1);
  for (size_t k = 0; k < matrix->size1; k++)
    weights[k] = gsl_matrix_get(matrix, k, k);
  gsl_error_handler_t *handler = gsl_set_error_handler_off();
  bool ok = gsl_linalg_cholesky_decomp1(matrix) == GSL_SUCCESS;
  gsl_set_error_handler(handler);
  for (size_t k = 0; ok && k < matrix->size1; k++)
    ok = pow(gsl_matrix_get(matrix, k, k), 2) > LEAST_OWN * weights[k];
  context_free(ctx, weights);
  return ok;
}

bool spline_fit(Context *ctx, const SplineRow *rows, size_t row_count, size_t count,
                SplineFit *out) {
  double *normal = NEW(ctx, double, count *count);
  *out = (SplineFit){count, NEW(ctx, double, count), 0, gsl_matrix_view_array(normal, count, count),
                     row_count - count};
  for (const SplineRow *row = rows; row < rows + row_count; row++)
    for (size_t i = 0; i < row->count; i++) {
      out->coefficients[row->places[i]] += row->factors[i] * row->value;
      for (size_t j = 0; j < row->count; j++)
        normal[row->places[i] * count + row->places[j]] += row->factors[i] * row->factors[j];
    }
  if (row_count < count || !factor(ctx, &out->factor.matrix))
    return false;
  spline_solve(out, out->coefficients);
  for (const SplineRow *row = rows; row < rows + row_count; row++)
    out->chi2 += pow(row->value - spline_row_times(row, out->coefficients), 2);
  return true;
}
