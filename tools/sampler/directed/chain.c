#include "sampler/directed/chain.h"

#include "sampler/directed/estimators.h"
#include "sampler/directed/starts.h"
#include "sampler/directed/times.h"
#include "sampler/directed/tuning.h"
#include "sampler/directed/worms.h"

#include <math.h>

// The number of vertices is a mixture of Poisson laws whose means are at most `mean`.
static bool find_capacity(Engine *e) {
  const double rate = fmax(e->tables.top, e->turns ? e->turns->clusters->elements.rate : 0);
  const double mean = e->run.system.beta * (rate + e->tables.most_hopping);
  const double capacity = 1.5 * mean + 30 * sqrt(mean) + 200,
               most = 0x1p31 / (COPIES * LEGS) - e->tables.site_count - 100;
  e->capacity = (uint32_t)fmin(capacity, most);
  return capacity < most ||
         FAIL(e->ctx,
              "directed loops would need room for %.3g vertices, which is above the limit of %.3g",
              capacity, most);
}

static void allocate(Engine *e) {
  enum { PADDING = 512 }; // the vector passes read and write beyond the ends
  Context *ctx = e->ctx;
  const uint32_t gates = e->tables.site_count + 1, stride = gates + e->capacity + LANES;
  const size_t words = (2 * (size_t)e->capacity + PADDING) / 64;
  e->links = context_alloc_large(ctx, (size_t)COPIES * stride * LEGS, sizeof *e->links);
  e->types = context_alloc_large(ctx, (size_t)COPIES * stride, sizeof *e->types);
  e->bonds = context_alloc_large(ctx, (size_t)COPIES * stride, sizeof *e->bonds);
  for (uint32_t k = 0; k < COPIES; k++)
    e->copies[k] = (Copy){k * stride, k * stride + gates, .states = NEW(ctx, uint32_t, gates)};
  e->hops = NEW(ctx, uint32_t, (size_t)e->capacity + PADDING);
  e->was_hop = NEW(ctx, uint64_t, words);
  e->is_candidate = NEW(ctx, uint64_t, words);
  e->last_legs = NEW(ctx, int32_t, gates);
  e->records = context_alloc(ctx, e->batch, sizeof *e->records);
  e->passages = e->run.snapshots ? NEW(ctx, Passages, e->batch) : NULL;
  for (size_t sweep = 0; e->passages && sweep < e->batch; sweep++)
    e->passages[sweep] = passages_new(ctx, e->tables.site_count);
}

// The more sweeps, the less of a batch is spent waiting for the last copy.
static size_t batch_for(const Run *run, double places) {
  const double most = system_has_disorder(&run->system) ? 16 : 128; // a sample's chain is short
  return (size_t)fmax(1, fmin(most, (run->snapshots ? 3e6 : 3e7) / places));
}

static size_t most_sweeps_with_times(Context *ctx, const Run *run) {
  enum { MOST_VALUES = 200000 };
  TimeCorrelations times = times_new(ctx, run);
  const size_t width = times_width(&times);
  times_free(ctx, &times);
  return MOST_VALUES / width + 1;
}

static void start_clusters(DirectedChain *chain) {
  Engine *e = &chain->engine;
  turns_allocate(e);
  for (size_t k = 0; k < COPIES; k++)
    turns_keep(e, k);
  chain->ladder = ladder_new(e);
  chain->agreement = agreement_new(e, chain->ladder.count > 0);
}

void directed_chain_tune(DirectedChain *chain) {
  Engine *e = &chain->engine;
  e->visits = e->turns && e->turns->share > LEADING_SHARE ? FEWEST_VISITS : MOST_VISITS;
  tuning_apply(e);
}

bool directed_chain_new(Context *ctx, const Run *run, VectorPath path, DirectedChain *out) {
  if (!vector_path_resolve(ctx, &path))
    return false;
  Engine *e = &out->engine;
  const double beta = run->system.beta;
  *out = (DirectedChain){{ctx, *run, hamiltonian_new(ctx, &run->system)}, text_new(ctx)};
  e->turns = system_needs_clusters(&run->system) ? turns_new(e, path) : NULL;
  if (!tables_new(ctx, &e->hamiltonian, &e->tables) || !find_capacity(e))
    return false;
  e->round_length = run->warmup;
  e->passes = path == PATH_AVX512 ? directed_passes_avx512()
              : path == PATH_AVX2 ? directed_passes_avx2()
                                  : directed_passes_portable();
  e->random = random_new(run->seed, run->chain);
  for (size_t stage = 0; !e->turns && stage < ANNEALING_STAGES; stage++)
    e->candidates[stage] =
        poisson_new(ctx, beta * e->tables.top * (double)(stage + 1) / ANNEALING_STAGES);
  e->heads.rounds = size_min(MOST_ROUNDS, INT16_MAX / e->tables.most_wraps);
  e->batch = batch_for(run, beta * e->tables.top + e->tables.site_count);
  if (run->times)
    e->batch = size_min(e->batch, most_sweeps_with_times(ctx, run));
  if (e->turns) // A ladder trades between any two sweeps.
    e->batch = ladder_length(&e->hamiltonian, beta) ? 1 : (e->batch + 7) / 8;
  allocate(e);
  out->times = run->times ? worm_times_new(e) : NULL;
  starts_set(e);
  if (e->turns)
    start_clusters(out);
  directed_chain_tune(out);
  return true;
}

static void run_sweeps(DirectedChain *chain, size_t sweeps) {
  Engine *e = &chain->engine;
  ladder_sweep(&chain->ladder, e);
  for (size_t sweep = 0; e->passages && sweep < sweeps; sweep++)
    e->passages[sweep].count = 0;
  worms_run(e, sweeps);
}

void directed_chain_warm_up(DirectedChain *chain) {
  Engine *e = &chain->engine;
  e->is_warming_up = true;
  run_sweeps(chain, 1);
  tuning_add(e);
  if (e->turns)
    agreement_add(&chain->agreement, e);
  directed_chain_tune(chain);
  e->is_warming_up = false;
}

bool directed_chain_is_warm(const DirectedChain *chain) {
  return !chain->engine.turns || chain->agreement.verdict.progression == SETTLED;
}

static void make_batch(DirectedChain *chain) {
  Engine *e = &chain->engine;
  chain->ahead.size = chain->taken = 0;
  e->times = chain->times;
  run_sweeps(chain, e->batch);
  for (size_t sweep = 0; sweep < e->batch; sweep++) {
    double fields[DIRECTED_COLUMNS] = {0};
    estimate_fields(e, e->records[sweep], fields);
    if (e->turns) {
      CopyClusters copies[COPIES];
      estimate_with_clusters(e, e->turns->records[sweep], fields, copies);
      cluster_line_write(copies, &chain->ahead);
    }
    directed_columns_write(fields, system_directed_columns(&e->run.system), &chain->ahead);
    if (e->passages) {
      e->passages[sweep].tries = COPIES * e->tries / e->gate_period;
      passages_write(&e->passages[sweep], e->tables.site_count, &chain->ahead);
    }
    if (e->times)
      worm_times_write(e->times, sweep, &chain->ahead);
  }
}

void directed_chain_sweep(DirectedChain *chain, Text *lines) {
  if (chain->taken == chain->ahead.size)
    make_batch(chain);
  const char *const first = chain->ahead.data + chain->taken, *end = first;
  for (size_t left = run_lines_of_a_sweep(&chain->engine.run) + (*first == CLUSTER_MARK); left;
       left--)
    end = strchr(end, '\n') + 1;
  text_append(lines, first, (size_t)(end - first));
  chain->taken += (size_t)(end - first);
}
