// A system's curves in the temperature.
#include "base/checksum.h"
#include "fit/modes.h"
#include "fit/table_model.h"
#include "fit/thermal/curves.h"
#include "frame/stack.h"
#include "frame/system_columns.h"
#include "table/cells.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_cdf.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { USUAL_POINTS = 101, MOST_POINTS = 1000, MOST_RUNS = 5000, MOST_MODES = 128 };
static const char *const CURVE_NAMES[CURVES] = {"total_energy", "specific_heat", "entropy",
                                                "free_energy",  "chi3",          "m3"};

typedef struct {
  Context *ctx;
  CellErrors *errors;
  TableRequest request;
} Fitter;

// By default they are evenly spaced in ln T, from the coldest run to the hottest.
static const double *choose_betas(Context *ctx, const Fitter *f, const ThermalRuns *runs,
                                  size_t *count) {
  const double hottest = runs->items->beta, coldest = runs->items[runs->count - 1].beta;
  const size_t given = f->request.temperature_count;
  double *betas = NEW(ctx, double, *count = given ? given : USUAL_POINTS);
  for (size_t k = 0; k < *count; k++)
    betas[k] = given ? 1 / f->request.temperatures[k]
                     : coldest * pow(hottest / coldest, (double)k / (USUAL_POINTS - 1));
  for (size_t k = 0; k < given; k++)
    if (betas[k] > coldest * (1 + 1e-9) ||
        (!runs->has_hot_limit && betas[k] < hottest * (1 - 1e-9)))
      context_warn_again(
          ctx, "there are no values at T = %g, which is beyond the runs; add runs up to there",
          1 / betas[k]);
  return betas;
}

static void clear_holes(Holes holes, Curves *curves) {
  static const double ROUNDING = 1 + 1e-9;
  for (size_t k = 0; k < curves->count * CURVES; k++)
    for (const Hole *hole = holes.items; hole < holes.items + holes.count; hole++) {
      const double beta = curves->betas[k / CURVES];
      const bool is_summed = k % CURVES == ENTROPY || k % CURVES == FREE_ENERGY;
      if (beta > hole->hot * ROUNDING && (is_summed || beta * ROUNDING < hole->cold))
        curves->values[k] = NAN;
    }
}

// Each mode becomes a pair of samples, as expression/samples.h describes them.
static Estimate *with_samples(Context *ctx, Curves *curves) {
  const size_t count = curves->count * CURVES;
  gsl_matrix *shifts = &curves->shifts.matrix;
  Estimate *out = NEW(ctx, Estimate, count);
  Checksum checksum = {0};
  for (size_t k = 0; k < count; k++) {
    const double value = curves->values[k];
    out[k] = (Estimate){
        value,
        isnan(value) ? NAN : cblas_dnrm2((int)shifts->size2, gsl_matrix_ptr(shifts, k, 0), 1)};
    const char *digits = context_format(ctx, "%.6g %.3g", value, out[k].error);
    checksum_add(&checksum, digits, strlen(digits));
  }
  const gsl_matrix_view modes = modes_of(ctx, shifts, 0.01, MOST_MODES);
  const size_t samples = 2 * modes.matrix.size2;
  const char *name =
      context_format(ctx, "%c%" PRIu32 ":%zu", EXACT_MARK, checksum_value(checksum), samples);
  for (size_t k = 0; k < count; k++) {
    if (!(out[k].error > 0))
      continue;
    double *own = NEW(ctx, double, samples);
    for (size_t n = 0; n < samples; n++)
      own[n] = out[k].value + (n % 2 ? -1 : 1) * gsl_matrix_get(&modes.matrix, k, n / 2) *
                                  sqrt((double)samples / (2 * (double)(samples - 1)));
    out[k] = (Estimate){out[k].value, out[k].error, samples, own, name};
  }
  return out;
}

static void print_curves(Context *ctx, const FitReport *report, Curves *curves) {
  static const Curve FITTED[] = {ENERGY, CHI3, M3};
  double chi2 = 0, dof = 0;
  for (size_t k = 0; k < COUNT_OF(FITTED); k++)
    chi2 += curves->chi2[FITTED[k]], dof += curves->dof[FITTED[k]];
  const double p_value = dof > 0 ? gsl_cdf_chisq_Q(chi2, dof) : NAN;
  if (fit_is_poor(&(Fit){.p_value = p_value}) && chi2 > 2 * dof)
    context_warn(ctx, "the thermal fit is poor: chi2 = %.1f for %.0f degrees of freedom", chi2,
                 dof);
  const Estimate *estimates = with_samples(ctx, curves);
  for (size_t row = 0; row < curves->count; row++) {
    output_real(report->out, 1 / curves->betas[row], 10);
    for (Curve curve = 0; curve < CURVES; curve++)
      output_estimate(report->out, estimates[row * CURVES + curve]);
    output_real(report->out, chi2, 5);
    output_exact(report->out, dof);
    output_real(report->out, p_value, 3);
    fit_report_end_row(report);
  }
}

static bool fit_system(void *self, const FitReport *report) {
  const Fitter *f = self;
  Context *ctx = f->ctx;
  const Table *table = report->group->tables.items;
  ThermalRuns runs;
  if (table->row_count > MOST_RUNS)
    return FAIL(ctx, "thermal fit: %zu runs are more than the limit of %d", table->row_count,
                MOST_RUNS);
  if (!thermal_runs_read(ctx, f->errors, table, &runs))
    return FAIL(ctx, "thermal fit: %s", ctx->error);
  size_t count = 0;
  const double *betas = choose_betas(ctx, f, &runs, &count);
  Curves curves = curves_fit(ctx, &runs, betas, count);
  if (curves.chi2[ENERGY] == 0 && curves.dof[ENERGY] == 0)
    return FAIL_AS(ctx, FAILURE_TOO_FEW_POINTS,
                   "thermal fit: needs energies with errors at %d temperatures",
                   4 - runs.has_hot_limit);
  if (!runs.has_hot_limit)
    context_warn(
        ctx, "there is no entropy or free energy, since the tables lack the line " HOT_LIMIT_NOTE
             "; xy-obs writes it");
  clear_holes(thermal_runs_find_holes(ctx, &runs), &curves);
  print_curves(ctx, report, &curves);
  context_free(ctx, curves.shifts.matrix.data);
  return true;
}

// All that names a system, but for its temperature.
static const char *names_of_system(Context *ctx, const Table *stack, const char *by) {
  Text names = text_new(ctx);
  text_printf(&names, "%s", by);
  for (char *rest = context_format(ctx, "%s", system_columns_expand(ctx, stack, "@system"));
       rest;) {
    const char *name = strsep(&rest, ", ");
    if (*name && !name_is_among(name, "beta model"))
      text_printf(&names, "%s%s", names.size ? "," : "", name);
  }
  return names.data;
}

static bool plan(Context *ctx, const TableRequest *request, TablePlan *out) {
  Fitter *f = out->self = NEW(ctx, Fitter, 1);
  *f = (Fitter){ctx, cell_errors_new(ctx), *request};
  Table *stack = NEW(ctx, Table, 1);
  const bool has_rows =
      request->tables.count && table_column(request->tables.items, "observable") != NO_COLUMN;
  if (request->kind != OF_PARAMETERS)
    return FAIL(ctx, "thermal takes no --residuals; draw its curves over the runs");
  if (request->temperature_count > MOST_POINTS)
    return FAIL(ctx, "--temperature has more values than the limit of %d", MOST_POINTS);
  if (!frame_stack(ctx, request->tables,
                   (StackOptions){has_rows, .run_ids = true, .errors = f->errors}, stack))
    return false;
  if (table_column(stack, "beta temperature") == NO_COLUMN ||
      table_column(stack, "total_energy") == NO_COLUMN)
    return FAIL(ctx, "%s: needs beta or temperature, and total_energy, as from xy-obs",
                stack->file);
  Text columns = text_new(ctx);
  for (Curve curve = 0; curve < CURVES; curve++)
    text_printf(&columns, "%s %s_err ", CURVE_NAMES[curve], CURVE_NAMES[curve]);
  out->columns = context_format(ctx, "temperature %schi2 dof p_value", columns.data);
  return partition_tables(ctx, (Tables){stack, 1}, names_of_system(ctx, stack, request->by),
                          &out->groups);
}

const FitModel THERMAL_MODEL = {
    "thermal",
    "smooth curves in the temperature, with the entropy",
    "one for each system and temperature, with total_energy, specific_heat, entropy, free_energy, "
    "chi3 and m3",
    "beta or temperature, total_energy, and any specific_heat, chi3 and m3, from xy-obs",
    "  Fits cubic splines in asinh(beta) to each system's runs, and averages them over the\n"
    "  number of knots by Akaike's weights. Their spread is in the errors, which also grow\n"
    "  by sqrt(chi2/dof) where that is over 1. One spline meets the energies and the specific\n"
    "  heats. It starts from the exact values at beta = 0, which the entropy needs. All is\n"
    "  per site; the specific heat and the entropy are in units of k, or for a mole of R.\n"
    "\n"
    "  There is no value below the coldest run, and none between two that are more than a\n"
    "  factor 2 apart in the cold, or whose energies show a peak between them. The hottest\n"
    "  run must be above about 1.3 J. Below any such hole there is no entropy or free energy,\n"
    "  and a warning names the temperatures to add. Up to 5000 runs of a system.\n",
    "  for t in 0.2 0.3 0.45 0.7 1 1.5 3; do\n"
    "    xy-sim --lattice chain --size 32 --temperature $t --sweeps 2e4 | xy-obs\n"
    "  done | xy-fit thermal | xy-plot -x temperature -y entropy --log x\n",
    .options = "temperature",
    .of_tables = &(const TableModel){NULL, plan, fit_system}};
