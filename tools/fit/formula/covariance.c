#include "fit/formula/covariance.h"

#include "frame/build.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DENSE = 500, MOST_DENSE_IF_INDEPENDENT = 100 }; // rows

// A column NAME_sys is one source for all rows.
static const Uncertainty *with_shift(Context *ctx, const Uncertainty *u,
                                     const Uncertainty *common) {
  return u && u->shift != 0
             ? uncertainty_of_sum(ctx, 0, (Operand[]){{0, 1, u}, {0, u->shift, common}}, 2)
             : u;
}

static bool read_point(Covariance *c, size_t k, const Uncertainty *common) {
  const Equation *e = c->equation;
  const Point *point = &c->points.items[k];
  for (size_t n = 0; n < c->width; n++) {
    const Uncertainty *u = NULL;
    if (!expression_uncertainty(n ? e->measured.items[n - 1] : e->left, frame_rows(&e->table),
                                point->row, &u))
      return false;
    if (!n && e->lacks_errors)
      u = cell_errors_independent(c->cell_errors, e->scatter);
    const double error = uncertainty_error(u);
    if (!n && !(error > 1e-140 && error < 1e140))
      return FAIL(c->ctx, "%s: line %zu: its error is %g, so the point cannot be weighted",
                  point->row->file, point->line, error);
    if (u && u->is_unknown)
      return FAIL(c->ctx, "%s: line %zu: an error on the right side is missing", point->row->file,
                  point->line);
    // Only the errors count here, and so no sample is followed through the sums.
    Uncertainty *plain = u ? NEW(c->ctx, Uncertainty, 1) : NULL;
    if (u)
      *plain = *u, plain->run = NULL, plain->samples = plain->matched = NULL;
    c->parts[k * c->width + n] = with_shift(c->ctx, plain, common);
    c->slopes[k * c->width + n] = 1;
  }
  return true;
}

const Uncertainty *covariance_of_sum(const Covariance *c, double value, const double *weights) {
  Operand *operands = NEW(c->ctx, Operand, c->points.count * c->width);
  size_t count = 0;
  for (size_t k = 0; k < c->points.count * c->width; k++)
    if (c->slopes[k] != 0)
      operands[count++] = (Operand){0, weights[k / c->width] * c->slopes[k], c->parts[k]};
  const Uncertainty *sum = uncertainty_of_sum(c->ctx, value, operands, count);
  context_free(c->ctx, operands);
  return sum;
}

const Uncertainty *covariance_of_point(const Covariance *c, size_t point) {
  Covariance one = *c;
  one.points.count = 1;
  one.parts += point * c->width;
  one.slopes += point * c->width;
  return covariance_of_sum(&one, 0, &(double){1});
}

static void divide_by_errors(const Covariance *c, gsl_vector *vector) {
  const gsl_vector_const_view errors = gsl_vector_const_view_array(c->errors, c->points.count);
  gsl_vector_div(vector, &errors.vector);
}

void covariance_correlate(const Covariance *c, gsl_vector *vector) {
  divide_by_errors(c, vector);
  const Uncertainty *sum = covariance_of_sum(c, 0, vector->data);
  gsl_vector_set_zero(vector);
  for (size_t k = 0; k < c->points.count * c->width; k++)
    if (c->slopes[k] != 0)
      vector->data[k / c->width] += c->slopes[k] * uncertainty_covariance(c->parts[k], sum);
  divide_by_errors(c, vector);
}

static size_t place_of(const Covariance *c, size_t i, size_t j) {
  return (c->is_dense ? i * (i + 1) / 2 + j : i) * c->width * c->width;
}

static void find_products(Covariance *c) {
  const size_t n = c->points.count, width = c->width;
  context_free(c->ctx, c->products);
  c->products = NEW(c->ctx, double, place_of(c, n, 0));
  for (size_t i = 0; i < n; i++)
    for (size_t j = c->is_dense ? 0 : i; j <= i; j++)
      for (size_t k = 0; k < width * width; k++)
        c->products[place_of(c, i, j) + k] = uncertainty_covariance(
            c->parts[i * width + k / width], c->parts[j * width + k % width]);
}

static double covariance_at(const Covariance *c, size_t i, size_t j) {
  const double *products = c->products + place_of(c, i, j);
  double sum = 0;
  for (size_t k = 0; k < c->width * c->width; k++)
    if (products[k] != 0)
      sum += c->slopes[i * c->width + k / c->width] * c->slopes[j * c->width + k % c->width] *
             products[k];
  return sum;
}

bool correlations_factor(gsl_matrix *matrix) {
  gsl_error_handler_t *handler = gsl_set_error_handler_off();
  bool ok = gsl_linalg_cholesky_decomp1(matrix) == GSL_SUCCESS;
  gsl_set_error_handler(handler);
  for (size_t k = 0; ok && k < matrix->size1; k++)
    ok = gsl_matrix_get(matrix, k, k) > 1e-6;
  return ok;
}

// Rows that repeat each other within their digits make the matrix singular, and end its use.
static void weigh(Covariance *c) {
  static const double LEAST_OWN = 1e-4; // of a row's error
  const size_t n = c->points.count;
  for (size_t k = 0; k < n; k++)
    c->errors[k] = sqrt(covariance_at(c, k, k));
  if (!c->is_dense)
    return;
  gsl_matrix *factor = &c->factor.matrix;
  for (size_t i = 0; i < n; i++)
    for (size_t j = 0; j <= i; j++)
      gsl_matrix_set(factor, i, j, covariance_at(c, i, j) / c->errors[i] / c->errors[j]);
  const gsl_vector_view own = gsl_matrix_diagonal(factor);
  if (isfinite(cblas_dasum((int)n, c->errors, 1)) &&
      !(correlations_factor(factor) && gsl_vector_min(&own.vector) > LEAST_OWN)) {
    c->is_dense = false;
    find_products(c);
  }
}

void covariance_update(Covariance *c) {
  const Equation *e = c->equation;
  for (size_t k = 0; k < c->points.count; k++)
    for (size_t n = 1; n < c->width; n++)
      c->slopes[k * c->width + n] = -expression_slope_by_part(
          e->right, frame_rows(&e->table), c->points.items[k].row, e->measured.items[n - 1]);
  weigh(c);
}

// Independent rows leave any vector as it is.
static bool are_correlated(const Covariance *c) {
  const size_t n = c->points.count;
  gsl_vector_view probe = gsl_vector_view_array(NEW(c->ctx, double, n), n);
  for (size_t k = 0; k < n; k++)
    probe.vector.data[k] = 1 + 1 / (1.0 + (double)k);
  covariance_correlate(c, &probe.vector);
  bool is_changed = false;
  for (size_t k = 0; k < n; k++)
    is_changed |= fabs(probe.vector.data[k] - 1 - 1 / (1.0 + (double)k)) > 1e-9;
  context_free(c->ctx, probe.vector.data);
  return is_changed;
}

// Sets the fewest blocks. Returns whether each run has twice as many as it has rows here, and some.
static bool count_blocks(Covariance *c) {
  enum { SPARE = 4 };
  const size_t n = c->points.count;
  double *ones = NEW(c->ctx, double, n);
  for (size_t k = 0; k < n; k++)
    ones[k] = 1;
  size_t count = 0;
  const Part *parts = uncertainty_parts(c->ctx, covariance_of_sum(c, 0, ones), &count);
  bool are_enough = n <= MOST_DENSE;
  for (size_t k = 0; k < count; k++) {
    const RunSources *run = cell_errors_run_of(c->cell_errors, parts[k].source);
    if (!run || run->is_exact || parts[k].source != run->first_source)
      continue;
    c->fewest_blocks = size_min(c->fewest_blocks ? c->fewest_blocks : SIZE_MAX, run->sample_count);
    const Uncertainty *block = uncertainty_of_source(c->ctx, (Part){run->first_source, 1});
    size_t rows = 0;
    for (size_t place = 0, last = SIZE_MAX; are_enough && place < n * c->width; place++)
      if (last != place / c->width && uncertainty_covariance(c->parts[place], block) != 0)
        rows++, last = place / c->width;
    are_enough &= 2 * rows + SPARE <= run->sample_count;
  }
  context_free(c->ctx, ones);
  return are_enough;
}

bool covariance_new(Context *ctx, CellErrors *errors, Equation *equation, Points points,
                    Covariance *c) {
  const size_t n = points.count, width = 1 + equation->measured.count;
  *c = (Covariance){ctx,
                    errors,
                    equation,
                    points,
                    width,
                    NEW(ctx, const Uncertainty *, n *width),
                    NEW(ctx, double, n *width),
                    .errors = NEW(ctx, double, n)};
  const Uncertainty *common = cell_errors_independent(errors, 1);
  for (size_t k = 0; k < n; k++) {
    if (!read_point(c, k, common))
      return false;
    for (size_t part = 1; part < width; part++) // a slope that no two parts cancel at
      c->slopes[k * width + part] = 1 / (M_PI + (double)part);
  }
  find_products(c);
  weigh(c);
  c->is_correlated = are_correlated(c);
  c->is_dense =
      count_blocks(c) && (c->is_correlated || (c->fewest_blocks && n <= MOST_DENSE_IF_INDEPENDENT));
  if (c->is_dense) {
    c->factor = gsl_matrix_view_array(NEW(ctx, double, n *n), n, n);
    find_products(c);
  }
  memset(c->slopes, 0, n * width * sizeof *c->slopes);
  for (size_t k = 0; k < n; k++)
    c->slopes[k * width] = 1;
  weigh(c);
  return true;
}

void covariance_whiten(const Covariance *c, gsl_vector *vector) {
  divide_by_errors(c, vector);
  if (c->is_dense)
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, &c->factor.matrix, vector);
}

void covariance_whiten_back(const Covariance *c, gsl_vector *vector) {
  if (c->is_dense)
    gsl_blas_dtrsv(CblasLower, CblasTrans, CblasNonUnit, &c->factor.matrix, vector);
  divide_by_errors(c, vector);
}
