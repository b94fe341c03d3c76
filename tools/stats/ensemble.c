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

void ensemble_add(Ensemble *e, const double *terms) {
  e->steps += e->sweeps.bins.total ? (*terms - e->previous) * (*terms - e->previous) : 0;
  e->previous = *terms;
  time_series_add(&e->sweeps, terms);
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
static Means mean_of_sample(const Ensemble *e) {
  const size_t used = e->sweeps.bins.used, part = size_max(1, 3 * used / 8);
  if (!e->within.apply)
    return mean_of_bins(e, 0, used);
  const Means early = mean_of_bins(e, 0, part), late = mean_of_bins(e, used - part, used);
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

// A short chain hides its own autocorrelation time, but the steps of all chains show it: with the
// correlation r from one sweep to the next, they have the mean square 2 (1 - r) variance. A chain
// of N sweeps shows all of that variance but the share 2 tau/N, which is its mean's.
static double pooled_tau(const Ensemble *e) {
  enum { ROUNDS = 8 };
  const double length = e->length.mean, steps = e->steps / (e->length.count * (length - 1));
  double tau = 0.5;
  for (int round = 0; round < ROUNDS && steps > 0; round++)
    tau = 2 * e->variance.mean / (1 - fmin(0.9, 2 * tau / length)) / steps - 0.5;
  return fmax(tau, e->tau.count > 0 ? e->tau.mean : 0);
}

// The early and the late part of mean_of_sample are a quarter of the chain apart. For an
// exponential decay, this is the share of the variance that their correlation still takes.
static double share_lost_within(const Ensemble *e) {
  const double times = e->length.mean / pooled_tau(e), part = 3 * times / 8;
  return exp(-times / 4) * pow(-expm1(-part) / part, 2);
}

// The noise of a variance from M independent sweeps is a share sqrt(2/M) of it. A slower mode than
// the steps show may add to the loss, so that must stay far under the noise.
static bool are_chains_too_short(const Ensemble *e) {
  const double independent = e->length.count * e->length.mean / pooled_tau(e);
  return e->length.mean < QUARTERS || share_lost_within(e) > 0.1 * sqrt(2 / independent);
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
  if (e->within.apply && are_chains_too_short(e)) {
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
