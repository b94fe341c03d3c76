#include "measure/averages.h"

#include "measure/observables.h"

#include <math.h>

// The sums of one system.
typedef struct {
  Run run;
  const Observable **observables; // those that apply
  TimeSeries *series;             // by those
  const Estimator **estimators;
  size_t count;
  Offsets first;
} Meter;

typedef struct {
  Context *ctx;
  uint64_t blocks;
  Meter *items, *current;
  size_t count;
} Meters;

static Meter meter_new(Context *ctx, const Run *run, uint64_t blocks) {
  Meter meter = {*run, NEW(ctx, const Observable *, OBSERVABLE_COUNT),
                 NEW(ctx, TimeSeries, OBSERVABLE_COUNT),
                 NEW(ctx, const Estimator *, OBSERVABLE_COUNT)};
  for (const Observable *o = OBSERVABLES; o < OBSERVABLES + OBSERVABLE_COUNT; o++)
    if (observable_estimator(o, run)) {
      const Estimator *estimator = meter.estimators[meter.count] = observable_estimator(o, run);
      meter.series[meter.count] = time_series_new(ctx, size_max(1, estimator->term_count), blocks);
      meter.observables[meter.count++] = o;
    }
  return meter;
}

static bool begin_chain(void *self, const Run *run) {
  Meters *m = self;
  size_t k = 0;
  while (k < m->count && !run_check_same_system(m->ctx, &m->items[k].run, run))
    k++;
  if (k == m->count) {
    RESIZE(m->ctx, m->items, ++m->count);
    m->items[k] = meter_new(m->ctx, run, m->blocks);
  }
  m->current = &m->items[k];
  return true;
}

static void add(void *self, const Sweep *sweep) {
  Meter *meter = ((Meters *)self)->current;
  if (!meter->series->bins.total)
    meter->first = sweep_offsets(sweep);
  const SweepData data = sweep_data(&meter->run, sweep, meter->first);
  for (size_t k = 0; k < meter->count; k++) {
    double terms[MAX_TERMS_OF_SERIES];
    meter->estimators[k]->measure(&data, terms);
    time_series_add(&meter->series[k], terms);
  }
}

static bool finish(Context *ctx, const Meter *meter, uint64_t blocks, Averages *out) {
  const System *system = &meter->run.system;
  out->items = NEW(ctx, Average, out->count = meter->count);
  for (size_t k = 0; k < meter->count; k++) {
    const Observable *o = meter->observables[k];
    const Estimator *estimator = meter->estimators[k];
    Jackknife jackknife;
    if (!bins_jackknife(ctx, &meter->series[k].bins, blocks, &jackknife))
      return false;
    const Linearized function = estimator->combine
                                    ? estimator->combine(system, meter->first, jackknife.means)
                                    : (Linearized){*jackknife.means, {1}};
    out->items[k] = time_series_average(ctx, &meter->series[k], &jackknife, o->name, function);
    if (o->is_zero && o->is_zero(system))
      out->items[k].estimate.error = 0;
  }
  averages_check(ctx, meter->series, out->items, out->count);
  averages_widen(ctx, out->streams->disagreement, out->items, out->count);
  return true;
}

bool averages_measure(Context *ctx, const StreamInput *input, Averages **out, size_t *count) {
  Meters meters = {ctx, input->blocks};
  StreamSummary *streams = NEW(ctx, StreamSummary, 1);
  StreamInput own = *input;
  own.any_sampler = true;
  if (!stream_read(ctx, &own, (Visitor){begin_chain, add, &meters}, streams))
    return false;
  *out = NEW(ctx, Averages, *count = meters.count);
  for (size_t k = 0; k < meters.count; k++, streams = streams->next) {
    const size_t earlier = ctx->warning_count;
    const char *name = system_describe(ctx, &meters.items[k].run.system);
    (*out)[k].streams = streams;
    if (!finish(ctx, &meters.items[k], input->blocks, &(*out)[k]))
      return input->mixed && FAIL(ctx, "%s: %s", name, ctx->error);
    if (input->mixed)
      context_name_warnings(ctx, earlier, name);
  }
  return true;
}
