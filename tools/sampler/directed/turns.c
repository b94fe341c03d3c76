#include "sampler/directed/turns.h"

#include "sampler/cluster/clusters.h"
#include "sampler/directed/tuning.h"

#include <math.h>

enum { WARMING_SHARE = 2, PAIRS = COPIES / 2 };

// A frozen system keeps all candidates. Some of their noise must stay in its energy, so that the
// error covers the excitations that are too rare to occur.
static const double MOST_KEEP = 0.85;

Turns *turns_new(Engine *e, VectorPath path) {
  Turns *t = NEW(e->ctx, Turns, 1);
  *t = (Turns){clusters_new(e->ctx, &e->hamiltonian, path, &e->random),
               diagonal_terms_new(e->ctx, &e->hamiltonian), .share = WARMING_SHARE};
  for (size_t k = 0; k < COPIES; k++)
    t->lines[k] = world_lines_new(e->ctx, &e->hamiltonian);
  return t;
}

Level level_new(const Engine *e, double beta) {
  return (Level){beta, poisson_new(e->ctx, beta * e->tables.top),
                 poisson_new(e->ctx, beta * e->turns->clusters->elements.rate)};
}

void turns_allocate(Engine *e) {
  Turns *t = e->turns;
  clusters_allocate(t->clusters, e->capacity);
  for (size_t stage = 0; stage < ANNEALING_STAGES; stage++)
    t->stages[stage] = level_new(e, e->run.system.beta * (double)(stage + 1) / ANNEALING_STAGES);
  t->records = context_alloc(e->ctx, e->batch, sizeof *t->records);
  t->quantiles = NEW(e->ctx, double, e->batch *MOST_SHARE *PAIRS);
  t->times = NEW(e->ctx, uint32_t, (size_t)e->capacity + (size_t)4 * LANES);
}

static const Level *level_of(const Engine *e, size_t k) {
  return e->turns->rung ? e->turns->rung : &e->turns->stages[tuning_stage(e, k)];
}

static size_t share_now(const Engine *e) {
  return e->turns->rung ? 1 : e->is_warming_up ? WARMING_SHARE : e->turns->share;
}

// Two copies take opposite quantiles. Each has the exact law, and most of what the number of
// candidates adds to the noise cancels in their mean.
void turns_begin_batch(Engine *e, size_t sweeps) {
  for (size_t k = 0; k < sweeps * share_now(e) * PAIRS; k++)
    e->turns->quantiles[k] = random_uniform(&e->random);
}

static void add_measures(const ClusterMeasures *one, double weight, ClusterMeasures *sum) {
  sum->energy += weight * one->energy;
  sum->noise += weight * one->noise;
  sum->kept += weight * one->kept;
  sum->zeeman += weight * one->zeeman;
  sum->field_kinks += weight * one->field_kinks;
  sum->m += weight * one->m;
  sum->m_square += weight * one->m_square;
  for (size_t k = 0; k < 2; k++) {
    sum->at_once[k] += weight * one->at_once[k];
    sum->over_time[k] += weight * one->over_time[k];
  }
}

static void sweep_clusters(Engine *e, size_t k) {
  Turns *t = e->turns;
  const Level *level = level_of(e, k);
  const size_t share = share_now(e), sweep = e->copies[k].sweeps_done;
  const double *quantiles = t->quantiles + sweep * share * PAIRS + k / 2;
  TurnRecord *record = &t->records[sweep][k];
  double first = 0, squares = 0;
  record->means = (ClusterMeasures){0};
  clusters_load(t->clusters, &t->lines[k]);
  for (size_t turn = 0; turn < share; turn++) {
    const double quantile = k % 2 ? 1 - quantiles[turn * PAIRS] : quantiles[turn * PAIRS];
    const ClusterMeasures one =
        clusters_sweep(t->clusters, level->beta, poisson_quantile(&level->clusters, quantile),
                       turn + 1 == share && !t->rung ? &record->graph : NULL);
    add_measures(&one, 1 / (double)share, &record->means);
    first = turn ? first : one.energy;
    squares += (one.energy - first) * (one.energy - first) / (double)share;
  }
  const double mean = record->means.energy - first;
  record->energy_square = squares - mean * mean - record->means.noise;
  clusters_store(t->clusters, &t->lines[k]);
}

// The size of the order, and M, at time 0. They are in units of 1/2.
static Jumps position_of(const Hamiltonian *h, const WorldLines *lines) {
  int64_t order = 0, magnetization = 0;
  for (uint32_t site = 0; site < h->site_count; site++) {
    const int32_t twice = 2 * lines->states[site] + 1 - (int32_t)h->sites[site].states;
    order += h->sites[site].is_opposite ? -twice : twice;
    magnetization += twice;
  }
  return (Jumps){fabs((double)order), (double)magnetization};
}

static void add_jump(Jumps from, Jumps to, Jumps *sum) {
  sum->order += (to.order - from.order) * (to.order - from.order);
  sum->magnetization +=
      (to.magnetization - from.magnetization) * (to.magnetization - from.magnetization);
}

static bool counts_jumps(const Engine *e) {
  return e->is_warming_up && !e->turns->rung && 2 * e->tuning.sweeps >= e->round_length;
}

uint32_t turns_take(Engine *e, size_t k) {
  Turns *t = e->turns;
  const Hamiltonian *h = &e->hamiltonian;
  WorldLines *lines = &t->lines[k];
  Copy *copy = &e->copies[k];
  if (h->has_competition)
    diagonal_turn_idle_sites(&t->diagonal, level_of(e, k)->beta, &e->random, lines);
  const Jumps before = counts_jumps(e) ? position_of(h, lines) : (Jumps){0};
  sweep_clusters(e, k);
  if (counts_jumps(e))
    add_jump(before, position_of(h, lines), &t->trial.by_clusters), t->trial.sweeps++,
        t->trial.kept += t->records[0][k].means.kept;
  for (uint32_t site = 0; site < h->site_count; site++)
    copy->states[site] = lines->states[site] * (uint32_t)TYPE_SIZE;
  memcpy(e->hops, lines->hops, lines->count * sizeof *e->hops);
  memset(copy->tallies, 0, sizeof copy->tallies);
  for (size_t n = 0; h->field == 0 && n < lines->count; n++)
    for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
      copy->tallies[TALLY_WINDINGS + axis] +=
          (int64_t)hop_change(lines->hops[n]) * h->bonds[hop_place(lines->hops[n])].wraps[axis];
  return (uint32_t)lines->count;
}

const Poisson *turns_candidates(const Engine *e, size_t k) {
  return &level_of(e, k)->worms;
}

void turns_interleave(Engine *e, size_t k, size_t candidates) {
  Turns *t = e->turns;
  t->clusters->passes->interleave(&e->random, &t->lines[k], candidates, t->times,
                                  (uint8_t *)e->is_candidate);
}

// The series' vertices have uniform times, of which the hops keep theirs.
void turns_keep(Engine *e, size_t k) {
  Turns *t = e->turns;
  const Hamiltonian *h = &e->hamiltonian;
  const Copy *copy = &e->copies[k];
  WorldLines *lines = &t->lines[k];
  const Jumps before = counts_jumps(e) ? position_of(h, lines) : (Jumps){0};
  for (uint32_t site = 0; site < h->site_count; site++)
    lines->states[site] = (uint8_t)(copy->states[site] / TYPE_SIZE);
  if (counts_jumps(e))
    add_jump(before, position_of(h, lines), &t->trial.by_worms);
  world_lines_resize(e->ctx, lines, e->passes->collect_hops(e, copy));
  memcpy(lines->hops, e->hops, lines->count * sizeof *e->hops);
  t->clusters->passes->draw_times(&e->random, copy->count, t->times);
  const uint8_t *was_hop = (const uint8_t *)e->was_hop;
  for (size_t vertex = 0, count = 0; vertex < copy->count; vertex++) {
    lines->times[count] = t->times[vertex];
    count += was_hop[vertex / LANES] >> vertex % LANES & 1;
  }
}

// Where clusters lead, they get about five sixths of the work. With B the worms measure nothing,
// and so can be rarer still.
static uint64_t leading_share(const Engine *e) {
  const Elements *elements = &e->turns->clusters->elements;
  const double beta = e->run.system.beta;
  const double ours = beta * elements->rate + (elements->counts ? 3.0 : 1.0) * elements->line_count,
               theirs = beta * e->tables.top + e->tables.site_count;
  const double most = e->hamiltonian.field > 0 ? MOST_SHARE : MOST_SHARE / 2.0;
  return (uint64_t)fmax(LEADING_SHARE, most * fmin(1, theirs / ours));
}

// A whole sweep of worms costs about five of clusters. Clusters lead if they move both quantities
// as far.
void turns_tune(Engine *e) {
  Turns *t = e->turns;
  const Jumps ours = t->trial.by_clusters, theirs = t->trial.by_worms;
  t->clusters->usual_keep =
      t->trial.sweeps > 0 ? fmin(MOST_KEEP, t->trial.kept / t->trial.sweeps) : 0;
  const double ratio = fmin((ours.order + 1) / (theirs.order + 1),
                            (ours.magnetization + 1) / (theirs.magnetization + 1));
  t->share = !system_has_order3(&e->run.system) && e->hamiltonian.has_competition ? 1
             : ratio > 0.8                                                        ? leading_share(e)
             : ratio > 0.3                                                        ? LEADING_SHARE
                                                                                  : 1;
}
