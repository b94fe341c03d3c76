#include "sampler/loop/redraw_trial.h"

#include "sampler/loop/redraw.h"

enum { WARMUP = 16, PLAIN = 8, REDRAWN = 32, REDRAWS = 32 };
static const uint64_t SEED = 0x70726f7370656374;

// Sums the squares of the loops' shares of Phi_1.
static double sum_of_squares(const System *system, const Graph *graph) {
  const double unit = 0.5 / ((double)graph->period * system_sites(system));
  double sum = 0;
  for (size_t loop = 0; loop < graph->loop_count; loop++)
    sum += unit * (double)graph->lengths[loop] * unit * (double)graph->lengths[loop];
  return sum;
}

static void list_nothing(void *self, const Graph *graph) {
  (void)self, (void)graph;
}

// The variance from sweep to sweep, over that and the variance from redraw to redraw.
static double variance_left(const System *system, LoopEngine *engine) {
  double sum = 0, squares = 0, within = 0;
  for (int sweep = 0; sweep < REDRAWN; sweep++) {
    const Graph fixed = loops_sweep_marked(engine);
    const MarkedMeans marked = loops_redraw(engine, &(Redraws){REDRAWS}, (GraphList){list_nothing});
    const double mean = sum_of_squares(system, &fixed) + marked.square;
    sum += mean;
    squares += mean * mean;
    within += (marked.square_squared - marked.square * marked.square) / REDRAWN;
  }
  const double between = (squares - sum * sum / REDRAWN) / (REDRAWN - 1);
  return within > 0 ? between / (between + within) : 1;
}

bool redraw_trial_run(Context *ctx, const System *system, uint64_t marks, RedrawTrial *out) {
  Context own = {.out_of_memory = ctx->out_of_memory};
  LoopEngine *engine = NULL;
  const bool ok = loops_new(&own, system, random_new(SEED, 0), PATH_AUTO, &engine) ||
                  FAIL(ctx, "%s", own.error);
  const double spin = system_spin(system);
  *out = (RedrawTrial){0, 1};
  for (int sweep = 0; ok && sweep < WARMUP + PLAIN; sweep++) {
    const Graph graph = loops_sweep(engine);
    out->long_share += sweep < WARMUP ? 0 : sum_of_squares(system, &graph) / (spin * spin * PLAIN);
  }
  if (out->long_share >= FEW_LONG_LOOPS) {
    loops_set_marks(engine, marks);
    out->left = variance_left(system, engine);
  }
  context_release(&own);
  return ok;
}
