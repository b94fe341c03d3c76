#include "fit/gap/spectrum.h"

#include <gsl/gsl_blas.h>
#include <math.h>
#include <string.h>

// The one with the least chi2 plus its price has passed a test. If the excited states are far, the
// fit takes the next, for what the test cannot see. If they are near, the bounds see to that.
static const double RATIOS[] = {3, 2, 1.5, 1.25, 1.12, 1.06, 1.03};
static const double PRICES[] = {0, 1.5, 5, 7, 8.5, 10};
enum { CLOSE_RATIO = 2 };             // the index from which they are near
static const double GRID_STEP = 1.03; // between the excited states' energies
static const double EXCLUDED = 12;    // a rise of chi2
enum { MAX_STATES = 700, BISECTIONS = 26 };
// These levels, in units of the gap, stand for the other end of a one-sided decay.
static const double FROM_OTHER_END[] = {1, 1.4, 2.5};

typedef struct {
  const Decay *decay;
  double data[MAX_EQUATIONS]; // whitened, as the columns
  size_t count;               // of the grid's states, which go down in energy
  double energies[MAX_STATES];
  double *grid, *columns; // the second is scratch space
  double norm;            // of the last trial gap's column
} Fitter;

static void whiten(const Decay *d, double *values) {
  gsl_vector_view vector = gsl_vector_view_array(values, d->count);
  for (size_t k = 0; k < d->count; k++)
    values[k] /= d->errors[k];
  if (d->factor)
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, d->factor, &vector.vector);
}

// Returns the column's length before that became 1.
static double normalize(const Decay *d, double *column) {
  whiten(d, column);
  const double norm = cblas_dnrm2((int)d->count, column, 1);
  cblas_dscal((int)d->count, 1 / norm, column, 1);
  return norm;
}

// Times count from the first, so that no column vanishes.
static double put_state(const Decay *d, double energy, double *column) {
  for (size_t k = 0; k < d->count; k++)
    column[k] = exp(-energy * (d->times[k] - d->times[0])) +
                (d->is_one_sided ? 0 : exp(-energy * (d->beta - d->times[k] - d->times[0])));
  return normalize(d, column);
}

// Returns their number. They count only where the other end's tail is more than rounding.
static size_t put_other_end(const Decay *d, double gap, double *columns) {
  const double last = d->times[d->count - 1];
  if (!d->is_one_sided || gap * (d->beta - 2 * last) > 6)
    return 0;
  for (size_t n = 0; n < COUNT_OF(FROM_OTHER_END); n++, columns += d->count) {
    for (size_t k = 0; k < d->count; k++)
      columns[k] = exp(-FROM_OTHER_END[n] * gap * (last - d->times[k]));
    normalize(d, columns);
  }
  return COUNT_OF(FROM_OTHER_END);
}

// Column 0 is the trial gap's.
static Mixture fit_with(Fitter *f, double gap, double ratio) {
  const size_t n = f->decay->count;
  size_t above = 0;
  while (above < f->count && f->energies[above] > ratio * gap)
    above++;
  f->norm = put_state(f->decay, gap, f->columns);
  put_state(f->decay, ratio * gap, f->columns + n);
  memcpy(f->columns + 2 * n, f->grid, above * n * sizeof *f->grid);
  const size_t others = put_other_end(f->decay, gap, f->columns + (above + 2) * n);
  return nonnegative_fit(f->columns, above + 2 + others, f->data, n);
}

static double chi2_at(Fitter *f, double gap, double ratio) {
  return fit_with(f, gap, ratio).chi2 / f->decay->chi2_unit;
}

// Where chi2 passes the level, between a gap at which it is under it and one at which it is over.
static double find_level(Fitter *f, double ratio, double level, double inside, double outside) {
  for (size_t k = 0; k < BISECTIONS; k++) {
    const double middle = sqrt(inside * outside);
    *(chi2_at(f, middle, ratio) < level ? &inside : &outside) = middle;
  }
  return inside;
}

typedef struct {
  double gap, chi2;
} Trial;

// Further down, the excited states alone would fit anything. So this is the first minimum below the
// highest gap that is allowed: by steps that double, and then by golden sections.
static Trial first_minimum(Fitter *f, double highest, double ratio) {
  static const double GOLDEN = 0.381966;
  const double lowest = highest / sqrt(ratio);
  Trial best = {highest, chi2_at(f, highest, ratio)};
  double high = highest * (1 + 1e-5), low = highest;
  for (int doublings = 0; low > lowest; doublings++) {
    low = fmax(lowest, highest * (1 - ldexp(1e-5, doublings)));
    const double chi2 = chi2_at(f, low, ratio);
    if (chi2 > best.chi2 + 1e-6)
      break;
    high = best.gap;
    best = (Trial){low, chi2};
  }
  while (high - low > 1e-8 * highest) {
    const bool is_below = best.gap - low > high - best.gap;
    const double gap = best.gap + GOLDEN * ((is_below ? low : high) - best.gap),
                 chi2 = chi2_at(f, gap, ratio);
    if (chi2 < best.chi2) {
      *(is_below ? &high : &low) = best.gap;
      best = (Trial){gap, chi2};
    } else
      *(is_below ? &low : &high) = gap;
  }
  return best;
}

// Where chi2 has risen so much, towards `limit`; or NaN if it never does.
static double reach(Fitter *f, Trial best, double ratio, double rise, double limit) {
  enum { STEPS = 16 };
  double inside = best.gap;
  for (int step = 0; step <= STEPS; step++) {
    const double outside = best.gap * pow(limit / best.gap, pow((double)step / STEPS, 3));
    if (chi2_at(f, outside, ratio) > best.chi2 + rise)
      return find_level(f, ratio, best.chi2 + rise, inside, outside);
    inside = outside;
  }
  return NAN;
}

// The weight of the lowest level, with its error at a fixed gap.
static Bounded weight_at(Fitter *f, double gap, double ratio) {
  const Mixture m = fit_with(f, gap, ratio);
  const double unit = exp(gap * f->decay->times[0]) / f->norm;
  for (size_t k = 0; k < m.count; k++)
    if (!m.columns[k])
      return (Bounded){unit * m.amplitudes[k], unit * m.errors[k] * sqrt(f->decay->chi2_unit)};
  return (Bounded){0};
}

// Excited states can only lower the gap. So its error upwards is the statistical one.
static Bounded between(double value, double below, double above, double more) {
  const double error = fmax(fabs(below), fabs(above));
  return (Bounded){value, hypot(error, more), sqrt(error * error - above * above)};
}

// The least chi2 of any mixture beside one level of that energy and weight.
static double chi2_with_level(Fitter *f, double gap, double energy, double weight) {
  const Decay *d = f->decay;
  double rest[MAX_EQUATIONS];
  const double amplitude = weight * put_state(d, energy, rest) * exp(-energy * d->times[0]);
  for (size_t k = 0; k < d->count; k++)
    rest[k] = f->data[k] - amplitude * rest[k];
  memcpy(f->columns, f->grid, f->count * d->count * sizeof *f->grid);
  put_state(d, gap, f->columns + f->count * d->count);
  const size_t others = put_other_end(d, gap, f->columns + (f->count + 1) * d->count);
  return nonnegative_fit(f->columns, f->count + 1 + others, rest, d->count).chi2 / d->chi2_unit;
}

// Under this energy, a level of that weight raises chi2 by more than 4.
static double lowest_level(Fitter *f, double gap, double weight) {
  const double level = chi2_with_level(f, gap, gap, 0) + 4;
  double allowed = gap, excluded = 0;
  for (size_t k = 0; k < BISECTIONS / 2; k++) {
    const double middle = (allowed + excluded) / 2;
    *(chi2_with_level(f, gap, middle, weight) < level ? &allowed : &excluded) = middle;
  }
  return excluded;
}

// The gap's error on one side, from the rise of chi2 at one error and at two. It is NaN if chi2
// does not rise so far.
static double error_towards(Fitter *f, Trial best, double ratio, double limit) {
  const double two = reach(f, best, ratio, 4, limit);
  return isnan(two)
             ? NAN
             : fmax(fabs(reach(f, best, ratio, 1, limit) - best.gap), fabs(two - best.gap) / 2);
}

static void find_errors(Fitter *f, Trial best, Spectrum *out) {
  const double ratio = out->ratio, gap = best.gap;
  const Bounded weight = weight_at(f, gap, ratio);
  out->under_tenth = lowest_level(f, gap, weight.value / 10);
  out->under_quarter = lowest_level(f, gap, weight.value / 4);
  // A state that fades away as its gap falls may cost chi2 nothing, and then that bound serves.
  const double below =
                   fmin(error_towards(f, best, ratio, gap / ratio), (gap - out->under_quarter) / 2),
               above = fmin(gap, error_towards(f, best, ratio, 4 * gap));
  out->gap = between(gap, below, above, 0);
  out->weight = between(weight.value, weight_at(f, gap - below, ratio).value - weight.value,
                        weight_at(f, gap + above, ratio).value - weight.value, weight.error);
}

// To first order, with the levels that are in the mixture. `own` is the column of the gap's weight,
// or of its change with the gap; the number follows what the others leave of that.
static void find_slopes(const Fitter *f, const Mixture *m, const double *own, const double *other,
                        Bounded *out) {
  const Decay *d = f->decay;
  double basis[MAX_ACTIVE + 2][MAX_EQUATIONS];
  size_t count = 0;
  for (size_t k = 0; k < m->count; k++)
    if (m->columns[k])
      memcpy(basis[count++], f->columns + m->columns[k] * d->count, d->count * sizeof **basis);
  memcpy(basis[count++], other, d->count * sizeof **basis);
  memcpy(basis[count], own, d->count * sizeof **basis);
  const int n = (int)d->count;
  for (size_t k = 0; k < count; k++) {
    const double square = cblas_ddot(n, basis[k], 1, basis[k], 1);
    for (size_t later = k + 1; square > 1e-24 && later <= count; later++)
      cblas_daxpy(n, -cblas_ddot(n, basis[k], 1, basis[later], 1) / square, basis[k], 1,
                  basis[later], 1);
  }
  gsl_vector_view left = gsl_vector_view_array(basis[count], d->count);
  if (d->factor)
    gsl_blas_dtrsv(CblasLower, CblasTrans, CblasNonUnit, d->factor, &left.vector);
  for (size_t k = 0; k < d->count; k++)
    out->slopes[k] = basis[count][k] / d->errors[k];
}

static void describe_fit(Fitter *f, Trial best, Spectrum *out) {
  const Decay *d = f->decay;
  Mixture m = fit_with(f, best.gap, out->ratio);
  double change[MAX_EQUATIONS];
  const double higher = best.gap * (1 + 1e-4), scale = put_state(d, higher, change) / f->norm *
                                                       exp((best.gap - higher) * d->times[0]);
  for (size_t k = 0; k < d->count; k++)
    change[k] = 1e4 * (scale * change[k] - f->columns[k]);
  find_slopes(f, &m, change, f->columns, &out->gap);
  find_slopes(f, &m, f->columns, change, &out->weight);
  gsl_vector_view residuals = gsl_vector_view_array(m.residuals, d->count);
  if (d->factor)
    gsl_blas_dtrmv(CblasLower, CblasNoTrans, CblasNonUnit, d->factor, &residuals.vector);
  for (size_t k = 0; k < d->count; k++)
    out->fitted[k] = d->values[k] - d->errors[k] * m.residuals[k];
  out->chi2 = m.chi2;
  out->parameters = m.count + 1;
}

// From a decay that no step resolves, down to one that the whole range does not.
static void lay_grid(Context *ctx, Fitter *f) {
  const Decay *d = f->decay;
  const double lowest = 0.01 / (d->times[d->count - 1] - d->times[0]);
  double energy = 30 / (d->times[1] - d->times[0]);
  f->grid = NEW(ctx, double, MAX_STATES * d->count);
  f->columns = NEW(ctx, double, (MAX_STATES + 2 + COUNT_OF(FROM_OTHER_END)) * d->count);
  while (f->count < MAX_STATES && energy > lowest) {
    put_state(d, energy, f->grid + f->count * d->count);
    f->energies[f->count++] = energy;
    energy /= GRID_STEP;
  }
}

Spectrum spectrum_fit(Context *ctx, const Decay *decay) {
  Fitter f = {decay};
  memcpy(f.data, decay->values, sizeof f.data);
  whiten(decay, f.data);
  lay_grid(ctx, &f);
  const double lowest = f.energies[f.count - 1];
  const double least = chi2_at(&f, lowest, 1);
  const double highest = find_level(&f, 1, least + EXCLUDED, lowest, *f.energies);
  Trial trials[COUNT_OF(RATIOS)];
  size_t passed = 0;
  for (size_t k = 0; k < COUNT_OF(RATIOS); k++) {
    trials[k] = first_minimum(&f, highest, RATIOS[k]);
    if (k < COUNT_OF(PRICES) && trials[k].chi2 + PRICES[k] < trials[passed].chi2 + PRICES[passed])
      passed = k;
  }
  const size_t taken = passed + (passed < CLOSE_RATIO);
  Spectrum out = {.ratio = RATIOS[taken], .has_neighbours = passed >= CLOSE_RATIO};
  find_errors(&f, trials[taken], &out);
  describe_fit(&f, trials[taken], &out);
  context_free(ctx, f.grid);
  context_free(ctx, f.columns);
  return out;
}
