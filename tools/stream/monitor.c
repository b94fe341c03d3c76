#include "stream/monitor.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

enum { ENERGY, ORDER, WINDINGS, MAGNETIZATION, ORDER3, TERMS };

void monitor_begin_chain(Context *ctx, Monitor *m, const Run *run) {
  m->has_clusters = run_is_directed(run) && system_needs_clusters(&run->system);
  if (!m->slow.sweeps.bins.sums)
    m->slow = ensemble_new(ctx, TERMS, 0);
  else if (system_has_disorder(&run->system))
    ensemble_end_sample(ctx, &m->slow);
}

static void measure_loops(const Run *run, const Sweep *sweep, double *terms) {
  double windings[AXES];
  for (Axis axis = 0; axis < AXES; axis++)
    windings[axis] =
        sweep->redrawn ? sweep->estimators.winding2[axis] : (double)sweep->shared.winding2[axis];
  terms[ENERGY] = sweep_elements(sweep);
  terms[ORDER] = sweep_square_sum(run, sweep);
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
    terms[WINDINGS] += windings[SPATIAL_AXES[axis]];
  terms[MAGNETIZATION] = windings[AXIS_T];
}

static void measure_worms(const Run *run, const Sweep *sweep, double *terms) {
  const double *fields = sweep->values;
  terms[ENERGY] = directed_columns_mean_of_copies(fields, COLUMN_ENERGIES) + fields[COLUMN_CONTROL];
  terms[ORDER] = fields[COLUMN_CHI1];
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
    terms[WINDINGS] += fields[COLUMN_WINDINGS + axis];
  terms[MAGNETIZATION] = directed_columns_mean_of_copies(fields, COLUMN_MAGNETIZATIONS);
  for (size_t copy = 0; copy < COPIES; copy++)
    terms[ORDER3] += sweep_order_square(&run->system, sweep, copy);
}

void monitor_add(Monitor *m, const Run *run, const Sweep *sweep, uint64_t place) {
  double terms[TERMS] = {0};
  if (run_is_directed(run))
    measure_worms(run, sweep, terms);
  else
    measure_loops(run, sweep, terms);
  time_series_add(&m->slow.sweeps, terms);
  drift_add(&m->elements, place, m->has_clusters ? terms[ENERGY] : sweep_elements(sweep));
  // Without an easy axis, S^3 may change so rarely that its first event would look like a drift.
  if (!run_is_directed(run) || system_has_order3(&run->system))
    drift_add(&m->order, place, terms[run_is_directed(run) ? ORDER3 : ORDER]);
  m->longest = size_max(m->longest, place + 1);
}

// A warm-up's bias is the same in every sample of disorder, and so does not fall with their number.
static bool first_quarters_differ(const Ensemble *e) {
  static const double CHANCE = 5e-6;
  const double limit = gsl_cdf_tdist_Qinv(CHANCE, fmax(3, 0.75 * (double)e->quarters.bins.total));
  bool differ = false;
  for (size_t term = 0; term < TERMS; term++)
    differ |= fabs(ensemble_drift(e, term)) > limit;
  return differ;
}

Transient monitor_transient(Context *ctx, Monitor *m) {
  enum { FEWEST_SWEEPS = 8 };
  if (ensemble_has_samples(&m->slow)) {
    ensemble_end_sample(ctx, &m->slow);
    if (first_quarters_differ(&m->slow))
      return (Transient){(m->longest + 1) / 2, m->longest >= FEWEST_SWEEPS, INFINITY};
    // Late places would then have other samples than early ones, which is no drift.
    if (m->slow.length.mean + 0.5 < (double)m->longest)
      return (Transient){0};
  }
  const Transient energy = drift_find(&m->elements, !m->has_clusters),
                  order = drift_find(&m->order, false);
  // A slow order that wanders through the whole chain is a long autocorrelation time, and no start.
  return order.places > energy.places && 4 * order.places <= m->longest ? order : energy;
}

double monitor_order_tau(const Monitor *m) {
  return time_series_tau(&m->slow.sweeps, ORDER);
}

double monitor_axial_tau(const Monitor *m) {
  return time_series_tau(&m->slow.sweeps, ORDER3);
}

uint64_t monitor_blocks(const Monitor *m, uint64_t wanted) {
  const bool has_samples = ensemble_has_samples(&m->slow);
  double tau = 0;
  for (size_t term = 0; !has_samples && term < TERMS; term++)
    tau = fmax(tau, time_series_tau(&m->slow.sweeps, term));
  return blocks_choose(has_samples ? &m->slow.samples.bins : &m->slow.sweeps.bins, wanted, tau);
}
