#include "measure/averages.h"

#include "measure/observables.h"

#include <math.h>

typedef struct Meter Meter;

// The sums of one observable.
typedef struct {
  const Meter *meter;
  const Observable *observable;
  const Estimator *estimator;
  Ensemble ensemble;
  size_t copy; // the one that it measures, if they are measured apart
} Gauge;

// A meter has the gauges of one system.
struct Meter {
  Run run;       // clean
  Gauge *gauges; // of the observables that apply
  size_t count;
  Offsets first;
  bool has_begun;
};

typedef struct {
  Context *ctx;
  const StreamInput *input;
  Meter **items, *current;
  size_t count;
  Run sample;
} Meters;

static void combine_within(const void *self, double *means) {
  const Gauge *gauge = self;
  *means = gauge->estimator->combine(&gauge->meter->run.system, gauge->meter->first, means).value;
}

static Meter *meter_new(Context *ctx, Run run, const StreamInput *input) {
  Meter *meter = NEW(ctx, Meter, 1);
  *meter = (Meter){run, NEW(ctx, Gauge, COPIES * OBSERVABLE_COUNT)};
  for (size_t k = 0; k < (input->by_copy ? COPIES : 1) * OBSERVABLE_COUNT; k++) {
    const Observable *o = &OBSERVABLES[k % OBSERVABLE_COUNT];
    const Estimator *estimator = observable_estimator(o, &run);
    if (!estimator || (input->by_copy && !estimator->is_by_copy))
      continue;
    Gauge *gauge = &meter->gauges[meter->count++];
    *gauge = (Gauge){meter, o, estimator,
                     ensemble_new(ctx, size_max(1, estimator->term_count), input->blocks),
                     k / OBSERVABLE_COUNT};
    if (estimator->is_thermal)
      gauge->ensemble.within = (WithinSample){combine_within, gauge};
  }
  return meter;
}

static bool begin_chain(void *self, const Run *run) {
  Meters *m = self;
  if (m->input->by_copy && !run_is_directed(run))
    return FAIL(m->ctx, "--copies belongs to directed loops; this stream has only one copy");
  size_t k = 0;
  while (k < m->count && !run_check_same_system(m->ctx, &m->items[k]->run, run))
    k++;
  if (k == m->count) {
    m->items = context_resize(m->ctx, m->items, ++m->count, sizeof(Meter *));
    m->items[k] = meter_new(m->ctx, run_clean(run), m->input);
  } else if (system_has_disorder(&run->system)) {
    for (size_t n = 0; n < m->items[k]->count; n++)
      ensemble_end_sample(m->ctx, &m->items[k]->gauges[n].ensemble);
  }
  m->current = m->items[k];
  m->sample = *run;
  return true;
}

// The sweep as it would be if all its copies were that one.
static Sweep sweep_of_copy(const Sweep *sweep, size_t copy) {
  Sweep out = *sweep;
  out.values[COLUMN_CONTROL] = 0;
  for (size_t k = 0; k < COPIES; k++) {
    out.clusters[k] = sweep->clusters[copy];
    for (size_t first = COLUMN_ENERGIES; first < COLUMN_PAIR_WINDINGS; first += COPIES)
      out.values[first + k] = sweep->values[first + copy];
  }
  return out;
}

static void measure(const Meters *m, const Sweep *sweep, size_t copy) {
  const Meter *meter = m->current;
  const SweepData data = sweep_data(&m->sample, sweep, meter->first);
  for (Gauge *gauge = meter->gauges; gauge < meter->gauges + meter->count; gauge++) {
    double terms[MAX_TERMS_OF_SERIES];
    if (gauge->copy == copy && estimator_measure(gauge->estimator, &data, terms))
      ensemble_add(&gauge->ensemble, terms);
  }
}

static void add(void *self, const Sweep *sweep) {
  const Meters *m = self;
  Meter *meter = m->current;
  if (!meter->has_begun)
    meter->first = sweep_offsets(sweep);
  meter->has_begun = true;
  if (!m->input->by_copy)
    measure(m, sweep, 0);
  for (size_t copy = 0; m->input->by_copy && copy < COPIES; copy++) {
    const Sweep own = sweep_of_copy(sweep, copy);
    measure(m, &own, copy);
  }
}

// The rows of clusters need enough sweeps that have them.
static bool is_measured(const Gauge *gauge, uint64_t blocks) {
  const Ensemble *e = &gauge->ensemble;
  return !gauge->estimator->needs_clusters ||
         e->sweeps.bins.total + e->samples.bins.total >= blocks ||
         (e->samples.bins.total && e->samples.bins.total + 1 >= blocks);
}

// The sum over a frozen cluster's flips can be far more precise than the excitations that never
// occurred are small. So the error is at least that of one such event, for half a sweep of one
// copy.
static Estimate with_unseen_events(Context *ctx, const Gauge *gauge, uint64_t sweeps, Estimate e) {
  const Run *run = &gauge->meter->run;
  if (!gauge->observable->grain || !(e.error > 0) || !run_is_directed(run) ||
      !system_needs_clusters(&run->system))
    return e;
  const double unseen =
      gauge->observable->grain(&run->system, e.value) / (2 * COPIES * (double)sweeps);
  return estimate_widened(ctx, e, fmax(1, unseen / e.error));
}

static bool finish(Context *ctx, const Meter *meter, Averages *out) {
  const System *system = &meter->run.system;
  out->items = NEW(ctx, Average, meter->count);
  out->copies = NEW(ctx, size_t, meter->count);
  for (Gauge *gauge = meter->gauges; gauge < meter->gauges + meter->count; gauge++) {
    if (!is_measured(gauge, out->streams->blocks))
      continue;
    const size_t k = out->count++;
    out->copies[k] = gauge->copy;
    const Observable *o = gauge->observable;
    Jackknife jackknife;
    if (!ensemble_jackknife(ctx, &gauge->ensemble, out->streams->blocks, &jackknife))
      return false;
    const bool is_combined = gauge->estimator->is_thermal && ensemble_has_samples(&gauge->ensemble);
    const Linearized function =
        gauge->estimator->combine && !is_combined
            ? gauge->estimator->combine(system, meter->first, jackknife.means)
            : (Linearized){*jackknife.means, {1}};
    out->items[k] = ensemble_average(ctx, &gauge->ensemble, &jackknife, o->name, function);
    out->items[k].estimate =
        with_unseen_events(ctx, gauge, out->streams->used, out->items[k].estimate);
    if (o->is_zero && o->is_zero(system) && function.value == 0)
      out->items[k].estimate.error = 0;
  }
  ensemble_check(ctx, &meter->gauges->ensemble, out->items, out->count);
  averages_widen(ctx, out->streams->widening, out->items, out->count);
  return true;
}

bool averages_measure(Context *ctx, const StreamInput *input, Averages **out, size_t *count) {
  Meters meters = {ctx, input};
  StreamSummary *streams = NEW(ctx, StreamSummary, 1);
  StreamInput own = *input;
  own.any_sampler = true;
  if (!stream_read(ctx, &own, (Visitor){begin_chain, add, &meters}, streams))
    return false;
  *out = NEW(ctx, Averages, *count = meters.count);
  for (size_t k = 0; k < meters.count; k++, streams = streams->next) {
    const size_t earlier = ctx->warning_count;
    const char *name = system_describe(ctx, &meters.items[k]->run.system);
    (*out)[k].streams = streams;
    if (!finish(ctx, meters.items[k], &(*out)[k]))
      return input->mixed && FAIL(ctx, "%s: %s", name, ctx->error);
    if (input->mixed)
      context_name_warnings(ctx, earlier, name);
  }
  return true;
}
