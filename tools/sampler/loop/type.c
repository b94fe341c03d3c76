#include "sampler/loop/type.h"

#include "sampler/loop/settings.h"
#include "sampler/loop/source.h"

static bool accepts(Context *ctx, const Run *run) {
  const double delta = system_turned_delta(&run->system);
  const Perturbations fields = perturbations_fields(&run->system.perturbations);
  if (perturbations_any(&fields))
    return FAIL(ctx, "loops do not flip freely with%s", perturbations_describe(ctx, &fields) + 1);
  if (system_terms(&run->system).has_site_axis)
    return FAIL(ctx, "loops do not flip freely with the field3 or single_ion of the cell's sites");
  if (isnan(delta))
    return FAIL(ctx, "loops need one ratio of Jz to |Jxy| on all bonds");
  if (run->start != START_AUTO)
    return FAIL(ctx, "loops have no --start");
  return (delta >= -1 && delta <= 1) ||
         FAIL(ctx, "delta %g is outside -1 to 1, where a loop's %s would have a negative weight",
              delta, delta > 0 ? "crosses" : "bars");
}

static void keep_version(Context *ctx, uint64_t version, Run *run) {
  if (version != MIXING_USUAL || run->sampler_version != MIXING_AT_ALL_SCALES)
    return;
  run->sampler_version = MIXING_USUAL;
  context_warn(ctx,
               "it goes on with sampler %d, which is too slow to change the parities of these odd "
               "rings, so its results can be wrong; start a new run",
               MIXING_USUAL);
}

static bool is_unsound(Context *ctx, const Run *stored) {
  Run fresh = {stored->system};
  return stored->sampler_version == MIXING_USUAL && settings_complete(ctx, WITH_TRIALS, &fresh) &&
         fresh.sampler_version == MIXING_AT_ALL_SCALES;
}

static bool start(Context *ctx, const Run *run, VectorPath path, void **chain) {
  return source_new(ctx, run, path, *chain = NEW(ctx, Source, 1));
}

static void warm_up(void *chain) {
  loops_sweep(((Source *)chain)->engine);
}

static void sweep(void *chain, Text *lines) {
  source_sweep(chain, lines);
}

// data/FORMATS.md has the format.
static void save(const void *chain, Text *bytes) {
  const Source *source = chain;
  const System *system = &source->run.system;
  const LoopState state = loops_state(source->engine);
  const uint64_t kinks = state.kink_count, places = state.place_count;
  text_append(bytes, &kinks, sizeof kinks);
  text_append(bytes, &state.random, sizeof state.random);
  text_append(bytes, state.spins, system_lines(system));
  text_append(bytes, state.kinks, kinks * sizeof *state.kinks);
  if (system->slices)
    text_append(bytes, state.kink_times, kinks * sizeof *state.kink_times);
  if (system_turned_delta(system) != 0) {
    text_append(bytes, &places, sizeof places);
    text_append(bytes, state.was_kink, (places + 7) / 8);
  }
}

static LoopState take_state(Context *ctx, const System *system, Bytes *bytes) {
  LoopState state = {.kink_count = *(const uint64_t *)bytes_take(ctx, bytes, 1, sizeof(uint64_t))};
  state.random = *(const Random *)bytes_take(ctx, bytes, 1, sizeof(Random));
  state.spins = bytes_take(ctx, bytes, system_lines(system), 1);
  state.kinks = bytes_take(ctx, bytes, state.kink_count, sizeof(uint32_t));
  if (system->slices)
    state.kink_times = bytes_take(ctx, bytes, state.kink_count, sizeof(uint32_t));
  if (system_turned_delta(system) != 0) {
    state.place_count = *(const uint64_t *)bytes_take(ctx, bytes, 1, sizeof(uint64_t));
    state.was_kink =
        bytes_take(ctx, bytes, state.place_count / 8 + (state.place_count % 8 != 0), 1);
  }
  return state;
}

static bool restore(void *chain, Bytes bytes) {
  const Source *source = chain;
  Context own = {.out_of_memory = source->ctx->out_of_memory};
  const LoopState state = take_state(&own, &source->run.system, &bytes);
  const bool ok = bytes_are_used_up(bytes) ? loops_restore(source->engine, &state)
                                           : FAIL(source->ctx, "damaged checkpoint: wrong size");
  context_release(&own);
  return ok;
}

const SamplerType LOOP_SAMPLER = {.name = LOOP_METHOD,
                                  .help =
                                      "loop clusters, for -1 <= delta <= 1 and a field along S^1",
                                  .accepts = accepts,
                                  .complete = settings_complete,
                                  .keep_version = keep_version,
                                  .is_unsound = is_unsound,
                                  .start = start,
                                  .warm_up = warm_up,
                                  .sweep = sweep,
                                  .save = save,
                                  .restore = restore};
