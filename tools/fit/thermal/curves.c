#include "fit/thermal/curves.h"

#include "fit/spline.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

enum { MOST_FUNCTIONS = 80, FEWEST_TEMPERATURES = 4, QUANTITIES = 3 };

// The measurements of one spline, and its curves from `first` up to `end`.
typedef struct {
  Measurement measured;
  Curve first, end;
} Quantity;

typedef struct {
  gsl_bspline_workspace *basis;
  SplineFit fit;
} Spline;

typedef struct {
  Context *ctx;
  const ThermalRuns *runs;
  Quantity quantity;
  double least_error, hottest, coldest;
  SplineRow *rows;
  struct RowNoise {
    const ThermalRun *run; // NULL for a value at beta = 0
    double shifts[MEASURED];
  } * noises; // by row
  size_t row_count;
} Smoother;

static double place_of(const Smoother *s, double beta) {
  return asinh(s->runs->scale * beta);
}

// The spline's value, or with `is_slope` its derivative by beta; times a factor.
static SplineRow row_at(const Smoother *s, gsl_bspline_workspace *basis, double beta, bool is_slope,
                        double factor) {
  const BasisValues b = spline_at(basis, place_of(s, beta));
  const double stretch = s->runs->scale / hypot(1, s->runs->scale * beta);
  SplineRow row = {b.count};
  for (size_t k = 0; k < b.count; k++) {
    row.places[k] = b.first + k;
    row.factors[k] = factor * (is_slope ? stretch * b.slopes[k] : b.values[k]);
  }
  return row;
}

static void add_known(Smoother *s, gsl_bspline_workspace *basis, bool is_slope, double value) {
  const double error = 1e-3 * s->least_error * (is_slope ? s->runs->scale : 1);
  s->noises[s->row_count] = (struct RowNoise){0};
  s->rows[s->row_count] = row_at(s, basis, 0, is_slope, 1 / error);
  s->rows[s->row_count++].value = value / error;
}

// The specific heat enters with what the energy does not explain of it.
static void add_run(Smoother *s, gsl_bspline_workspace *basis, const ThermalRun *run) {
  const Measurement own = s->quantity.measured;
  const double error = run->errors[own];
  if (isnan(error))
    return;
  SplineRow *row = &s->rows[s->row_count];
  struct RowNoise *noise = &s->noises[s->row_count++];
  *row = row_at(s, basis, run->beta, false, 1 / error);
  row->value = run->values[own] / error;
  noise->run = run;
  for (size_t k = 0; k < MEASURED; k++)
    noise->shifts[k] = run->shifts[own][k] / error;
  const double rest = run->shifts[OF_HEAT][OF_HEAT], common = run->shifts[OF_HEAT][OF_ENERGY];
  if (own != OF_ENERGY || !(rest > 0))
    return;
  row[1] = row_at(s, basis, run->beta, true, -run->beta * run->beta / rest);
  for (size_t k = 0; k < row->count; k++)
    row[1].factors[k] -= common / rest * row->factors[k];
  row[1].value = (run->values[OF_HEAT] - common * row->value) / rest;
  s->noises[s->row_count++] = (struct RowNoise){run, {[OF_HEAT] = 1}};
}

// chi3 and m3 are 0 at beta = 0.
static void make_rows(Smoother *s, gsl_bspline_workspace *basis) {
  const ThermalRuns *runs = s->runs;
  const bool is_energy = s->quantity.measured == OF_ENERGY;
  s->row_count = 0;
  if (runs->has_hot_limit)
    add_known(s, basis, false, is_energy ? runs->hot_limit.energy : 0);
  if (runs->has_hot_limit && is_energy)
    add_known(s, basis, true, -runs->hot_limit.variance);
  for (const ThermalRun *run = runs->items; run < runs->items + runs->count; run++)
    add_run(s, basis, run);
}

// Adds the integral over beta between two places of one piece, by Gauss's rule with three points.
static void add_integral(const Smoother *s, gsl_bspline_workspace *basis, double from, double to,
                         double *weights) {
  enum { PARTS = 2 };
  const double half = (to - from) / (2 * PARTS);
  for (int node = 0; node < 3 * PARTS; node++) {
    const int part = node / 3, side = node % 3 - 1;
    const double place = from + half * (2 * part + 1 + side * sqrt(0.6));
    const BasisValues b = spline_at(basis, place);
    for (size_t k = 0; k < b.count; k++)
      weights[b.first + k] +=
          half * (side ? 5 : 8) / 9 * cosh(place) / s->runs->scale * b.values[k];
  }
}

static void add_row(SplineRow row, double *weights) {
  for (size_t k = 0; k < row.count; k++)
    weights[row.places[k]] += row.factors[k];
}

// A curve's value is the returned constant, plus the coefficients times these weights.
static double find_weights(const Smoother *s, const Spline *spline, Curve curve, double beta,
                           double *weights) {
  gsl_bspline_workspace *basis = spline->basis;
  memset(weights, 0, spline->fit.count * sizeof *weights);
  if (curve != ENTROPY && curve != FREE_ENERGY) {
    add_row(row_at(s, basis, beta, curve == HEAT, curve == HEAT ? -beta * beta : 1), weights);
    return 0;
  }
  const double end = place_of(s, beta);
  for (size_t k = 0; k + 1 < gsl_bspline_nbreak(basis) && gsl_bspline_breakpoint(k, basis) < end;
       k++)
    add_integral(s, basis, gsl_bspline_breakpoint(k, basis),
                 fmin(end, gsl_bspline_breakpoint(k + 1, basis)), weights);
  const double factor = curve == ENTROPY ? -1 : 1 / beta;
  cblas_dscal((int)spline->fit.count, factor, weights, 1);
  if (curve == ENTROPY)
    add_row(row_at(s, basis, beta, false, beta), weights);
  return -factor * s->runs->hot_limit.entropy;
}

static bool has_value(const Smoother *s, Curve curve, double beta) {
  return beta <= s->coldest * (1 + 1e-9) &&
         (s->runs->has_hot_limit ||
          (beta >= s->hottest * (1 - 1e-9) && curve != ENTROPY && curve != FREE_ENERGY));
}

// Adds the spline's share of the values and of their noise, and leaves its own values in that
// column.
static void add_spline(Smoother *s, const Spline *spline, double share, size_t column,
                       Curves *out) {
  double *weights = NEW(s->ctx, double, spline->fit.count);
  make_rows(s, spline->basis);
  for (size_t k = 0; k < out->count * CURVES; k++) {
    const Curve curve = (Curve)(k % CURVES);
    const double beta = out->betas[k / CURVES];
    if (curve < s->quantity.first || curve >= s->quantity.end || !has_value(s, curve, beta))
      continue;
    double *shifts = gsl_matrix_ptr(&out->shifts.matrix, k, 0);
    shifts[column] = find_weights(s, spline, curve, beta, weights);
    shifts[column] += cblas_ddot((int)spline->fit.count, weights, 1, spline->fit.coefficients, 1);
    out->values[k] = (isnan(out->values[k]) ? 0 : out->values[k]) + share * shifts[column];
    spline_solve(&spline->fit, weights);
    for (size_t row = 0; row < s->row_count; row++) {
      const struct RowNoise *noise = &s->noises[row];
      const double gain = share * spline_row_times(&s->rows[row], weights);
      for (size_t source = 0; noise->run && source < MEASURED; source++)
        shifts[noise->run->first_source + source] += gain * noise->shifts[source];
    }
  }
}

static Abscissas find_places(Smoother *s) {
  const ThermalRuns *runs = s->runs;
  double *places = NEW(s->ctx, double, runs->count + 1);
  size_t count = runs->has_hot_limit;
  s->least_error = s->hottest = INFINITY;
  for (const ThermalRun *run = runs->items; run < runs->items + runs->count; run++) {
    if (isnan(run->errors[s->quantity.measured]))
      continue;
    places[count++] = place_of(s, s->coldest = run->beta);
    s->hottest = fmin(s->hottest, run->beta);
    s->least_error = fmin(s->least_error, run->errors[s->quantity.measured]);
  }
  return abscissas_of(places, count);
}

// Returns their number. More knots are tried as long as some of the last few have helped.
static size_t fit_splines(Smoother *s, Abscissas places, Spline splines[MOST_SPLINES],
                          size_t *best) {
  enum { PATIENCE = 8 };
  size_t count = 0;
  for (size_t size = CUBIC;
       size <= MOST_FUNCTIONS && count < MOST_SPLINES && count <= *best + PATIENCE;
       size = spline_next_size(size)) {
    Spline *spline = &splines[count];
    make_rows(s, spline->basis = spline_basis(s->ctx, places, size));
    if (size > size_min(s->row_count, 3 * places.count / 2))
      break;
    if (!spline_fit(s->ctx, s->rows, s->row_count, size, &spline->fit))
      continue;
    *best =
        spline_information(&spline->fit) < spline_information(&splines[*best].fit) ? count : *best;
    count++;
  }
  return count;
}

// Where even the best spline is poor, the noise is widened by the root of chi2/dof.
static void smooth(Smoother *s, size_t first_column, Curves *out) {
  static const double NEGLIGIBLE = 1e-3;
  const Abscissas places = find_places(s);
  Spline splines[MOST_SPLINES];
  size_t best = 0;
  const size_t count =
      places.count >= FEWEST_TEMPERATURES ? fit_splines(s, places, splines, &best) : 0;
  double shares[MOST_SPLINES], total = 0;
  for (size_t k = 0; k < count; k++) {
    shares[k] =
        exp((spline_information(&splines[best].fit) - spline_information(&splines[k].fit)) / 2);
    total += shares[k] = shares[k] < NEGLIGIBLE ? 0 : shares[k];
  }
  for (size_t k = 0; k < count; k++)
    if (shares[k] > 0)
      add_spline(s, &splines[k], shares[k] / total, first_column + k, out);
  for (Curve curve = s->quantity.first; count && curve < s->quantity.end; curve++) {
    const double dof = out->dof[curve] = (double)(s->row_count - splines[best].fit.count),
                 chi2 = out->chi2[curve] = splines[best].fit.chi2;
    for (size_t k = curve; k < out->count * CURVES; k += CURVES) {
      double *shifts = gsl_matrix_ptr(&out->shifts.matrix, k, 0);
      cblas_dscal((int)s->runs->source_count, dof > 0 && chi2 > dof ? sqrt(chi2 / dof) : 1, shifts,
                  1);
      for (size_t n = 0; n < count && !isnan(out->values[k]); n++)
        shifts[first_column + n] =
            sqrt(shares[n] / total) * (shifts[first_column + n] - out->values[k]);
    }
  }
}

Curves curves_fit(Context *ctx, const ThermalRuns *runs, const double *betas, size_t count) {
  static const Quantity FITTED[QUANTITIES] = {
      {OF_ENERGY, ENERGY, CHI3}, {OF_CHI3, CHI3, M3}, {OF_M3, M3, CURVES}};
  const size_t numbers = count * CURVES,
               width = runs->source_count + (size_t)QUANTITIES * MOST_SPLINES,
               rows = 2 * runs->count + 2;
  Curves out = {betas, count, NEW(ctx, double, numbers),
                gsl_matrix_view_array(NEW(ctx, double, numbers *width), numbers, width)};
  for (size_t k = 0; k < numbers; k++)
    out.values[k] = k % CURVES == M3 && runs->is_symmetric ? 0 : NAN;
  for (size_t k = 0; k < (size_t)QUANTITIES - runs->is_symmetric; k++)
    smooth(&(Smoother){ctx, runs, FITTED[k], .rows = NEW(ctx, SplineRow, rows),
                       NEW(ctx, struct RowNoise, rows)},
           runs->source_count + k * MOST_SPLINES, &out);
  return out;
}
