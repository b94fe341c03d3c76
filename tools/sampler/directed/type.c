#include "sampler/directed/type.h"

#include "sampler/directed/state.h"

enum { VERSION = 1, VERSION_WITH_CLUSTERS = 3 };
static const double MAX_VERTICES = 3e7; // the legs of all copies are numbered in 31 bits

static bool accepts(Context *ctx, const Run *run) {
  Perturbations others = run->system.perturbations;
  for (size_t k = PARAMETER_FIELD3; k <= PARAMETER_FIELD3_DISORDER; k++)
    others.of[k] = 0;
  if (perturbations_any(&others))
    return FAIL(ctx, "directed loops have no%s", perturbations_describe(ctx, &others) + 1);
  if (run->system.field != 0 && run->snapshots)
    return FAIL(ctx, "directed loops have no --snapshots in a --field along S^1");
  if (run->system.slices)
    return FAIL(ctx, "directed loops work in continuous time, and have no --slices");
  const char *option = run->redraws.redraws  ? "--redraws"
                       : run->all_clusters   ? "--all-clusters"
                       : run->resolution > 1 ? "--resolution"
                                             : NULL;
  return !option || FAIL(ctx, "directed loops have no %s, and no histogram of Phi_1", option);
}

static bool complete(Context *ctx, Trials trials, Run *run) {
  (void)trials;
  const double vertices = system_most_vertices(&run->system);
  run->sampler_version = system_needs_clusters(&run->system) ? VERSION_WITH_CLUSTERS
                         : run->times                        ? SAMPLER_WITH_DIRECTION
                                                             : VERSION;
  return vertices <= MAX_VERTICES ||
         FAIL(ctx, "directed loops would have up to %.3g vertices, which is above the limit of %g",
              vertices, MAX_VERTICES);
}

// A chain keeps its header, and goes on without the direction in its lines if it began so. It does
// gain the clusters.
static void keep_version(Context *ctx, uint64_t version, Run *run) {
  (void)ctx;
  run->sampler_version = version ? size_min(version, run->sampler_version) : run->sampler_version;
}

static bool start(Context *ctx, const Run *run, VectorPath path, void **chain) {
  return directed_chain_new(ctx, run, path, *chain = NEW(ctx, DirectedChain, 1));
}

static void warm_up(void *chain) {
  directed_chain_warm_up(chain);
}

static bool is_warm(const void *chain) {
  return directed_chain_is_warm(chain);
}

static void sweep(void *chain, Text *lines) {
  directed_chain_sweep(chain, lines);
}

static void save(const void *chain, Text *bytes) {
  directed_chain_save(chain, bytes);
}

static bool restore(void *chain, Bytes bytes) {
  return directed_chain_restore(chain, bytes);
}

const SamplerType DIRECTED_SAMPLER = {
    .name = DIRECTED_METHOD,
    .help = "directed loops, with clusters where they are needed, for any H",
    .accepts = accepts,
    .complete = complete,
    .keep_version = keep_version,
    .start = start,
    .warm_up = warm_up,
    .is_warm = is_warm,
    .sweep = sweep,
    .save = save,
    .restore = restore};
