#include "sampler/directed/state.h"

#include "sampler/directed/tuning.h"
#include "stream/snapshot.h"

// A state with clusters starts with these bytes, where any other has its generator.
static const char WITH_CLUSTERS[] = "with clusters 1";

// The next sweep drops the diagonal vertices, so it needs no more of them than their places.
static void save_copy(const Engine *e, const Copy *copy, Text *bytes) {
  const uint64_t count = copy->count;
  text_append(bytes, &count, sizeof count);
  for (uint32_t site = 0; site < e->tables.site_count; site++)
    text_append(bytes, &(uint8_t){(uint8_t)(copy->states[site] / TYPE_SIZE)}, 1);
  for (uint32_t vertex = copy->first_vertex; vertex < copy->first_vertex + count; vertex++) {
    const int32_t hop = type_hop(&e->tables, e->types[vertex]);
    const uint32_t event = e->bonds[vertex] | (uint32_t)hop << HOP_SHIFT;
    text_append(bytes, &event, sizeof event);
  }
}

// Those of the copies, of the contest, and of each rung.
static size_t sets_of_lines(const DirectedChain *chain) {
  return 2 + chain->ladder.count;
}

static void save_turns(const DirectedChain *chain, Text *bytes) {
  const Engine *e = &chain->engine;
  const Turns *t = e->turns;
  text_append(bytes, &chain->agreement.verdict, sizeof(Verdict));
  text_append(bytes, &t->share, sizeof t->share);
  text_append(bytes, &t->clusters->usual_keep, sizeof(double));
  text_append(bytes, &t->trial, sizeof t->trial);
  for (size_t set = 0; set < sets_of_lines(chain); set++)
    for (size_t k = 0; k < COPIES; k++)
      world_lines_save(&e->hamiltonian,
                       set > 1 ? &chain->ladder.rungs[set - 2].lines[k]
                       : set   ? &chain->agreement.before[k]
                               : &t->lines[k],
                       bytes);
}

void directed_chain_save(const DirectedChain *chain, Text *bytes) {
  const Engine *e = &chain->engine;
  const uint64_t ahead = chain->ahead.size - chain->taken;
  if (e->turns)
    text_append(bytes, WITH_CLUSTERS, sizeof WITH_CLUSTERS);
  text_append(bytes, &e->random, sizeof e->random);
  text_append(bytes, &e->tuning, sizeof e->tuning);
  if (e->turns)
    save_turns(chain, bytes);
  for (size_t k = 0; !e->turns && k < COPIES; k++)
    save_copy(e, &e->copies[k], bytes);
  text_append(bytes, &ahead, sizeof ahead);
  text_append(bytes, chain->ahead.data + chain->taken, ahead);
}

static bool is_state_of(const Engine *e, uint32_t site, uint32_t state) {
  return site < e->tables.site_count && state / TYPE_SIZE < e->hamiltonian.sites[site].states;
}

// Follows the world lines up through one event.
static bool replay(Engine *e, Copy *copy, uint32_t vertex, uint32_t event) {
  const int32_t hop = (int32_t)event >> HOP_SHIFT;
  e->bonds[vertex] = event & ((1U << HOP_SHIFT) - 1);
  e->types[vertex] = hop_offset(&e->tables, hop);
  if (hop < -1 || e->bonds[vertex] >= e->tables.bond_count)
    return false;
  const BondEntry *bond = &e->tables.bonds[e->bonds[vertex]];
  const BondKind *kind = &e->tables.kinds[bond->kind];
  copy->states[bond->from] += (uint32_t)hop * TYPE_SIZE;
  copy->states[bond->to] -= (uint32_t)hop * TYPE_SIZE;
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
    copy->tallies[TALLY_WINDINGS + axis] += (int64_t)hop * kind->wraps[axis];
  return !hop || (kind->jxy > 0 && is_state_of(e, bond->from, copy->states[bond->from]) &&
                  is_state_of(e, bond->to, copy->states[bond->to]));
}

static bool restore_copy(Context *scratch, Engine *e, Copy *copy, Bytes *bytes) {
  const uint32_t sites = e->tables.site_count;
  const uint64_t count = *(const uint64_t *)bytes_take(scratch, bytes, 1, sizeof count);
  const uint8_t *states = bytes_take(scratch, bytes, sites, 1);
  const uint32_t *events = bytes_take(scratch, bytes, count, sizeof *events);
  bool ok = bytes->at && count <= e->capacity;
  for (uint32_t site = 0; ok && site < sites; site++) {
    copy->states[site] = states[site] * (uint32_t)TYPE_SIZE;
    ok = is_state_of(e, site, copy->states[site]);
  }
  for (uint32_t k = 0; ok && k < count; k++)
    ok = replay(e, copy, copy->first_vertex + k, events[k]);
  for (uint32_t site = 0; ok && site < sites; site++)
    ok = copy->states[site] == states[site] * (uint32_t)TYPE_SIZE;
  copy->count = ok ? (uint32_t)count : 0;
  return ok;
}

static bool restore_turns(Context *scratch, DirectedChain *chain, Bytes *bytes) {
  Engine *e = &chain->engine;
  Turns *t = e->turns;
  const Verdict *verdict = bytes_take(scratch, bytes, 1, sizeof *verdict);
  chain->agreement.verdict = *verdict;
  e->round_length = verdict->length, e->cooling = verdict->cooling;
  t->share = *(const uint64_t *)bytes_take(scratch, bytes, 1, sizeof t->share);
  const double keep = t->clusters->usual_keep =
      *(const double *)bytes_take(scratch, bytes, 1, sizeof keep);
  t->trial = *(const TurnTrial *)bytes_take(scratch, bytes, 1, sizeof t->trial);
  bool ok = verdict_is_valid(verdict, e) && t->share && t->share <= MOST_SHARE && keep >= 0 &&
            keep <= 1 && t->trial.kept >= 0;
  for (size_t set = 0; set < sets_of_lines(chain); set++)
    for (size_t k = 0; ok && k < COPIES; k++)
      ok = world_lines_restore(e->ctx, &e->hamiltonian, e->capacity, bytes,
                               set > 1 ? &chain->ladder.rungs[set - 2].lines[k]
                               : set   ? &chain->agreement.before[k]
                                       : &t->lines[k]);
  return ok;
}

// A chain of worms alone goes on with clusters, after a warm-up of their own.
static void add_clusters(DirectedChain *chain) {
  Engine *e = &chain->engine;
  for (size_t k = 0; k < COPIES; k++)
    turns_keep(e, k);
  agreement_restart(&chain->agreement, e);
}

static bool is_sum(double value) {
  return value >= 0 && value < 1e30;
}

// A try counts as a step, and a sweep aims at no more than a few steps for each place.
static bool is_tuning_of(const Engine *e, const Tuning *t) {
  bool ok = t->sweeps <= e->round_length && is_sum(t->hops) && is_sum(t->hop_squares) &&
            is_sum(t->candidates) && is_sum(t->kept + 1);
  for (size_t k = 0; k < COPIES; k++)
    ok = ok && is_sum(t->tries[k]) && is_sum(t->steps[k] - t->tries[k]) && is_sum(t->places[k]) &&
         t->places[k] <= (double)t->sweeps * tuning_steps(e, &(Copy){.count = e->capacity});
  return ok;
}

static bool is_generator(const Random *random) {
  bool ok = random->scalar[0] | random->scalar[1] | random->scalar[2] | random->scalar[3];
  for (size_t lane = 0; lane < RANDOM_LANES; lane++)
    ok = ok && random->lanes[0][lane] | random->lanes[1][lane] | random->lanes[2][lane] |
                   random->lanes[3][lane];
  return ok;
}

static bool are_whole_sweeps(const Engine *e, const Text *text) {
  size_t lines = 0;
  for (size_t k = 0; k < text->size; k++)
    lines += text->data[k] != CLUSTER_MARK && (!k || text->data[k - 1] == '\n');
  const char *mark = strrchr(text->data, CLUSTER_MARK);
  if (mark && strchr(mark, '\n') == text->data + text->size - 1)
    return false;
  return strlen(text->data) == text->size && (!text->size || text->data[text->size - 1] == '\n') &&
         lines % run_lines_of_a_sweep(&e->run) == 0;
}

bool directed_chain_restore(DirectedChain *chain, Bytes bytes) {
  Engine *e = &chain->engine;
  Context scratch = {.out_of_memory = e->ctx->out_of_memory};
  const bool has_clusters = e->turns && bytes.end - bytes.at > (ptrdiff_t)sizeof WITH_CLUSTERS &&
                            !memcmp(bytes.at, WITH_CLUSTERS, sizeof WITH_CLUSTERS);
  bytes.at += has_clusters ? sizeof WITH_CLUSTERS : 0;
  e->random = *(const Random *)bytes_take(&scratch, &bytes, 1, sizeof e->random);
  e->tuning = *(const Tuning *)bytes_take(&scratch, &bytes, 1, sizeof e->tuning);
  bool ok = is_generator(&e->random) && (!has_clusters || restore_turns(&scratch, chain, &bytes)) &&
            is_tuning_of(e, &e->tuning);
  for (size_t k = 0; ok && !has_clusters && k < COPIES; k++)
    ok = restore_copy(&scratch, e, &e->copies[k], &bytes);
  const uint64_t ahead = *(const uint64_t *)bytes_take(&scratch, &bytes, 1, sizeof ahead);
  const char *text = bytes_take(&scratch, &bytes, ahead, 1);
  ok = ok && bytes_are_used_up(bytes);
  if (ok) {
    text_append(&chain->ahead, text, ahead);
    if (e->turns && !has_clusters)
      add_clusters(chain);
    directed_chain_tune(chain);
  }
  context_release(&scratch);
  return (ok && are_whole_sweeps(e, &chain->ahead)) ||
         FAIL(e->ctx, "damaged checkpoint: it holds no state of this run");
}
