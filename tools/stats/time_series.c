#include "stats/time_series.h"

#include "base/text.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { FINE_BINS = 1 << 14 };

static const double FEW_EVENTS = 50;
// An event is rare in under this share of the sweeps. The square of a Gaussian has one "event" in
// 8, and is not rare.
static const double RARE = 1.0 / 25;

TimeSeries time_series_new(Context *ctx, size_t terms, uint64_t blocks) {
  return (TimeSeries){bins_new(ctx, terms, blocks, FINE_BINS)};
}

// Welford's method.
void time_series_add(TimeSeries *s, const double *terms) {
  double *sums = bins_next_whole(&s->bins);
  const double share = 1 / (double)s->bins.total;
  for (size_t i = 0; i < s->bins.width; i++) {
    const double step = terms[i] - s->means[i];
    sums[i] += terms[i];
    s->means[i] += step * share;
    for (size_t j = 0; j <= i; j++)
      s->products[i][j] += step * (terms[j] - s->means[j]);
  }
}

static double linear_part(const Linearized *f, const double *terms, size_t count) {
  double sum = 0;
  for (size_t k = 0; k < count; k++)
    sum += f->slopes[k] * terms[k];
  return sum;
}

double time_series_variance(const TimeSeries *s, const Linearized *f) {
  double sum = 0;
  for (size_t i = 0; i < s->bins.width; i++)
    for (size_t j = 0; j <= i; j++)
      sum += (i == j ? 1 : 2) * f->slopes[i] * f->slopes[j] * s->products[i][j];
  return sum / (double)s->bins.total;
}

// A sum of k like events has the skewness 1/sqrt(k). An event may last several bins.
static double count_events(const Bins *bins, double tau) {
  const size_t count = bins->total / bins->per_bin; // whole bins only
  const double skewness = gsl_stats_skew(bins->sums, 1, count);
  const double outliers = (double)count / (skewness * skewness);
  return outliers < RARE * (double)bins->total ? outliers / fmax(1, 2 * tau / (double)bins->per_bin)
                                               : INFINITY;
}

Average time_series_average(Context *ctx, const TimeSeries *series, const Jackknife *jackknife,
                            const char *name, Linearized f) {
  const size_t width = series->bins.width;
  double *samples = NEW(ctx, double, jackknife->blocks + 1);
  const double offset = f.value - linear_part(&f, jackknife->means, width);
  for (size_t sample = 0; sample <= jackknife->blocks; sample++)
    samples[sample] = offset + linear_part(&f, jackknife->means + sample * width, width);
  Average out = {name, estimate_from_jackknife(samples, jackknife->blocks), NAN, INFINITY};
  const double variance = time_series_variance(series, &f);
  if (!(variance > 0)) {
    out.estimate.error = NAN;
    return out;
  }
  Bins own = series->bins;
  own.width = 1;
  own.sums = NEW(ctx, double, own.used);
  for (size_t bin = 0; bin < own.used; bin++)
    own.sums[bin] = linear_part(&f, series->bins.sums + bin * width, width);
  out.tau = bins_autocorrelation(&own, 0, variance);
  out.events = count_events(&own, out.tau);
  context_free(ctx, own.sums);
  const double widening = blocks_widening(&series->bins, jackknife->blocks, out.tau);
  out.is_too_short = isinf(widening);
  out.estimate = estimate_widened(ctx, out.estimate, widening * rare_events_factor(out.events));
  return out;
}

void averages_widen(Context *ctx, double factor, Average *averages, size_t count) {
  for (Average *a = averages; a < averages + count; a++)
    a->estimate = estimate_widened(ctx, a->estimate, factor);
}

void averages_check(Context *ctx, const TimeSeries *series, const Average *averages, size_t count) {
  Text unseen = text_new(ctx), rare = text_new(ctx), slow = text_new(ctx);
  for (const Average *a = averages; a < averages + count; a++) {
    Text *list = isnan(a->estimate.value)   ? NULL
                 : a->is_too_short          ? &slow
                 : isnan(a->estimate.error) ? &unseen
                 : a->events < FEW_EVENTS   ? &rare
                                            : NULL;
    if (list)
      text_printf(list, "%s%s", list->size ? ", " : "", a->name);
  }
  const char *unit = series->bins.sample ? "samples" : "sweeps";
  if (unseen.size)
    context_remark(ctx,
                   "%s: one value in all %.0f %s, and so the error NaN; what changes it is too "
                   "rare to have occurred",
                   unseen.data, (double)series->bins.total, unit);
  if (rare.size)
    context_remark(ctx, "%s: the error rests on a few rare %s, and is widened for that", rare.data,
                   unit);
  if (slow.size)
    blocks_warn_too_short(ctx, &series->bins, slow.data);
}

double time_series_tau(const TimeSeries *series, size_t term) {
  return series->bins.total
             ? bins_autocorrelation(&series->bins, term,
                                    series->products[term][term] / (double)series->bins.total)
             : 0;
}
