#include "measure/field.h"

#include <gsl/gsl_sf_trig.h>
#include <math.h>

const double LOG_COSH_SERIES[SHORT_SUMS] = {1.0 / 2, -1.0 / 12, 1.0 / 45, -17.0 / 2520};

static size_t listed(const Configuration *c, Detail detail) {
  return detail == ALL_LOOPS ? c->cluster_count : c->long_count;
}

double graph_log_weight(const Run *run, const Configuration *c, double source, Detail detail) {
  const double per_tick = source * run_tick_share(run), x = source * run_cut_share(run);
  double series = 0, sum = 0;
  for (int m = SHORT_SUMS; detail == LONG_LOOPS && m--;)
    series = (series + LOG_COSH_SERIES[m] * (double)c->short_sums[m]) * x * x;
  for (size_t k = 0; k < listed(c, detail); k++)
    sum += (double)c->clusters[k].count * gsl_sf_lncosh(per_tick * (double)c->clusters[k].size);
  return sum + series / SHORT_SUM_SCALE;
}

double graph_phi1(const Run *run, const Configuration *c, double source, Detail detail) {
  const double tick = run_tick_share(run), cut = run_cut_share(run), x = source * cut;
  double series = 0, sum = 0;
  for (int m = SHORT_SUMS; detail == LONG_LOOPS && m--;)
    series = series * x * x + (2 * m + 2) * LOG_COSH_SERIES[m] * (double)c->short_sums[m];
  for (size_t k = 0; k < listed(c, detail); k++) {
    const double share = tick * (double)c->clusters[k].size;
    sum += (double)c->clusters[k].count * share * tanh(source * share);
  }
  return sum + series * x * cut / SHORT_SUM_SCALE;
}

double graph_square_sum(const Run *run, const Configuration *c) {
  double sum = (double)c->short_sums[0] / SHORT_SUM_SCALE * run->cut * run->cut;
  for (const Cluster *loop = c->clusters; loop < c->clusters + c->long_count; loop++)
    sum += (double)loop->count * (double)loop->size * (double)loop->size;
  return sum * run_tick_share(run) * run_tick_share(run);
}
