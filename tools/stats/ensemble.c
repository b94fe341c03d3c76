#include "stats/ensemble.h"

#include <math.h>
#include <string.h>

enum { QUARTERS = 4 };

typedef struct {
  double of[MAX_TERMS_OF_SERIES];
} Means;

Ensemble ensemble_new(Context *ctx, size_t terms, uint64_t blocks) {
  return (Ensemble){time_series_new(ctx, terms, blocks),
                    time_series_new(ctx, terms, blocks),
                    {bins_new_few(ctx, terms, 0)}};
}

static Means mean_of_bins(const Ensemble *e, size_t first, size_t last) {
  Means means = {0};
  bins_average(&e->sweeps.bins, first, last, means.of);
  return means;
}

static Means within(const Ensemble *e, Means means) {
  if (e->within.apply)
    e->within.apply(e->within.self, means.of);
  return means;
}

// The square of a chain's mean is too large by its variance. The product of an early and a late
// mean is not, and that is 2 f(their middle) - (f(early) + f(late))/2. The quarter between them is
// left out, so that they are independent.
static Means mean_of_sample(Ensemble *e) {
  const size_t used = e->sweeps.bins.used, part = size_max(1, 3 * used / 8);
  if (!e->within.apply)
    return mean_of_bins(e, 0, used);
  const Means early = mean_of_bins(e, 0, part), late = mean_of_bins(e, used - part, used);
  spread_add(&e->change, pow(*early.of - *late.of, 2));
  Means middle;
  for (size_t k = 0; k < MAX_TERMS_OF_SERIES; k++)
    middle.of[k] = used > 1 ? (early.of[k] + late.of[k]) / 2 : NAN;
  const Means of_early = within(e, early), of_late = within(e, late);
  middle = within(e, middle);
  for (size_t k = 0; k < MAX_TERMS_OF_SERIES; k++)
    middle.of[k] = 2 * middle.of[k] - (of_early.of[k] + of_late.of[k]) / 2;
  return middle;
}

static void add_quarters(Ensemble *e) {
  const size_t used = e->sweeps.bins.used;
  Means quarters[QUARTERS];
  for (size_t q = 0; q < QUARTERS; q++)
    quarters[q] = within(e, mean_of_bins(e, q * used / QUARTERS, (q + 1) * used / QUARTERS));
  for (size_t k = 0; k < MAX_TERMS_OF_SERIES; k++) {
    double mean = 0;
    for (size_t q = 0; q < QUARTERS; q++)
      mean += quarters[q].of[k] / QUARTERS;
    for (size_t q = 0; q < QUARTERS; q++)
      quarters[q].of[k] -= mean;
    e->first_quarters[k] += quarters->of[k];
  }
  for (size_t q = 0; q < QUARTERS; q++)
    time_series_add(&e->quarters, quarters[q].of);
}

void ensemble_end_sample(Context *ctx, Ensemble *e) {
  Bins *bins = &e->sweeps.bins;
  if (!ensemble_has_samples(e))
    bins_end_sample(ctx, &e->samples.bins);
  if (!bins->total)
    return;
  const double variance = e->sweeps.products[0][0] / (double)bins->total;
  time_series_add(&e->samples, mean_of_sample(e).of);
  if (bins->used >= QUARTERS)
    add_quarters(e);
  if (variance > 0)
    spread_add(&e->tau, bins_autocorrelation(bins, 0, variance));
  spread_add(&e->length, (double)bins->total);
  spread_add(&e->variance, variance);
  bins_clear(bins);
  e->sweeps = (TimeSeries){*bins};
}

static const TimeSeries *series_of(const Ensemble *e) {
  return ensemble_has_samples(e) ? &e->samples : &e->sweeps;
}

bool ensemble_jackknife(Context *ctx, Ensemble *e, uint64_t blocks, Jackknife *out) {
  if (ensemble_has_samples(e))
    ensemble_end_sample(ctx, e);
  return bins_jackknife(ctx, &series_of(e)->bins, blocks, out);
}

// For an exponential decay: the share of the variance that a mean over so many autocorrelation
// times keeps.
static double share_of_mean(double times) {
  return 2 * (times + expm1(-times)) / (times * times);
}

// Likewise, that which the early and the late part of mean_of_sample still have in common.
static double share_in_common(double times) {
  const double part = 3 * times / 8;
  return exp(-times / 4) * pow(-expm1(-part) / part, 2);
}

// How many autocorrelation times a chain is long. A short one hides that, but all of them show it
// by how far their early and late means are apart.
static double times_in_a_chain(const Ensemble *e) {
  const double found = e->change.mean / (2 * e->variance.mean);
  double times = 2 * e->length.mean;
  while (times > 1 &&
         share_of_mean(3 * times / 8) - share_in_common(times) < found * (1 - share_of_mean(times)))
    times *= 0.98;
  return times;
}

// What a variance within the samples lacks, over its noise. From M independent sweeps that noise is
// a share sqrt(2/M) of it.
static double bias_within(const Ensemble *e) {
  const double times = times_in_a_chain(e);
  return e->length.mean < QUARTERS ? INFINITY
                                   : share_in_common(times) * sqrt(e->length.count * times / 2);
}

double ensemble_drift(const Ensemble *e, size_t term) {
  return e->first_quarters[term] / sqrt(e->quarters.products[term][term] / QUARTERS);
}

// Four quarters of the variance v deviate from their mean by 3v/4, and that mean has v/4.
Average ensemble_average(Context *ctx, const Ensemble *e, const Jackknife *jackknife,
                         const char *name, Linearized f) {
  Average out = time_series_average(ctx, series_of(e), jackknife, name, f);
  if (!ensemble_has_samples(e))
    return out;
  const double deviation = time_series_variance(&e->quarters, &f),
               count = (double)e->samples.bins.total;
  const double of_sweeps = deviation / (e->within.apply ? 0.75 * 3 : 3),
               of_all = time_series_variance(&e->samples, &f) * count / (count - 1);
  out.is_over_samples = true;
  out.tau = e->tau.count > 0 ? e->tau.mean : NAN;
  out.sweeps_share = of_sweeps > of_all ? 1 : of_sweeps / of_all;
  // A slower mode than the mean one can double the bias.
  const double bias = e->within.apply ? 2 * bias_within(e) : 0;
  out.estimate = estimate_widened(ctx, out.estimate, hypot(1, bias));
  if (bias > 1) {
    out.estimate = (Estimate){NAN, NAN};
    context_warn_again(ctx,
                       "there is no %s: chains of %.0f sweeps are too short to show the "
                       "fluctuations within a sample",
                       name, e->length.mean);
  }
  return out;
}

void ensemble_check(Context *ctx, const Ensemble *e, const Average *averages, size_t count) {
  averages_check(ctx, series_of(e), averages, count);
}
