#include "stats/blocks.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

enum { FEWEST_BLOCKS = 8, MANY_BLOCKS = 16 };
// These count in autocorrelation times. A series that never returns to its mean seems 10 to 20 of
// them long.
static const double LEAST_BLOCK = 10, GOOD_BLOCK = 20, LEAST_SERIES = 25;

uint64_t blocks_choose(const Bins *bins, uint64_t wanted, double tau) {
  enum { USUAL_LENGTH = 64 };
  const uint64_t total = bins->total;
  if (!wanted) // samples of disorder are independent
    wanted = size_min(size_min(total, MAX_DEFAULT_BLOCKS),
                      bins->sample ? total : size_max(MANY_BLOCKS, total / USUAL_LENGTH));
  if (bins->sample || wanted > total || (double)total >= LEAST_BLOCK * tau * (double)wanted)
    return wanted;
  return size_min(wanted, size_max(FEWEST_BLOCKS, (size_t)((double)total / (GOOD_BLOCK * tau))));
}

// With an exponential decay, the variance of blocks of length B lacks a share of about tau/B.
double blocks_widening(const Bins *bins, size_t blocks, double tau) {
  static const double NEGLIGIBLE = 0.05;
  if (bins->sample)
    return 1;
  if ((double)bins->total < LEAST_SERIES * fmax(0.5, tau))
    return INFINITY;
  const double length = (double)bins->total / (double)blocks,
               step = fmax(0, (2 * tau - 1) / (2 * tau + 1));
  const double lacking = 2 * step * (1 - pow(step, length)) / (length * (1 - step * step));
  return lacking > NEGLIGIBLE ? 1 / sqrt(1 - lacking) : 1;
}

void blocks_warn_too_short(Context *ctx, const Bins *bins, const char *names) {
  context_warn(ctx,
               "the run is too short to give %s an error: its %.0f sweeps are fewer than %.0f "
               "autocorrelation times",
               names, (double)bins->total, LEAST_SERIES);
}

double blocks_student_factor(size_t blocks) {
  return blocks < 2 || blocks >= MANY_BLOCKS
             ? 1
             : gsl_cdf_tdist_Qinv(gsl_cdf_ugaussian_Q(2), (double)blocks - 1) / 2;
}

// Poisson's interval of two errors reaches 1/sqrt(k) further on the side of more events. The last
// term allows for events of unequal size, of which a few hardly show the largest.
double rare_events_factor(double events) {
  static const double MANY = 1000; // from here on, their error is right to 3%
  const double k = fmax(1, events);
  return k < MANY ? 1 + 1 / sqrt(k) + 6 * exp(-k / 16) / sqrt(k) : 1;
}

// If all events have one sign, so have all blocks, and k of them give a relative error of
// 1/sqrt(k). Otherwise they are rare if a few blocks have all the scatter; Gaussian ones share it
// among a third.
Estimate estimate_allowing_for_rare_events(Context *ctx, Estimate e) {
  static const double FEW = 64;
  const double n = (double)e.sample_count, significance = pow(e.value / e.error, 2);
  if (!(e.error > 0 && significance < FEW))
    return e;
  double squares = 0, fourths = 0;
  bool has_one_sign = true;
  for (size_t k = 0; k < e.sample_count; k++) {
    const double deviation = (e.value - e.samples[k]) * (n - 1); // of the block's mean
    has_one_sign &= deviation / e.value > -1.5; // blocks differ in length, and so their weights
    squares += pow(deviation / e.error, 2);
    fourths += pow(deviation / e.error, 4);
  }
  const double sharing = squares * squares / fourths;
  return estimate_widened(ctx, e,
                          rare_events_factor(has_one_sign       ? significance
                                             : sharing < n / 12 ? sharing
                                                                : INFINITY));
}

size_t estimates_bound_unreached(Estimate *estimates, size_t count) {
  double least = NAN;
  size_t unreached = 0;
  for (size_t k = 0; k < count; k++)
    least = estimates[k].error > 0 ? fmin(least, estimates[k].error) : least;
  for (size_t k = 0; k < count; k++)
    if (estimates[k].error == 0)
      estimates[k].error = least, unreached++;
  return unreached;
}
