// Any bytes as a stream, through the estimators and the fast fold.
#include "fold/fast.h"
#include "measure/field.h"
#include "stream/reader.h"

typedef struct {
  Context ctx;
  FastFold fold;
  double *sums;
} State;

static bool begin_chain(void *self, const Run *run) {
  State *state = self;
  state->fold = fast_fold_new(&state->ctx, run);
  state->sums = NEW(&state->ctx, double, 2 * state->fold.modes);
  return true;
}

static void add(void *self, const Configuration *c) {
  State *state = self;
  state->sums[0] +=
      graph_phi1(&state->fold.run, c, 1, ALL_LOOPS) + graph_square_sum(&state->fold.run, c);
  uint64_t loops = 0;
  for (size_t k = 0; k < c->long_count; k++)
    loops += c->clusters[k].count;
  if (loops < 100) // more are valid, but slow
    fast_fold_add(&state->fold, c, state->sums);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static State state;
  state = (State){0};
  Text bytes = text_new(&state.ctx);
  text_append(&bytes, data, size);
  FILE *file = fmemopen(bytes.data, size, "rb");
  if (file) {
    stream_read_file(&state.ctx, file, &(StreamInput){.partial = size % 2},
                     (Visitor){begin_chain, add, &state}, &(StreamSummary){0});
    fclose(file);
  }
  context_release(&state.ctx);
  return 0;
}
