#include "measure/field.h"

#include <gsl/gsl_sf_trig.h>
#include <math.h>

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
  const double tick = run_tick_share(run);
  double sum = 0;
  for (size_t k = 0; k < listed(c, detail); k++) {
    const double share = tick * (double)c->clusters[k].size;
    sum += (double)c->clusters[k].count * share * tanh(source * share);
  }
  return sum + (detail == LONG_LOOPS ? configuration_short_phi1(run, c, source) : 0);
}

Estimators sweep_estimators(const Run *run, const Sweep *sweep) {
  if (sweep->redrawn)
    return sweep->estimators;
  const Configuration *c = &sweep->shared;
  const PowerSums sums = configuration_power_sums(run, c);
  const double source = system_source(&run->system);
  Estimators out = {.phi1 = source > 0 ? graph_phi1(run, c, source, LONG_LOOPS) : 0,
                    .square = sums.square,
                    .fourth = 3 * sums.square * sums.square - 2 * sums.fourth};
  for (Axis axis = 0; axis < AXES; axis++)
    out.winding2[axis] = (double)c->winding2[axis];
  return out;
}
