#include "fit/series.h"

#include <math.h>

static Points from_size(Points points, double size) {
  while (points.count && points.items->size < size)
    points = (Points){points.items + 1, points.count - 1};
  return points;
}

static size_t count_sizes(Points points) {
  size_t count = 0;
  for (; points.count; count++)
    points = from_size(points, nextafter(points.items->size, INFINITY));
  return count;
}

static bool add_candidate(const Dataset *data, Formula formula, size_t terms, Points points,
                          Series *out) {
  formula.count = terms;
  RESIZE(data->ctx, out->candidates, out->count + 1);
  out->candidates[out->count].weight = 0;
  return least_squares(data, &formula, points, &out->candidates[out->count++].fit);
}

// With 2 (parameters + points left out) = constant - 2 dof.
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

static Measured average(const Dataset *data, const Series *series, size_t term) {
  const Candidate *const first = series->candidates, *const end = first + series->count;
  Measured mean = measured_new(data->ctx, data->sources, 0);
  for (const Candidate *c = first; c < end; c++)
    measured_add(&mean, c->weight, c->fit.parameters[term]);
  for (const Candidate *c = first; c < end; c++)
    mean.systematic =
        hypot(mean.systematic, sqrt(c->weight) * (c->fit.parameters[term].value - mean.value));
  return mean;
}

static Measured check_first(const Dataset *data, const Series *series, size_t term) {
  Measured first = series->best->parameters[term];
  double excess = 0;
  for (const Candidate *c = series->candidates + 1; c < series->candidates + series->count; c++) {
    Measured difference = measured_new(data->ctx, data->sources, 0);
    measured_add(&difference, 1, c->fit.parameters[term]);
    measured_add(&difference, -1, first);
    excess = fmax(excess, pow(difference.value, 2) - pow(2 * measured_error(difference), 2));
  }
  first.systematic = sqrt(excess);
  return first;
}

bool series_fit(const Dataset *data, const Formula *formula, Family family, Points points,
                SeriesOptions options, Series *out) {
  *out = (Series){0};
  points = from_size(points, options.min_size);
  const size_t fewest = options.terms ? options.terms : family.fewest_terms;
  if (!add_candidate(data, *formula, fewest, points, out))
    return false;
  const size_t sizes = count_sizes(points);
  for (size_t terms = fewest; !options.terms && terms <= formula->count; terms++)
    for (Points kept = points; count_sizes(kept) >= terms + (sizes + 1) / 2;
         kept = from_size(kept, nextafter(kept.items->size, INFINITY)))
      if ((terms > fewest || kept.count < points.count) &&
          !add_candidate(data, *formula, terms, kept, out))
        return false;
  const bool averaged = family.combination == AVERAGE_FITS;
  out->best = &out->candidates->fit;
  if (averaged)
    weigh(out);
  else
    out->candidates->weight = 1;
  for (size_t term = 0; term < fewest; term++)
    out->coefficients[term] = (averaged ? average : check_first)(data, out, term);
  return true;
}
