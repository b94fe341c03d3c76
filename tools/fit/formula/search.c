#include "fit/formula/search.h"

#include "frame/build.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_qrng.h>
#include <gsl/gsl_sort.h>
#include <math.h>
#include <string.h>

enum { STARTS = 48, PICKED = 3 };     // so many of a scan's best places get a descent
static const double SCAN_WORK = 4e7;  // values of the formula in one scan
static const double CONVINCING = 400; // a fall of chi2 that no noise gives

typedef struct {
  Context *ctx;
  Equation *equation;
  Points points;
  const Squares *squares;
  Minimum *best;
  Trials *trials;
  gsl_vector_view residuals;
  gsl_matrix_view design;
} Search;

static void keep(const Search *s, const Minimum *trial, bool wins_a_tie) {
  RESIZE(s->ctx, s->trials->items, s->trials->count + 1);
  s->trials->items[s->trials->count++] = *trial;
  if (trial->chi2 + (wins_a_tie ? -1 : 1) * (1e-6 + 1e-9 * trial->chi2) < s->best->chi2)
    *s->best = *trial;
}

static void fill_start(const Equation *e, double value, double *parameters) {
  for (size_t k = 0; k < e->count; k++)
    parameters[k] = isnan(e->start[k]) ? value : e->start[k];
}

// The first is 1 for all. The others fill 1e-4 to 1e3 evenly, and a quarter of them is negative.
static void choose_start(const Equation *e, gsl_qrng *sequence, size_t number, double *out) {
  double places[2 * MAX_PARAMETERS];
  gsl_qrng_get(sequence, places);
  fill_start(e, 1, out);
  for (size_t k = 0; number && k < e->count; k++) {
    const double power = number < STARTS / 2 ? 2 * places[2 * k] - 1.3 : 7 * places[2 * k] - 4;
    out[k] = isnan(e->start[k]) ? (places[2 * k + 1] < 0.25 ? -1 : 1) * pow(10, power) : out[k];
  }
}

static void try_starts(const Search *s) {
  const Equation *e = s->equation;
  size_t count = 2; // either scale of the steps may lose its way
  for (size_t k = 0; k < e->count; k++)
    count =
        isnan(e->start[k]) ? (size_t)fmax(4, fmin(STARTS, 1e5 / (double)s->points.count)) : count;
  count = s->squares->is_linear ? 1 : count;
  gsl_qrng *sequence =
      context_require(s->ctx, gsl_qrng_alloc(gsl_qrng_sobol, 2 * (uint32_t)e->count));
  for (size_t k = 0; k < count; k++) {
    Minimum trial = {0};
    choose_start(e, sequence, k, trial.parameters);
    trial.chi2 = descend(s->ctx, s->squares,
                         (Descent){NONE_HELD, count > 2 ? TRIAL_STEPS : MOST_STEPS, k % 2},
                         trial.parameters);
    keep(s, &trial, false);
  }
  gsl_qrng_free(sequence);
}

// The chi2 that one linear step of the other parameters promises.
static double promise(Search *s, size_t held, const double *parameters) {
  gsl_vector *residuals = &s->residuals.vector;
  s->squares->residuals(s->squares->self, parameters, residuals);
  s->squares->design(s->squares->self, parameters, &s->design.matrix);
  for (size_t k = 0; k < s->equation->count; k++) {
    gsl_vector_view column = gsl_matrix_column(&s->design.matrix, k);
    const double norm = gsl_blas_dnrm2(&column.vector);
    if (k == held || !(norm > 1e-100))
      continue;
    gsl_vector_scale(&column.vector, 1 / norm);
    for (size_t later = k + 1; later <= s->equation->count; later++) {
      gsl_vector_view other =
          later < s->equation->count ? gsl_matrix_column(&s->design.matrix, later) : s->residuals;
      double overlap = 0;
      gsl_blas_ddot(&column.vector, &other.vector, &overlap);
      gsl_blas_daxpy(-overlap, &column.vector, &other.vector);
    }
  }
  const double chi2 = pow(gsl_blas_dnrm2(residuals), 2);
  return chi2 < NO_FIT ? chi2 : NO_FIT;
}

typedef struct {
  double *values;
  size_t count;
} Places;

// Descends from the best of the valleys along one parameter. Returns the median chi2 of the scan.
static double scan(Search *s, size_t parameter, Places places, Minimum base, bool wins_a_tie) {
  double *chi2 = NEW(s->ctx, double, 2 * places.count), *valleys = chi2 + places.count;
  for (size_t k = 0; k < places.count; k++) {
    base.parameters[parameter] = places.values[k];
    chi2[k] = promise(s, parameter, base.parameters);
  }
  for (size_t k = 0; k < places.count; k++)
    valleys[k] = (k && chi2[k - 1] < chi2[k]) || (k + 1 < places.count && chi2[k + 1] < chi2[k])
                     ? NO_FIT
                     : chi2[k];
  size_t picked[PICKED];
  const size_t count = size_min(PICKED, places.count);
  gsl_sort_smallest_index(picked, count, valleys, 1, places.count);
  for (size_t k = count; k--;) {
    Minimum trial = base;
    trial.parameters[parameter] = places.values[picked[k]];
    descend(s->ctx, s->squares, (Descent){parameter, TRIAL_STEPS}, trial.parameters);
    trial.chi2 = descend(s->ctx, s->squares, (Descent){NONE_HELD, TRIAL_STEPS}, trial.parameters);
    keep(s, &trial, wins_a_tie);
  }
  gsl_sort(chi2, 1, places.count);
  const double median = chi2[places.count / 2];
  context_free(s->ctx, chi2);
  return median;
}

// The part's value at each point, with the parameter at that value and the others at their start or
// at 1.
static double *values_of(const Search *s, Expression *part, size_t parameter, double at) {
  double parameters[MAX_PARAMETERS], *out = NEW(s->ctx, double, s->points.count);
  fill_start(s->equation, 1, parameters);
  parameters[parameter] = at;
  equation_set(s->equation, parameters);
  for (size_t k = 0; k < s->points.count; k++) {
    Value value = {0};
    expression_value(part, frame_rows(&s->equation->table), s->points.items[k].row, &value);
    out[k] = isfinite(value.number) ? value.number : 0;
  }
  return out;
}

// Sorts them. Returns the median step between different ones, or 0 if all are equal.
static double usual_step(Context *ctx, Places places) {
  double *steps = NEW(ctx, double, places.count);
  size_t count = 0;
  gsl_sort(places.values, 1, places.count);
  for (size_t k = 1; k < places.count; k++)
    if (places.values[k] - places.values[k - 1] > 1e-9 * fabs(places.values[k]))
      steps[count++] = places.values[k] - places.values[k - 1];
  gsl_sort(steps, 1, count);
  return steps[count / 2];
}

static size_t affordable_places(const Search *s) {
  return (size_t)fmax(16, SCAN_WORK / (double)(s->points.count * (s->equation->count + 1)));
}

// The phase goes as a power of the parameter: the first for a frequency, and the inverse for a
// period. The scan goes up to Nyquist's frequency, in steps that move no phase by more than pi/4.
static bool scan_frequency(Search *s, size_t parameter, Expression *phase) {
  const double *at_1 = values_of(s, phase, parameter, 1), *at_4 = values_of(s, phase, parameter, 4);
  const Places rates = {values_of(s, phase, parameter, 2), s->points.count};
  size_t farthest = 0;
  for (size_t k = 0; k < rates.count; k++) {
    rates.values[k] -= at_1[k];
    farthest = fabs(rates.values[k]) > fabs(rates.values[farthest]) ? k : farthest;
  }
  const double ratio = (at_4[farthest] - at_1[farthest]) / rates.values[farthest] - 1,
               reach = fabs(rates.values[farthest]), step = usual_step(s->ctx, rates);
  if (!(step > 0 && ratio > 0 && fabs(ratio - 1) > 0.01))
    return true;
  const double wanted = ceil(4 * reach / step);
  Places places = {.count = (size_t)fmin(wanted, (double)affordable_places(s))};
  places.values = NEW(s->ctx, double, places.count);
  for (size_t k = 0; k < places.count; k++)
    places.values[k] = pow((double)(k + 1) * M_PI_4 * fabs(ratio - 1) / reach, 1 / log2(ratio));
  Minimum base = {0};
  fill_start(s->equation, 1, base.parameters);
  const Minimum found = *s->best;
  const double usual = scan(s, parameter, places, base, true);
  if (found.chi2 < NO_FIT) // the other parameters may matter, as a decay does
    scan(s, parameter, places, found, true);
  const double dof = (double)s->points.count;
  return wanted <= (double)places.count ||
         (s->best->chi2 < usual - CONVINCING && s->best->chi2 < dof + 5 * sqrt(2 * dof)) ||
         FAIL(s->ctx, "the rows allow too many values of %s to try them all; give its --start",
              s->squares->names[parameter]);
}

// The other parameters start at sizes that suit a width, or a rate, of a few points.
static void scan_place(Search *s, size_t parameter, Expression *shifted) {
  const Places all = {values_of(s, shifted, parameter, 1), s->points.count};
  const double step = usual_step(s->ctx, all);
  const size_t stride = 8 * all.count / affordable_places(s) + 1;
  Places places = {NEW(s->ctx, double, 2 * all.count)};
  for (int sign = -1; step > 0 && sign <= 1; sign += 2)
    for (size_t k = 0; k < all.count; k += stride)
      places.values[places.count++] = sign * (all.values[k] + step / 2);
  const double width = 2 * step * (double)stride,
               others[] = {width, 1 / (width * width), 8 * width};
  for (size_t k = 0; places.count && k < COUNT_OF(others); k++) {
    Minimum base = {0};
    fill_start(s->equation, others[k], base.parameters);
    scan(s, parameter, places, base, false);
  }
}

// Names the first row without a value at any of the starts, if other rows have one.
static bool refuse_undefined(const Search *s) {
  Equation *e = s->equation;
  bool *is_defined = NEW(s->ctx, bool, s->points.count), has_any = false;
  for (size_t n = 0; n < s->trials->count; n++) {
    equation_set(e, s->trials->items[n].parameters);
    for (size_t k = 0; k < s->points.count; k++)
      has_any |= is_defined[k] |= isfinite(equation_right(e, s->points.items[k].row));
  }
  size_t k = 0;
  while (k < s->points.count && is_defined[k])
    k++;
  if (!has_any || k == s->points.count)
    return FAIL(s->ctx,
                "does not converge: the formula is not finite in all rows at any start; give "
                "another --start");
  const Row *row = s->points.items[k].row;
  Text place = text_new(s->ctx);
  for (size_t column = 0; column < e->first; column++)
    if (expression_reads(e->right, column))
      text_printf(&place, "%s%s = %s", place.size ? ", " : " where ", e->table.names[column],
                  row->cells[column]);
  return FAIL(s->ctx,
              "%s: line %zu: the formula has no finite value%s, at any start; give its limit there "
              "with if(), leave the row out with xy-table --where, or give another --start",
              row->file, row->line, place.data);
}

bool search_minimum(Context *ctx, Equation *e, Points points, const Squares *squares, Minimum *best,
                    Trials *trials) {
  const size_t n = points.count;
  Search s = {ctx,
              e,
              points,
              squares,
              best,
              trials,
              gsl_vector_view_array(NEW(ctx, double, n), n),
              gsl_matrix_view_array(NEW(ctx, double, n * e->count), n, e->count)};
  *trials = (Trials){0};
  *best = (Minimum){.chi2 = INFINITY};
  try_starts(&s);
  for (size_t k = 0; !squares->is_linear && k < e->count; k++) {
    Expression *phase = expression_phase(e->right, e->first + k),
               *shifted = expression_shifted(e->right, e->first, e->first + k);
    if (isnan(e->start[k]) && phase && !scan_frequency(&s, k, phase))
      return false;
    if (isnan(e->start[k]) && shifted && !phase)
      scan_place(&s, k, shifted);
  }
  context_free(ctx, s.residuals.vector.data);
  context_free(ctx, s.design.matrix.data);
  return best->chi2 < NO_FIT || refuse_undefined(&s);
}

void trials_cover_rivals(Context *ctx, const Squares *s, const Minimum *best, Trials trials,
                         double *factors) {
  double *both = NEW(ctx, double, 2 * s->count);
  gsl_vector_view ours = gsl_vector_view_array(both, s->count),
                  its = gsl_vector_view_array(both + s->count, s->count);
  s->residuals(s->self, best->parameters, &ours.vector);
  for (const Minimum *trial = trials.items; trial < trials.items + trials.count; trial++) {
    s->residuals(s->self, trial->parameters, &its.vector);
    const double rise = pow(gsl_blas_dnrm2(&its.vector), 2) - best->chi2;
    gsl_vector_sub(&its.vector, &ours.vector);
    const bool is_same_curve = gsl_blas_dnrm2(&its.vector) < 0.01;
    for (size_t k = 0; rise < 4 && k < s->parameters; k++) {
      const double errors = fabs(trial->parameters[k] - best->parameters[k]) /
                            (minimum_error(best, k) + 1e-9 * fabs(best->parameters[k]));
      if (!(errors > 4 * factors[k]))
        continue;
      if (!is_same_curve)
        factors[k] = errors / 2;
      context_remark(ctx, "the fit is as good with %s = %.6g as with %.6g, %s", s->names[k],
                     trial->parameters[k], best->parameters[k],
                     is_same_curve ? "and its curve the same; --start chooses"
                                   : "and the error covers both");
    }
  }
  context_free(ctx, both);
}
