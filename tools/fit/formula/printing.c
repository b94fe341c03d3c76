#include "fit/formula/printing.h"

#include "base/range.h"
#include "expression/samples.h"
#include "frame/build.h"
#include "frame/select.h"
#include "table/cells.h"

#include <math.h>
#include <string.h>

enum { CURVE_POINTS = 201 };

static void print_parameters(const Fitter *f, const FitReport *report, const Fit *fit,
                             const Operand *parameters) {
  Uncertain numbers[MAX_PARAMETERS] = {{0}};
  for (size_t k = 0; k < fit->count; k++) {
    const char *name = f->equation.table.names[f->equation.first + k];
    Operand own = parameters[k];
    own.slope *= f->factors[k];
    numbers[k] = (Uncertain){own.value, uncertainty_of_sum(f->ctx, own.value, &own, 1)};
    if (isinf(own.slope))
      context_warn_again(f->ctx, "the data do not bound the parameter %s, and so it has no error",
                         name);
    else if (f->factors[k] > 1)
      context_remark(f->ctx,
                     "chi2 is no parabola in %s, so its error is half the distance at which chi2 "
                     "has risen by 4",
                     name);
    if (uncertainty_is_bound(own.uncertainty))
      context_remark(f->ctx, "the error of %s " BOUND_REMARK, name);
  }
  const Estimate *estimates = samples_of(f->ctx, f->errors, numbers, fit->count);
  for (size_t k = 0; k < fit->count; k++) {
    fit_report_parameter(report, f->equation.table.names[f->equation.first + k], estimates[k],
                         fabs(parameters[k].uncertainty->shift), fit);
    fit_report_end_row(report);
  }
}

static void print_residuals(Fitter *f, const FitReport *report) {
  const Points points = f->covariance.points;
  for (size_t k = 0; k < points.count; k++) {
    const Row *row = points.items[k].row;
    for (size_t column = 0; column < f->equation.first; column++)
      if (fitter_reads(f, column) && !name_is_among(f->stack.names[column], RESIDUAL_COLUMNS))
        output_word(report->out, row->cells[column]);
    fit_report_residual(report, (Estimate){points.items[k].y.value, f->covariance.errors[k]},
                        equation_right(&f->equation, row));
    fit_report_end_row(report);
  }
}

// The curve's error has the parameters' mean widening for few blocks.
static void print_curve(Fitter *f, const FitReport *report, Operand *parameters,
                        const Uncertainty *const *modes) {
  double widening = 0, places[CURVE_POINTS];
  for (size_t j = 0; j < f->equation.count; j++)
    widening += parameters[j].slope / (double)f->equation.count;
  const Points points = f->covariance.points;
  double low = INFINITY, high = -INFINITY;
  for (const Point *point = points.items; point < points.items + points.count; point++) {
    low = fmin(low, point->row->numbers[f->abscissa]);
    high = fmax(high, point->row->numbers[f->abscissa]);
  }
  low = isnan(f->range[0]) ? low : f->range[0];
  high = isnan(f->range[1]) ? high : f->range[1];
  Row row = frame_new_row(f->ctx, &f->equation.table, points.items->row);
  memcpy(row.numbers, points.items->row->numbers,
         f->equation.table.column_count * sizeof *row.numbers);
  memcpy(row.cells, points.items->row->cells, f->equation.table.column_count * sizeof *row.cells);
  Uncertain numbers[CURVE_POINTS];
  for (size_t k = 0; k < CURVE_POINTS; k++) {
    const double share = (double)k / (CURVE_POINTS - 1);
    places[k] =
        low > 0 && high > 10 * low ? low * pow(high / low, share) : low + share * (high - low);
    frame_put(f->ctx, &row, f->abscissa, (Value){places[k]});
    for (size_t j = 0; j < f->equation.count; j++)
      parameters[j].slope = widening * equation_slope(&f->equation, &row, j);
    const bool is_known = !f->function || calls_check_range(f->ctx, f->function, &f->equation,
                                                            (Points){&(Point){.row = &row}, 1});
    const double value = is_known ? equation_right(&f->equation, &row) : NAN;
    numbers[k] =
        (Uncertain){value, uncertainty_of_sum(f->ctx, value, parameters, f->equation.count)};
    if (f->function && is_known) {
      const size_t count = f->leftover.mode_count;
      double *shifts = NEW(f->ctx, double, count);
      calls_shifts(f->function, &f->equation, &row, shifts);
      for (size_t mode = 0; mode < count; mode++)
        uncertain_add_errors(f->ctx, &numbers[k], shifts[mode], (Uncertain){0, modes[mode]});
    }
  }
  const Estimate *estimates = samples_of(f->ctx, f->errors, numbers, CURVE_POINTS);
  for (size_t k = 0; k < CURVE_POINTS; k++) {
    output_real(report->out, places[k], 10);
    output_estimate(report->out, estimates[k]);
    fit_report_end_row(report);
  }
}

void printing_rows(Fitter *f, const FitReport *report, const Fit *fit, Operand *parameters,
                   const Uncertainty *const *modes) {
  report->out->least_digits = 10;
  if (report->kind == OF_PARAMETERS)
    print_parameters(f, report, fit, parameters);
  if (report->kind == OF_RESIDUALS)
    print_residuals(f, report);
  if (report->kind == OF_CURVE)
    print_curve(f, report, parameters, modes);
}

static bool varies_in_a_group(const Partition *groups, size_t column) {
  for (const TablePart *part = groups->parts; part < groups->parts + groups->count; part++) {
    const Table *table = part->tables.items;
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++)
      if (!value_equal(table_value(row, column), table_value(table->rows, column)))
        return true;
  }
  return false;
}

static bool read_range(Fitter *f) {
  f->range[0] = f->range[1] = NAN;
  return !f->request.range ||
         interval_parse(f->ctx, f->request.range, &f->range[0], &f->range[1]) ||
         FAIL(f->ctx, "--range: %s", f->ctx->error);
}

static bool plan_curve(Fitter *f, TablePlan *out) {
  size_t count = 0;
  for (size_t column = 0; column < f->equation.first; column++)
    if (fitter_reads(f, column) && varies_in_a_group(&out->groups, column))
      f->abscissa = column, count++;
  if (count != 1)
    return FAIL(f->ctx,
                "--curve needs one column that varies on the right side, and there are %zu%s",
                count, count ? "; take the others --by" : "");
  const char *left = f->equation.left_text, *name = list_take_name(f->ctx, &left, "");
  name = table_find_column(&f->stack, name) != NO_COLUMN ? name : "value";
  out->columns = "";
  out->own_columns[0] = f->stack.names[f->abscissa];
  out->own_columns[1] = name;
  out->own_columns[2] = context_format(f->ctx, "%s_err", name);
  return read_range(f);
}

static void plan_residuals(const Fitter *f, TablePlan *out) {
  const char **next = out->own_columns;
  for (size_t column = 0; column < f->equation.first; column++)
    if (fitter_reads(f, column) && !name_is_among(f->stack.names[column], RESIDUAL_COLUMNS))
      *next++ = f->stack.names[column];
  out->columns = RESIDUAL_COLUMNS;
}

bool printing_plan(Fitter *f, TablePlan *out) {
  out->columns = PARAMETER_COLUMNS;
  out->own_columns = NEW(f->ctx, const char *, f->stack.column_count + 4);
  if (f->request.kind == OF_RESIDUALS)
    plan_residuals(f, out);
  return f->request.kind != OF_CURVE || plan_curve(f, out);
}
