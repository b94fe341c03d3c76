// The gap at each wave vector, from the decay in imaginary time.
#include "fit/few_blocks.h"
#include "fit/gap/decay_rows.h"
#include "fit/table_model.h"
#include "frame/stack.h"
#include "frame/system_columns.h"
#include "system/origin.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define S_PLUS "s_plus"

static const double LEAST_COLD = 2; // beta times the gap
static const double FAINT = 0.02;   // the weight over s(0)
// Of the gap: how far under it a level with a quarter of its weight could lie. Up to the first the
// level counts as alone, and from the second on the error covers such a neighbour in full.
static const double ALONE = 0.12, HIDDEN = 0.16;
// The bound has two statistical errors in it already, so it may lie further off where no band is
// known.
static const double COVERED_AT = 3.5, BAND_COVERED_AT = 2.5; // errors

typedef struct {
  Context *ctx;
  const char *quantity;
} Fitter;

static double number_in(const Table *table, const char *name, double otherwise) {
  const size_t column = table_column(table, name);
  return column == NO_COLUMN || isnan(table->rows->numbers[column]) ? otherwise
                                                                    : table->rows->numbers[column];
}

// Without a field the two ends of s_plus are alike, and s1 is their mean.
static bool is_in_field(Context *ctx, const Table *table) {
  const LatticeDescription words = origin_lattice(ctx, table, table->rows);
  return number_in(table, "field3", 0) != 0 || number_in(table, "field3_disorder", 0) != 0 ||
         caveats_have(origin_caveats(ctx, table, words), CAVEAT_OWN_TERMS);
}

// The excitations of a chain of half-odd spins come in pairs, which share a wave vector in many
// ways.
static bool is_in_spinon_band(Context *ctx, const Table *table) {
  const char *lattice = origin_lattice(ctx, table, table->rows).of[KEY_LATTICE];
  const double k = fabs(remainder(number_in(table, "kx", 0), 2 * M_PI));
  return lattice && !strcmp(lattice, "chain") && fmod(number_in(table, "spin", 0), 1) == 0.5 &&
         k * number_in(table, "size", 0) > 3 * M_PI && k < M_PI - 1e-6;
}

// The lowest levels of a clean box are about as far apart as they are high. So a gap under pi/L, in
// units of an exchange that is known to be 1, needs only half the resolution to count as alone.
static bool is_of_the_box(Context *ctx, const Table *table, double gap) {
  const char *lattice = origin_lattice(ctx, table, table->rows).of[KEY_LATTICE];
  const Perturbations perturbations = origin_perturbations(table, table->rows);
  return !(lattice && !strncmp(lattice, OWN_CELL, strlen(OWN_CELL))) &&
         number_in(table, "coupling", 1) == 1 && !perturbations_have_disorder(&perturbations) &&
         gap * number_in(table, "size", INFINITY) < M_PI;
}

// Thermal states of this wave vector have a weight of about exp(-beta gap), and those of all others
// are in the table's `excited` and `heat`. They shift a level by about that share of it. They also
// open slower decays, by transitions among them, with about that weight.
static bool find_thermal_share(Context *ctx, const Table *table, const Decay *d, const Spectrum *s,
                               double *share) {
  const double own = exp(-d->beta * s->gap.value), excited = number_in(table, "excited", NAN),
               weight = s->weight.value / d->values[0];
  if (d->beta * s->gap.value < LEAST_COLD)
    return FAIL(ctx,
                "beta is too small: it is %.2g over the slowest decay's rate, which is then that "
                "of thermal states; take beta above %.3g",
                d->beta * s->gap.value, 10 / s->gap.value);
  if (weight < (isnan(excited) ? FAINT : 2 * excited))
    return FAIL(ctx,
                "beta is too small: the slowest decay has %.2g of the weight, which thermal states "
                "can give it",
                weight);
  *share = hypot(own, number_in(table, "heat", 0));
  return true;
}

// What the error must have for a level that the data cannot tell from the gap.
static double hidden_level(Context *ctx, const Table *table, const Spectrum *s, bool has_two_ends) {
  const double reach = s->gap.value - s->under_quarter;
  if (has_two_ends || is_in_spinon_band(ctx, table))
    return reach / BAND_COVERED_AT;
  const double relative = reach / s->gap.value / (is_of_the_box(ctx, table, s->gap.value) ? 2 : 1);
  return (s->has_neighbours ? 1 : fmax(0, fmin(1, (relative - ALONE) / (HIDDEN - ALONE)))) * reach /
         COVERED_AT;
}

// The samples have the statistical part of the error, and the run's name.
static Estimate with_samples(Context *ctx, const Table *table, const DecayRows *rows,
                             const Bounded *b, double error) {
  const Origins runs = origins_of(ctx, table);
  const size_t id = table_column(table, RUN_COLUMN), n = rows->blocks;
  double *samples = NEW(ctx, double, n);
  for (size_t k = 0; k < rows->decay.count; k++)
    cblas_daxpy((int)n, b->slopes[k] * rows->decay.errors[k], rows->parts[k], 1, samples, 1);
  const double norm = cblas_dnrm2((int)n, samples, 1);
  const double own = sqrt(fmax(0, b->error * b->error - b->systematic * b->systematic) * (double)n /
                          ((double)n - 1));
  for (size_t k = 0; k < n; k++)
    samples[k] = b->value + own * samples[k] / norm;
  const char *name = id != NO_COLUMN   ? table->rows->cells[id]
                     : runs.count == 1 ? runs.items->id
                                       : NULL;
  return (Estimate){b->value, error, name && norm > 0 ? n : 0, samples,
                    context_format(ctx, "%s:%zu", name ? name : "", n)};
}

// The parts of a level's error beyond the fit's own, as shares of its value.
typedef struct {
  double thermal, hidden;
} Doubts;

static void put_level(const FitReport *report, const char *name, const DecayRows *rows,
                      const Bounded *b, Doubts doubts, const Fit *fit) {
  const double alone = hypot(b->error, doubts.thermal * b->value),
               error = hypot(fmax(b->error, doubts.hidden * b->value), doubts.thermal * b->value),
               statistical = b->error * b->error - b->systematic * b->systematic;
  fit_report_parameter(
      report, name,
      with_samples(report->out->rows.ctx, report->group->tables.items, rows, b, error),
      sqrt(fmax(0, error * error - statistical)), fit);
  output_real(report->out, alone, 6);
  fit_report_end_row(report);
}

static void put_plain(const FitReport *report, const char *name, double value, const Fit *fit) {
  fit_report_parameter(report, name, (Estimate){value, NAN}, NAN, fit);
  output_real(report->out, NAN, 6);
  fit_report_end_row(report);
}

static void print_residuals(const FitReport *report, const Decay *d, const Spectrum *s) {
  for (size_t k = 0; k < d->count; k++) {
    output_real(report->out, d->times[k], 12);
    fit_report_residual(report, (Estimate){d->values[k], d->errors[k]}, s->fitted[k]);
    fit_report_end_row(report);
  }
}

// In a field s1 has the levels of both S^+ and S^-, which s_plus has at its two ends.
static bool fit_wave(void *self, const FitReport *report) {
  const Fitter *f = self;
  const Table *table = report->group->tables.items;
  const bool is_mixed = !strcasecmp(f->quantity, "s1") && is_in_field(f->ctx, table),
             takes_plus = is_mixed && !isnan(number_in(table, S_PLUS, NAN));
  DecayRows rows;
  Doubts doubts = {0};
  if (!decay_rows_read(f->ctx, table, takes_plus ? S_PLUS : f->quantity,
                       takes_plus || !strcasecmp(f->quantity, S_PLUS), &rows))
    return false;
  const Decay *d = &rows.decay;
  Spectrum s = spectrum_fit(f->ctx, d);
  Fit fit = {.chi2 = s.chi2, .dof = d->count > s.parameters ? d->count - s.parameters : 1};
  few_blocks_correct_chi2(
      rows.blocks ? (double)(fit.dof * (fit.dof + 1)) / (double)(rows.blocks - 1) : 0, &fit);
  if (fit_is_poor(&fit))
    context_warn(f->ctx, "the gap fit is poor: chi2 = %.1f for %zu degrees of freedom", fit.chi2,
                 fit.dof);
  if (report->kind == OF_RESIDUALS) {
    print_residuals(report, d, &s);
    return true;
  }
  const double excess = fit_is_poor(&fit) ? sqrt(fit.chi2 / (double)fit.dof) : 1;
  s.gap.error *= excess, s.weight.error *= excess;
  if (!find_thermal_share(f->ctx, table, d, &s, &doubts.thermal))
    return false;
  doubts.hidden = hidden_level(f->ctx, table, &s, is_mixed && !takes_plus) / s.gap.value;
  if (doubts.hidden * s.gap.value > s.gap.error)
    context_remark(f->ctx, "the data do not show that the level stands alone, and the error covers "
                           "a lower one beside it");
  put_level(report, "gap", &rows, &s.gap, doubts, &fit);
  if (takes_plus) // s1 has a quarter of each end
    s.weight.value /= 4, s.weight.error /= 4, s.weight.systematic /= 4;
  // That neighbour would leave the gap a quarter of the weight.
  doubts.hidden *= 0.75 * s.gap.value / (s.gap.value - s.under_quarter);
  put_level(report, "weight", &rows, &s.weight, doubts, &fit);
  put_plain(report, "lower_bound", s.under_tenth * (1 - fmin(1, 2 * doubts.thermal)), &fit);
  return true;
}

static void put_none(void *self, const FitReport *report) {
  static const char *const ROWS[] = {"gap", "weight", "lower_bound"};
  (void)self;
  for (size_t k = 0; report->kind == OF_PARAMETERS && k < COUNT_OF(ROWS); k++)
    put_plain(report, ROWS[k], NAN, &(Fit){.chi2 = NAN, .p_value = NAN});
}

typedef struct {
  size_t first_row;
  TablePart part;
} OrderedPart;

static int by_first_row(const void *left, const void *right) {
  const OrderedPart *a = left, *b = right;
  return (a->first_row > b->first_row) - (a->first_row < b->first_row);
}

// A line of wave vectors keeps its order.
static void order_as_given(Context *ctx, Partition *groups) {
  OrderedPart *placed = NEW(ctx, OrderedPart, groups->count);
  for (size_t k = 0; k < groups->count; k++)
    placed[k] = (OrderedPart){groups->parts[k].first_row, groups->parts[k]};
  qsort(placed, groups->count, sizeof *placed, by_first_row);
  for (size_t k = 0; k < groups->count; k++)
    groups->parts[k] = placed[k].part;
}

static bool check_columns(Context *ctx, const Table *table, const char *quantity) {
  const size_t value = table_find_column(table, quantity);
  return (table_column(table, "time") != NO_COLUMN && value != NO_COLUMN &&
          table_error_column(ctx, table, value) != NO_COLUMN) ||
         FAIL(ctx, "%s: needs the columns time, %.40s and %.40s_err, as from xy-corr --time",
              table->file, quantity, quantity);
}

static bool plan(Context *ctx, const TableRequest *request, TablePlan *out) {
  static const char *const COMPONENT_NAMES[] = {"kx", "ky", "kz"};
  Fitter *f = out->self = NEW(ctx, Fitter, 1);
  *f = (Fitter){ctx, request->quantity ? request->quantity : "s1"};
  Table *stack = NEW(ctx, Table, 1);
  if (!frame_stack(ctx, request->tables, (StackOptions){.samples = true, .run_ids = true}, stack) ||
      !check_columns(ctx, stack, f->quantity))
    return false;
  Text names = text_new(ctx);
  for (size_t k = 0; k < COUNT_OF(COMPONENT_NAMES); k++)
    if (table_column(stack, COMPONENT_NAMES[k]) != NO_COLUMN)
      text_printf(&names, "%s,", COMPONENT_NAMES[k]);
  text_printf(&names, "%s%s@system%s", request->by, *request->by ? "," : "",
              table_column(stack, RUN_COLUMN) != NO_COLUMN ? "," RUN_COLUMN : "");
  if (!partition_tables(ctx, (Tables){stack, 1}, system_columns_expand(ctx, stack, names.data),
                        &out->groups))
    return false;
  order_as_given(ctx, &out->groups);
  out->columns = request->kind == OF_RESIDUALS ? "time " RESIDUAL_COLUMNS
                                               : PARAMETER_COLUMNS " error_if_alone";
  return true;
}

const FitModel GAP_MODEL = {
    "gap",
    "the slowest decay in imaginary time, at each wave vector",
    "gap, weight, lower_bound; with error_if_alone, kx ky kz and the run's system",
    "time, and s1 or what --of names, from xy-corr --time",
    "  Fits weight (exp(-gap t) + exp(-gap (beta - t))) and any mixture of excited states\n"
    "  with positive weights, at all times that stand 8 errors above 0. Those states may\n"
    "  start at twice the gap, or closer if the data ask for that. In a field along S3 the\n"
    "  gap of s1 is the slower of the two ends of s_plus. error_if_alone is the range of gaps\n"
    "  that chi2 allows, with the share exp(-beta gap) and the table's `heat` for the\n"
    "  thermal states.\n"
    "\n"
    "  No data exclude a second level very close to the gap. No level under lower_bound has\n"
    "  a tenth of the gap's weight. The level counts as alone if none with a quarter of it\n"
    "  can lie 12% lower (24% for a gap under pi/L), and the data ask for none under twice the\n"
    "  gap. Otherwise 3.5 errors reach down to the lowest such level, and 2.5 do where a chain\n"
    "  of half-odd spins has a band. `systematic` is all of the error but its statistical part.\n"
    "\n"
    "  The rows are NaN where nothing decays, where fewer than three times have a signal,\n"
    "  where beta times the gap is under 2, and where thermal states can have the slowest\n"
    "  decay's weight. The header says why. If that is so everywhere, it fails.\n",
    "  xy-sim --lattice chain --spin 1 --size 64 --delta 1 --beta 64 --times 64 \\\n"
    "    --sweeps 2e4 | xy-corr --time | xy-fit gap\n",
    .options = "of",
    .of_tables = &(const TableModel){NULL, plan, fit_wave, put_none}};
