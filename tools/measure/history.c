#include "measure/history.h"

#include <math.h>

typedef struct {
  Context *ctx;
  History *history;
  Run run;
} HistoryReader;

static bool begin_chain(void *self, const Run *run) {
  HistoryReader *h = self;
  const size_t count = h->history->streams.chain_count;
  h->run = *run;
  for (const Observable *o = OBSERVABLES; count == 1 && o < OBSERVABLES + OBSERVABLE_COUNT; o++)
    if (observable_estimator(o, run) && !observable_estimator(o, run)->combine)
      h->history->observables[h->history->count++] = o;
  RESIZE(h->ctx, h->history->chains, count);
  h->history->chains[count - 1] = bins_new(h->ctx, h->history->count, 0, HISTORY_ROWS);
  return true;
}

static void add(void *self, const Sweep *sweep) {
  const HistoryReader *h = self;
  double *sums = bins_next(&h->history->chains[h->history->streams.chain_count - 1]);
  const SweepData data = sweep_data(&h->run, sweep, (Offsets){0});
  for (size_t k = 0; k < h->history->count; k++) {
    const Estimator *estimator = observable_estimator(h->history->observables[k], &h->run);
    double value;
    sums[k] += estimator_measure(estimator, &data, &value) ? value : NAN;
  }
}

bool history_measure(Context *ctx, const StreamInput *input, History *out) {
  *out = (History){.observables = NEW(ctx, const Observable *, OBSERVABLE_COUNT)};
  HistoryReader reader = {ctx, out};
  StreamInput own = *input;
  own.any_sampler = own.keeps_start = true;
  return stream_read(ctx, &own, (Visitor){begin_chain, add, &reader}, &out->streams);
}
