#include "fit/series.h"

#include <gsl/gsl_poly.h>
#include <math.h>

static size_t count_sizes(Points points) {
  size_t count = 0;
  for (; points.count; count++)
    points = points_from_size(points, nextafter(points.items->size, INFINITY));
  return count;
}

static bool add_candidate(const Dataset *data, Formula formula, size_t terms, Points points,
                          Series *out) {
  formula.count = terms;
  RESIZE(data->ctx, out->candidates, out->count + 1);
  out->candidates[out->count].weight = 0;
  return least_squares(data, &formula, points, &out->candidates[out->count++].fit);
}

// The information criterion, in which 2 (parameters + points left out) = constant - 2 dof.
static double information(const Fit *fit) {
  return fit->chi2 - 2 * (double)fit->dof;
}

static void weigh(Series *series) {
  Candidate *const first = series->candidates, *const end = first + series->count;
  for (const Candidate *c = first; c < end; c++)
    series->best = information(&c->fit) < information(series->best) ? &c->fit : series->best;
  double total = 0;
  for (Candidate *c = first; c < end; c++)
    total += c->weight = exp((information(series->best) - information(&c->fit)) / 2);
  for (Candidate *c = first; c < end; c++)
    c->weight /= total;
}

// The candidates' weighted mean, with their spread.
static Uncertain coefficient(const Dataset *data, const Series *series, size_t term) {
  const Candidate *const first = series->candidates, *const end = first + series->count;
  Uncertain mean = {0};
  for (const Candidate *c = first; c < end; c++)
    uncertain_add(data->ctx, &mean, c->weight, c->fit.parameters[term]);
  for (const Candidate *c = first; c < end; c++)
    mean.systematic =
        hypot(mean.systematic, sqrt(c->weight) * (c->fit.parameters[term].value - mean.value));
  return mean;
}

double series_sum(const double *coefficients, double x) {
  return gsl_poly_eval(coefficients, MAX_TERMS + MAX_NEXT_TERMS, x);
}

double series_in_epsilon(const Point *point, const double *constants, const double *coefficients) {
  return series_sum(coefficients, eft_scaling(point->geometry, constants).epsilon);
}

// Copies of the points, whose errors include the terms from `first` on.
static Points with_next_terms(const Dataset *data, const Formula *formula, Points points,
                              size_t first, const double *sizes) {
  Points out = {0};
  for (size_t k = 0; k < points.count; k++) {
    Point point = points.items[k];
    double shifts[MAX_NEXT_TERMS];
    for (size_t term = 0; term < MAX_NEXT_TERMS; term++) {
      double next[MAX_PARAMETERS] = {0};
      const double without = formula->predict(&point, data->constants, next);
      next[first + term] = sizes[term];
      shifts[term] = formula->predict(&point, data->constants, next) - without;
    }
    point_omit(data, &point, shifts, MAX_NEXT_TERMS);
    points_push(data->ctx, &out, point);
  }
  return out;
}

bool series_fit(const Dataset *data, const Formula *formula, Family family, Points points,
                SeriesOptions options, Series *out) {
  *out = (Series){0};
  points = points_from_size(points, options.min_size);
  const size_t fewest = options.terms ? options.terms : family.fewest_terms;
  const Points first = with_next_terms(data, formula, points, fewest, options.next_terms);
  if (!add_candidate(data, *formula, fewest, first, out))
    return false;
  const size_t sizes = count_sizes(points);
  for (size_t terms = fewest; !options.terms && terms <= formula->count; terms++)
    for (Points kept = points; count_sizes(kept) >= terms + (sizes + 1) / 2;
         kept = points_from_size(kept, nextafter(kept.items->size, INFINITY)))
      if ((terms > fewest || kept.count < points.count) &&
          !add_candidate(data, *formula, terms, kept, out))
        return false;
  out->best = &out->candidates->fit;
  if (family.combination == AVERAGE_FITS)
    weigh(out);
  else
    out->candidates->weight = 1;
  for (size_t term = 0; term < fewest; term++) {
    out->shared[term] = coefficient(data, out, term);
    out->coefficients[term] = dataset_omitted_as_systematic(data, out->shared[term]);
  }
  return true;
}
