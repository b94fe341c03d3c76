// Any bytes as a stream, through the estimators and the fast fold.
#include "fold/fast.h"
#include "measure/observables.h"
#include "stream/reader.h"

typedef struct {
  Context ctx;
  Run run;
  FastFold fold;
  double *sums;
} State;

static bool begin_chain(void *self, const Run *run) {
  State *state = self;
  state->run = *run;
  if (run_is_directed(run))
    return true;
  if (!fast_fold_new(&state->ctx, run, PATH_AUTO, &state->fold))
    return false;
  state->sums = NEW(&state->ctx, double, 2 * state->fold.modes);
  return true;
}

static uint64_t count_long_loops(const Configuration *c) {
  uint64_t loops = 0;
  for (size_t k = 0; k < c->long_count; k++)
    loops += c->clusters[k].count;
  return loops;
}

static void measure(const Run *run, const Sweep *sweep) {
  const SweepData data = sweep_data(run, sweep, sweep_offsets(sweep));
  double terms[MAX_TERMS_OF_SERIES];
  for (const Observable *o = OBSERVABLES; o < OBSERVABLES + OBSERVABLE_COUNT; o++)
    if (observable_estimator(o, run))
      estimator_measure(observable_estimator(o, run), &data, terms);
}

static void add(void *self, const Sweep *sweep) {
  State *state = self;
  measure(&state->run, sweep);
  if (run_is_directed(&state->run))
    return;
  const Run *run = &state->fold.run;
  uint64_t loops = count_long_loops(&sweep->shared);
  state->sums[0] +=
      graph_phi1(run, &sweep->shared, 1, ALL_LOOPS) + sweep_estimators(run, sweep).fourth;
  for (size_t k = 0; k < sweep->graph_count; k++) {
    loops += count_long_loops(&sweep->graphs[k]);
    state->sums[0] += graph_log_weight(run, &sweep->graphs[k], 1, ALL_LOOPS);
  }
  if (loops < 400) // more are valid, but slow
    fast_fold_add(&state->fold, sweep, state->sums);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static State state;
  state = (State){0};
  Text bytes = text_new(&state.ctx);
  text_append(&bytes, data, size);
  FILE *file = fmemopen(bytes.data, size, "rb");
  if (file) {
    stream_read_file(&state.ctx, (StreamFile){file},
                     &(StreamInput){.partial = size % 2,
                                    .snapshots = size % 4 > 2,
                                    .times = size % 3 == 1,
                                    .any_sampler = true},
                     (Visitor){begin_chain, add, &state}, &(StreamSummary){0});
    fclose(file);
  }
  context_release(&state.ctx);
  return 0;
}
