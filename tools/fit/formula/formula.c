// A user's own formula.
#include "fit/formula/goodness.h"
#include "fit/formula/printing.h"
#include "fit/formula/search.h"
#include "frame/build.h"
#include "frame/stack.h"
#include "table/cells.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

enum { MAX_ROWS = 100000 };

static void find_differences(Fitter *f, gsl_vector *out) {
  const Points points = f->covariance.points;
  for (size_t k = 0; k < points.count; k++)
    gsl_vector_set(out, k,
                   points.items[k].y.value - equation_right(&f->equation, points.items[k].row));
}

static void move_to(Fitter *f, const double *parameters) {
  equation_set(&f->equation, parameters);
  if (f->weights_move)
    covariance_update(&f->covariance);
}

static void find_residuals(void *self, const double *parameters, gsl_vector *out) {
  Fitter *f = self;
  move_to(f, parameters);
  find_differences(f, out);
  covariance_whiten(&f->covariance, out);
}

// Without the change of the weights, the fit would end beside the least chi2, at too flat a slope.
static void add_slopes_of_weights(Fitter *f, const double *parameters, gsl_matrix *design) {
  const size_t n = design->size1;
  double *both = NEW(f->ctx, double, 2 * n), moved[MAX_PARAMETERS];
  gsl_vector_view differences = gsl_vector_view_array(both, n),
                  whitened = gsl_vector_view_array(both + n, n);
  find_differences(f, &differences.vector);
  for (size_t j = 0; j < design->size2; j++) {
    gsl_vector_view column = gsl_matrix_column(design, j);
    const double step =
        1e-6 * fabs(parameters[j]) + 1e-4 / (gsl_blas_dnrm2(&column.vector) + 1e-100);
    for (int side = -1; side <= 1; side += 2) {
      memcpy(moved, parameters, design->size2 * sizeof *moved);
      moved[j] += side * step;
      move_to(f, moved);
      gsl_vector_memcpy(&whitened.vector, &differences.vector);
      covariance_whiten(&f->covariance, &whitened.vector);
      gsl_blas_daxpy(-side / (2 * step), &whitened.vector, &column.vector);
    }
  }
  context_free(f->ctx, both);
  move_to(f, parameters);
}

static void find_design(void *self, const double *parameters, gsl_matrix *out) {
  Fitter *f = self;
  move_to(f, parameters);
  for (size_t j = 0; j < out->size2; j++) {
    gsl_vector_view column = gsl_matrix_column(out, j);
    for (size_t k = 0; k < out->size1; k++)
      gsl_vector_set(&column.vector, k,
                     equation_slope(&f->equation, f->covariance.points.items[k].row, j));
    covariance_whiten(&f->covariance, &column.vector);
  }
  if (f->weights_move)
    add_slopes_of_weights(f, parameters, out);
}

static bool gather_points(Fitter *f, Points *out) {
  static const double ONES[MAX_PARAMETERS] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
  Equation *e = &f->equation;
  *out = (Points){NEW(f->ctx, Point, e->table.row_count)};
  equation_set(e, ONES);
  for (const Row *row = e->table.rows; row < e->table.rows + e->table.row_count; row++) {
    Value left, unused;
    if (!expression_value(e->left, frame_rows(&e->table), row, &left) ||
        !expression_value(e->right, frame_rows(&e->table), row, &unused))
      return false;
    const char *lacking = isfinite(left.number) ? NULL : e->left_text;
    for (size_t k = 0; k < e->first && isnan(unused.number); k++)
      lacking = fitter_reads(f, k) && table_is_missing(row, k) ? e->table.names[k] : lacking;
    if (lacking)
      context_warn_again(f->ctx, "%s: line %zu is left out, since it has no finite %.40s",
                         row->file, row->line, lacking);
    else
      out->items[out->count++] =
          (Point){.y.value = left.number, .table = &e->table, .line = row->line, .row = row};
  }
  return true;
}

// The search has only the left side's errors, since a slope without bound would fit any data.
static bool find_minimum(Fitter *f, Points rows) {
  Equation *e = &f->equation;
  Trials trials;
  Squares squares = {rows.count,
                     e->count,
                     e->table.names + e->first,
                     f,
                     find_residuals,
                     find_design,
                     expression_is_linear(e->right, e->first)};
  f->weights_move = false;
  if (!covariance_new(f->ctx, f->errors, e, rows, &f->covariance) ||
      !search_minimum(f->ctx, e, rows, &squares, &f->minimum, &trials))
    return false;
  f->weights_move = e->measured.count > 0;
  equation_set(e, f->minimum.parameters);
  squares.is_linear &= !f->weights_move;
  // A function that is called beyond its range is the likelier cause of a failure.
  const bool converges = minimize(f->ctx, &squares, &f->minimum);
  equation_set(e, f->minimum.parameters);
  if ((f->function && !calls_check_range(f->ctx, f->function, e, rows)) || !converges)
    return false;
  for (size_t k = 0; k < e->count; k++)
    f->factors[k] = minimum_profile_factor(f->ctx, &squares, &f->minimum, k);
  if (!squares.is_linear)
    trials_cover_rivals(f->ctx, &squares, &f->minimum, trials, f->factors);
  context_free(f->ctx, trials.items);
  gsl_vector_view residuals = gsl_vector_view_array(NEW(f->ctx, double, rows.count), rows.count);
  find_residuals(f, f->minimum.parameters, &residuals.vector);
  f->leftover = calls_leftover(f->function, &f->covariance, &f->minimum, residuals);
  return true;
}

// Rows without errors get the one that makes chi2 its degrees of freedom. Each round starts from
// the last.
static bool find_fit(Fitter *f) {
  enum { MOST_ROUNDS = 8 };
  Equation *e = &f->equation;
  Points rows;
  if (!gather_points(f, &rows))
    return false;
  if (rows.count <= e->count)
    return FAIL_AS(f->ctx, FAILURE_TOO_FEW_POINTS,
                   "too few points: %zu for %zu parameter%s, which leaves no degree of freedom",
                   rows.count, e->count, e->count == 1 ? "" : "s");
  double largest = 1e-100;
  for (size_t k = 0; k < rows.count; k++)
    largest = fmax(largest, fabs(rows.items[k].y.value));
  e->scatter = largest / 100;
  for (int round = 0; find_minimum(f, rows); round++) {
    const double scatter =
        fmax(1e-12 * largest, e->scatter * leftover_scale(&f->leftover, rows.count - e->count));
    if (!e->lacks_errors || fabs(scatter / e->scatter - 1) < 0.003 || round == MOST_ROUNDS)
      return true;
    e->scatter = scatter;
    if (round ||
        f->function) // Otherwise the search is repeated, and judges rivals by the right errors.
      memcpy(e->start, f->minimum.parameters, sizeof e->start);
  }
  return false;
}

// Two errors cover what they usually do, although the scatter comes from few rows. Where the rows
// that decide a parameter scatter more than the others, its error follows them (White, Econometrica
// 48 (1980) 817).
static double widening_of_scatter(const Fitter *f, size_t parameter, size_t dof) {
  enum { MANY = 50 };
  const gsl_vector *own = &f->leftover.own.vector;
  double weighted = 0, weights = 0, squares = 0;
  for (size_t k = 0; k < own->size; k++) {
    const double weight = pow(gsl_matrix_get(&f->minimum.gain.matrix, parameter, k), 2);
    weighted += weight * own->data[k] * own->data[k], weights += weight;
    squares += own->data[k] * own->data[k] / (double)own->size;
  }
  const double ratio = squares > 0 ? sqrt(weighted / weights / squares) : 1;
  return (dof < MANY ? fmax(1, ratio) : ratio) *
         gsl_cdf_tdist_Qinv(gsl_cdf_ugaussian_Q(2), (double)dof) / 2;
}

// The parameter with its widened errors, and with those of the function.
static Operand with_function(const Fitter *f, const Uncertainty *const *modes, size_t parameter,
                             Operand own) {
  const size_t count = f->leftover.mode_count;
  Operand *operands = NEW(f->ctx, Operand, count + 1);
  operands[count] = own;
  for (size_t k = 0; k < count; k++)
    operands[k] = (Operand){0, f->leftover.shifts[parameter * count + k], modes[k]};
  return (Operand){own.value, 1, uncertainty_of_sum(f->ctx, own.value, operands, count + 1)};
}

static const Uncertainty *uncertainty_of_parameter(const Fitter *f, size_t parameter) {
  const size_t n = f->covariance.points.count;
  gsl_vector_view weights = gsl_vector_view_array(NEW(f->ctx, double, n), n);
  gsl_matrix_get_row(&weights.vector, &f->minimum.gain.matrix, parameter);
  covariance_whiten_back(&f->covariance, &weights.vector);
  const Uncertainty *u =
      covariance_of_sum(&f->covariance, f->minimum.parameters[parameter], weights.vector.data);
  context_free(f->ctx, weights.vector.data);
  return u;
}

static bool fit_group(void *self, const FitReport *report) {
  Fitter *f = self;
  const Equation *e = &f->equation;
  report->group->tables.items->callable = f->stack.callable;
  if (!equation_new(f->ctx, report->group->tables.items, f->errors, f->request.formula,
                    f->request.start, &f->equation) ||
      !find_fit(f))
    return FAIL(f->ctx, "formula fit: %s", f->ctx->error);
  Fit fit = {"formula", f->covariance.points, .count = e->count};
  const Uncertainty *uncertainties[MAX_PARAMETERS] = {0};
  double widening[MAX_PARAMETERS];
  for (size_t k = 0; k < fit.count; k++)
    uncertainties[k] = uncertainty_of_parameter(f, k);
  f->minimum.chi2 = leftover_chi2(&f->leftover, 1);
  goodness_find(&f->covariance, &f->minimum, uncertainties, &fit, widening);
  if (e->lacks_errors) {
    context_remark(
        f->ctx,
        "the rows have no errors, and each gets that of their scatter, %.3g; so chi2 tests nothing",
        e->scatter);
    fit.p_value = NAN;
  }
  if (fit_is_poor(&fit))
    context_warn(f->ctx, "the formula fit is poor: chi2 = %.1f for %zu degrees of freedom",
                 fit.chi2, fit.dof);
  Operand parameters[MAX_PARAMETERS] = {{0}};
  const Uncertainty **modes = NEW(f->ctx, const Uncertainty *, f->leftover.mode_count);
  for (size_t k = 0; k < f->leftover.mode_count; k++)
    modes[k] = cell_errors_independent(f->errors, 1);
  for (size_t k = 0; k < fit.count; k++) {
    widening[k] *= e->lacks_errors ? widening_of_scatter(f, k, fit.dof) : 1;
    parameters[k] = (Operand){f->minimum.parameters[k], widening[k], uncertainties[k]};
    if (f->function)
      parameters[k] = with_function(f, modes, k, parameters[k]);
  }
  printing_rows(f, report, &fit, parameters, modes);
  return true;
}

// Tables of xy-obs and xy-fit name their quantities in rows, which then become columns.
static bool needs_widening(Context *ctx, const TableRequest *request) {
  const Table *table = request->tables.items;
  Text names = text_new(ctx);
  return request->tables.count && table_column(table, "observable parameter") != NO_COLUMN &&
         (!expression_unknown_names(ctx, table, request->formula, &names) || names.size);
}

static bool plan(Context *ctx, const TableRequest *request, TablePlan *out) {
  Fitter *f = out->self = NEW(ctx, Fitter, 1);
  *f = (Fitter){ctx, *request, .errors = cell_errors_new(ctx)};
  const StackOptions options = {needs_widening(ctx, request), .errors = f->errors};
  if (!frame_stack(ctx, request->tables, options, &f->stack))
    return false;
  if (f->stack.row_count > MAX_ROWS)
    return FAIL(ctx, "%zu rows are more than the limit of %d", f->stack.row_count, MAX_ROWS);
  if (request->function && !table_function_new(ctx, request->function, &f->function))
    return FAIL(ctx, "--function: %s", ctx->error);
  f->stack.callable = f->function ? &f->function->callable : NULL;
  if (!equation_new(ctx, &f->stack, f->errors, request->formula, request->start, &f->equation) ||
      !partition_tables(ctx, (Tables){&f->stack, 1}, request->by, &out->groups))
    return false;
  return printing_plan(f, out);
}

const FitModel FORMULA_MODEL = {
    "formula",
    "a formula of your own, linear or not",
    "each parameter; with --residuals the right side's columns and " RESIDUAL_COLUMNS
    "; with --curve X Y Y_err",
    "those of the formula, with their errors",
    "  Both sides are expressions of xy-table, on the tables as it stacks them. Every name\n"
    "  on the right that is no column or header key is fitted; beta, delta, field and size\n"
    "  are those of a run. The rows of xy-obs and of other fits count as columns. If the left\n"
    "  side has no errors, its rows get one from their scatter, and a remark says so. Errors\n"
    "  on the right count by the slopes, as in York's fit. Jackknife samples in the table\n"
    "  give the correlations, also between the sides. Where they are too few to invert the\n"
    "  covariance, each row weighs by its own error, and the errors, chi2 and dof allow for\n"
    "  the correlations. Errors are not scaled by chi2.\n"
    "\n"
    "  --function fits a spline to a simulated table, as from xy-obs or xy-fit thermal, and\n"
    "  the formula may call that. The errors of the table and of the spline are in those of\n"
    "  the parameters, and in chi2. A fit that needs the function beyond the table is refused,\n"
    "  with the range to simulate. A second variable needs three values, and better five.\n"
    "\n"
    "  Parameters without a --start are tried at many sizes and both signs. A frequency is\n"
    "  scanned up to Nyquist's, and the place of a peak through the data. The least chi2\n"
    "  wins. Where chi2 is no parabola, the error is half the distance at which it has risen\n"
    "  by 4; that covers a second minimum too, and is NaN if there is no such distance. It\n"
    "  fails, with their names, if it does not converge or if the data leave parameters\n"
    "  free. Up to 12 parameters and 100000 rows.\n",
    "  for size in 4 6 8 12 16; do\n"
    "    xy-sim --size $size --sweeps 2e4 | xy-obs\n"
    "  done | xy-table --wide >runs.tsv\n"
    "  xy-fit formula 'energy = limit + a/size^3' --curve runs.tsv |\n"
    "    xy-plot -x size -y energy --curve - runs.tsv\n",
    .options = "start curve range function",
    .of_tables = &(const TableModel){"'Y = EXPRESSION'", plan, fit_group}};
