#include "sampler/directed/agreement.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { SHORTEST_CHECKED = 4 * AGREEMENT_BLOCKS, SETTLING_ROUNDS = 4, TRIALS = 3 };
// The limit on the variance between the copies over that within them. A false alarm costs one
// round.
static const double MOST_RATIO = 8;

Agreement agreement_new(const Engine *e, bool holds_contests) {
  Agreement a = {{e->run.warmup ? SETTLING : SETTLED, e->run.warmup},
                 .holds_contests = holds_contests};
  for (size_t k = 0; k < COPIES; k++)
    a.before[k] = world_lines_new(e->ctx, &e->hamiltonian);
  return a;
}

static uint64_t unit_of(const Engine *e) {
  return size_max(e->run.warmup, LEAST_ROUND);
}

static void begin_round(Verdict *v, Engine *e, uint64_t length) {
  v->spent += v->length;
  e->round_length = v->length = length;
  e->is_annealing = false;
  e->tuning = (Tuning){0};
  e->turns->by_clusters = e->turns->by_worms = (Jumps){0};
  memset(v->sums, 0, sizeof v->sums);
}

void agreement_restart(Agreement *a, Engine *e) {
  a->verdict = (Verdict){SETTLING, .length = 1};
  begin_round(&a->verdict, e, unit_of(e));
}

static void add_sweep(Verdict *v, const Engine *e) {
  const uint64_t block_length = v->length / 2 / AGREEMENT_BLOCKS,
                 left = v->length - e->tuning.sweeps;
  if (left >= block_length * AGREEMENT_BLOCKS)
    return;
  for (size_t k = 0; k < COPIES; k++) {
    const ClusterMeasures *m = &e->turns->records[0][k].means;
    const double values[COPY_QUANTITIES] = {m->energy, m->m, m->at_once[0]};
    for (CopyQuantity quantity = 0; quantity < COPY_QUANTITIES; quantity++)
      v->sums[quantity][k][left / block_length] += values[quantity] / (double)block_length;
  }
}

typedef struct {
  double ratio, means[COPIES];
  CopyQuantity quantity;
} Comparison;

static Comparison compare(const Verdict *v, CopyQuantity quantity) {
  Comparison c = {.quantity = quantity};
  double within = 0;
  for (size_t k = 0; k < COPIES; k++) {
    c.means[k] = gsl_stats_mean(v->sums[quantity][k], 1, AGREEMENT_BLOCKS);
    within +=
        gsl_stats_variance(v->sums[quantity][k], 1, AGREEMENT_BLOCKS) / AGREEMENT_BLOCKS / COPIES;
  }
  c.ratio = gsl_stats_variance(c.means, 1, COPIES) / (within + 1e-12 * (1 + *c.means * *c.means));
  return c;
}

static Comparison worst_comparison(const Verdict *v) {
  Comparison worst = {0};
  for (CopyQuantity quantity = 0; quantity < COPY_QUANTITIES; quantity++) {
    const Comparison own = compare(v, quantity);
    worst = own.ratio > worst.ratio ? own : worst;
  }
  return worst;
}

// Sites count along the last axis most slowly, so half of them in a row are a slab.
static void begin_trial(Agreement *a, Engine *e) {
  Verdict *v = &a->verdict;
  const uint32_t sites = e->hamiltonian.site_count;
  for (size_t k = 0; k < COPIES; k++) {
    WorldLines *lines = &e->turns->lines[k];
    lines->count = 0;
    for (uint32_t site = 0; site < sites; site++)
      lines->states[site] = a->before[v->rivals[(2 * site >= sites) ^ (k % 2)]].states[site];
  }
  v->rounds = 0;
  begin_round(v, e, unit_of(e));
}

static void begin_contest(Agreement *a, Engine *e, Comparison c) {
  Verdict *v = &a->verdict;
  size_t least = 0, most = 0;
  gsl_stats_minmax_index(&least, &most, c.means, 1, COPIES);
  *v = (Verdict){CONTESTING,    v->length,
                 v->spent,      .quantity = c.quantity,
                 {least, most}, {c.means[least], c.means[most]}};
  for (size_t k = 0; k < COPIES; k++)
    world_lines_copy(e->ctx, &e->hamiltonian, &e->turns->lines[k], &a->before[k]);
  begin_trial(a, e);
}

// One more round tunes the worms for these copies again.
static void give_up(Agreement *a, Engine *e) {
  for (size_t k = 0; k < COPIES; k++)
    world_lines_copy(e->ctx, &e->hamiltonian, &a->before[k], &e->turns->lines[k]);
  a->verdict.progression = SETTLING;
  a->verdict.rounds = SETTLING_ROUNDS;
  begin_round(&a->verdict, e, unit_of(e));
}

// The rival that all copies have come near, or 2.
static uint64_t winner_of(const Verdict *v) {
  const Comparison c = compare(v, (CopyQuantity)v->quantity);
  const double gap = v->rival_values[1] - v->rival_values[0];
  return gsl_stats_max(c.means, 1, COPIES) < v->rival_values[0] + gap / 4   ? 0
         : gsl_stats_min(c.means, 1, COPIES) > v->rival_values[1] - gap / 4 ? 1
                                                                            : 2;
}

static void end_trial_round(Agreement *a, Engine *e, bool agree) {
  Verdict *v = &a->verdict;
  const uint64_t winner = agree ? winner_of(v) : 2, unit = unit_of(e);
  const uint64_t next = winner < 2 ? unit : unit << size_min(v->rounds - 1, 2);
  const bool is_contradicted = winner < 2 && v->wins && winner != v->winner;
  if (winner < 2 && !is_contradicted && v->wins + 1 == TRIALS) {
    v->progression = SETTLED;
  } else if (is_contradicted || v->spent + v->length + next + unit > MOST_ROUNDS_OF_WARMUP * unit) {
    give_up(a, e);
  } else if (winner < 2) {
    v->wins++, v->winner = winner;
    begin_trial(a, e);
  } else {
    begin_round(v, e, next);
  }
}

void agreement_add(Agreement *a, Engine *e) {
  Verdict *v = &a->verdict;
  add_sweep(v, e);
  if (e->tuning.sweeps < v->length)
    return;
  const Comparison worst = worst_comparison(v);
  const bool agree = v->length < SHORTEST_CHECKED || worst.ratio < MOST_RATIO;
  turns_choose_share(e);
  v->rounds++;
  if (v->progression == CONTESTING)
    end_trial_round(a, e, agree);
  else if (!agree && v->rounds < SETTLING_ROUNDS)
    begin_round(v, e, unit_of(e) << (v->rounds - 1));
  else if (!agree && v->rounds == SETTLING_ROUNDS && a->holds_contests)
    begin_contest(a, e, worst);
  else
    v->progression = SETTLED;
}

bool verdict_is_valid(const Verdict *v, const Engine *e) {
  const uint64_t most = MOST_ROUNDS_OF_WARMUP * unit_of(e);
  return v->progression <= SETTLED && v->length <= most && v->spent <= most && v->rounds <= most &&
         (v->length || v->progression == SETTLED) && v->wins < TRIALS &&
         v->quantity < COPY_QUANTITIES && v->rivals[0] < COPIES && v->rivals[1] < COPIES;
}
