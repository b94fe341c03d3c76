#include "sampler/directed/agreement.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { SHORTEST_CHECKED = 4 * AGREEMENT_BLOCKS };                   // sweeps of a round
enum { ROUNDS_OF_A_TRIAL = 4, FEWEST_TRIALS = 3, MOST_LOSSES = 1 }; // A loss costs another trial.
// The limits on the variance between the copies, and on the square of their drift, over the
// variance of a mean. A false alarm costs one round. Beyond the third, the copies are in different
// states.
static const double MOST_RATIO = 8, MOST_DRIFT = 12, CLEAR_RATIO = 300;
static const double CLEAR_EXCESS = 10; // of beta times a copy's energy

Agreement agreement_new(const Engine *e, bool is_tempered) {
  Agreement a = {{e->run.warmup ? SETTLING : SETTLED, e->run.warmup, .cooling = e->cooling},
                 .is_tempered = is_tempered};
  for (size_t k = 0; k < COPIES; k++)
    a.before[k] = world_lines_new(e->ctx, &e->hamiltonian);
  return a;
}

static uint64_t unit_of(const Engine *e) {
  return size_max(e->run.warmup, LEAST_ROUND);
}

static void begin_round(Verdict *v, Engine *e, uint64_t units) {
  v->spent += v->length;
  e->round_length = v->length = units * unit_of(e);
  e->cooling = v->cooling = 0;
  e->tuning = (Tuning){0};
  e->turns->trial = (TurnTrial){0};
  memset(v->sums, 0, sizeof v->sums);
}

// It leaves room for the last round.
static bool has_time_for(const Verdict *v, const Engine *e, uint64_t units) {
  return v->spent + v->length + (units + 1) * unit_of(e) <= LONGEST_WARMUP * unit_of(e);
}

void agreement_restart(Agreement *a, Engine *e) {
  a->verdict = (Verdict){SETTLING};
  begin_round(&a->verdict, e, 1);
}

static void add_sweep(Verdict *v, const Engine *e) {
  const uint64_t block_length = v->length / 2 / AGREEMENT_BLOCKS,
                 left = v->length - e->tuning.sweeps;
  if (left >= block_length * AGREEMENT_BLOCKS)
    return;
  for (size_t k = 0; k < COPIES; k++) {
    const ClusterMeasures *m = &e->turns->records[0][k].means;
    const Record *worms = &e->records[0][k];
    const double windings =
        e->hamiltonian.field > 0 ? 0 : worms->windings[0] + worms->windings[1] + worms->windings[2];
    const double values[COMPARED] = {m->energy, m->m, m->at_once[0],
                                     windings / (double)worms->tries};
    for (size_t quantity = 0; quantity < COMPARED; quantity++)
      v->sums[quantity][k][left / block_length] += values[quantity] / (double)block_length;
  }
}

typedef struct {
  size_t quantity;
  double means[COPIES], variance; // of one of those
  double ratio, drift;
} Comparison;

// GSL's means and variances take long doubles, which differ between machines.
static Comparison compare(const Verdict *v, size_t quantity) {
  Comparison c = {quantity};
  Spread between = {0};
  double change = 0;
  for (size_t k = 0; k < COPIES; k++) {
    Spread within = {0};
    for (size_t block = 0; block < AGREEMENT_BLOCKS; block++) {
      spread_add(&within, v->sums[quantity][k][block]);
      change +=
          (2 * block < AGREEMENT_BLOCKS ? 1 : -1) * v->sums[quantity][k][block] / AGREEMENT_BLOCKS;
    }
    spread_add(&between, c.means[k] = within.mean);
    c.variance += spread_variance(&within) / (AGREEMENT_BLOCKS - 1) / COPIES;
  }
  c.variance += 1e-12 * (1 + between.mean * between.mean);
  c.ratio = between.squares / (COPIES - 1) / c.variance;
  c.drift = change * change / COPIES / c.variance;
  return c;
}

// It has the largest drift of any.
static Comparison worst_comparison(const Verdict *v) {
  Comparison worst = {0};
  for (size_t quantity = 0; quantity < COMPARED; quantity++) {
    const Comparison own = compare(v, quantity);
    const double drift = fmax(own.drift, worst.drift);
    worst = own.ratio > worst.ratio ? own : worst;
    worst.drift = drift;
  }
  return worst;
}

// A bit for each copy whose energy is clearly above the lowest.
static uint64_t excited_copies(const Verdict *v, const Engine *e) {
  const Comparison c = compare(v, COPY_ENERGY);
  const double limit = gsl_stats_min(c.means, 1, COPIES) +
                       fmax(CLEAR_EXCESS / e->run.system.beta, 5 * sqrt(c.variance));
  uint64_t copies = 0;
  for (size_t k = 0; k < COPIES; k++)
    copies |= (uint64_t)(c.means[k] > limit) << k;
  return copies;
}

static void melt(Verdict *v, Engine *e, uint64_t copies) {
  const Hamiltonian *h = &e->hamiltonian;
  e->cooling = v->cooling = copies;
  for (size_t k = 0; k < COPIES; k++) {
    if (!(copies >> k & 1))
      continue;
    e->turns->lines[k].count = 0;
    for (uint32_t site = 0; site < h->site_count; site++)
      e->turns->lines[k].states[site] = (uint8_t)random_below(&e->random, h->sites[site].states);
  }
}

// A crystal can freeze around a ring of hops that winds around the box, and keep it for ages.
// Windings that belong to the state come back soon.
static void unwind(const Comparison *windings, Engine *e) {
  const double least = gsl_stats_min(windings->means, 1, COPIES);
  for (size_t k = 0; windings->ratio >= MOST_RATIO && k < COPIES; k++)
    if (windings->means[k] > least + 3 * sqrt(windings->variance))
      e->turns->lines[k].count = 0;
}

// Sites count along the last axis most slowly, so half of them in a row are a slab.
static void begin_trial(Agreement *a, Engine *e) {
  Verdict *v = &a->verdict;
  const uint32_t sites = e->hamiltonian.site_count, slab = sites / (v->trials ? 4 : 2);
  for (size_t k = 0; k < COPIES; k++) {
    WorldLines *lines = &e->turns->lines[k];
    lines->count = 0;
    for (uint32_t site = 0; site < sites; site++) {
      const bool is_leaders = (site + k * (sites / COPIES)) % sites < slab;
      lines->states[site] = a->before[v->rivals[v->leader ^ !is_leaders].copy].states[site];
    }
  }
  v->rounds = 0;
  begin_round(v, e, 1);
}

static void begin_contest(Agreement *a, Engine *e, const Comparison *worst) {
  Verdict *v = &a->verdict;
  size_t copies[2];
  gsl_stats_minmax_index(&copies[0], &copies[1], worst->means, 1, COPIES);
  for (size_t side = 0; side < 2; side++)
    v->rivals[side] = (Rival){copies[side], worst->means[copies[side]],
                              compare(v, COPY_ENERGY).means[copies[side]]};
  v->progression = CONTESTING, v->quantity = worst->quantity;
  for (size_t k = 0; k < COPIES; k++)
    world_lines_copy(e->ctx, &e->hamiltonian, &e->turns->lines[k], &a->before[k]);
  begin_trial(a, e);
}

// `winner` may be NULL. The last round tunes the worms, and parts the copies of one winner.
static void end_contest(Agreement *a, Engine *e, const Rival *winner) {
  for (size_t k = 0; k < COPIES; k++)
    world_lines_copy(e->ctx, &e->hamiltonian, &a->before[winner ? winner->copy : k],
                     &e->turns->lines[k]);
  a->verdict.progression = LAST_ROUND;
  begin_round(&a->verdict, e, 1);
}

// Where the bonds are frustrated, two halves often leave walls between them for good. So a state of
// higher energy may win there without being stable.
static bool is_suspect(const Verdict *v, const Engine *e) {
  return e->hamiltonian.is_frustrated && v->rivals[v->leader].energy > v->rivals[!v->leader].energy;
}

static void end_round_of_trial(Agreement *a, Engine *e) {
  Verdict *v = &a->verdict;
  const Comparison c = compare(v, v->quantity);
  const double near = (v->rivals[1].value - v->rivals[0].value) / 4;
  uint64_t wins[2] = {0};
  for (size_t k = 0; k < COPIES; k++) {
    wins[0] += c.means[k] < v->rivals[0].value + near;
    wins[1] += c.means[k] > v->rivals[1].value - near;
  }
  if (wins[0] + wins[1] < COPIES && v->rounds < ROUNDS_OF_A_TRIAL &&
      has_time_for(v, e, v->rounds)) {
    begin_round(v, e, v->rounds);
    return;
  }
  if (v->trials++)
    v->losses += COPIES - wins[v->leader];
  else
    v->leader = wins[1] > wins[0];
  const bool is_open =
      v->losses <= MOST_LOSSES && 2 * wins[v->leader] > COPIES && !is_suspect(v, e);
  if (is_open && v->trials == FEWEST_TRIALS + v->losses)
    end_contest(a, e, &v->rivals[v->leader]);
  else if (is_open && has_time_for(v, e, 1))
    begin_trial(a, e);
  else
    end_contest(a, e, NULL);
}

// Frustrated bonds leave walls most often, and so get more rounds before a contest.
static void end_round_of_settling(Agreement *a, Engine *e) {
  Verdict *v = &a->verdict;
  const Comparison worst = worst_comparison(v);
  const bool is_clear = worst.ratio > CLEAR_RATIO && worst.drift < MOST_DRIFT;
  const uint64_t most = a->is_tempered                 ? 8
                        : e->hamiltonian.is_frustrated ? 11
                        : is_clear                     ? 3
                                                       : 7,
                 units = 1 + v->rounds / 3, excited = excited_copies(v, e);
  const bool differ =
      v->length >= SHORTEST_CHECKED && !(worst.ratio < MOST_RATIO && worst.drift < MOST_DRIFT);
  if (differ && v->rounds < most) {
    const Comparison windings = compare(v, COPY_WINDINGS);
    unwind(&windings, e);
    begin_round(v, e, units);
    melt(v, e, v->rounds % 2 && !a->is_tempered ? excited : 0);
  } else if (differ && worst.ratio > CLEAR_RATIO && !a->is_tempered) {
    begin_contest(a, e, &worst);
  } else {
    v->progression = SETTLED;
  }
}

void agreement_add(Agreement *a, Engine *e) {
  Verdict *v = &a->verdict;
  add_sweep(v, e);
  if (e->tuning.sweeps < v->length)
    return;
  turns_tune(e);
  v->rounds++;
  if (v->progression == SETTLING)
    end_round_of_settling(a, e);
  else if (v->progression == CONTESTING)
    end_round_of_trial(a, e);
  else
    v->progression = SETTLED;
}

bool verdict_is_valid(const Verdict *v, const Engine *e) {
  const uint64_t units = v->length / unit_of(e);
  return v->progression <= SETTLED && units <= LONGEST_WARMUP &&
         v->spent / unit_of(e) <= LONGEST_WARMUP && v->rounds <= LONGEST_WARMUP &&
         (v->length || v->progression == SETTLED) && v->leader < 2 && v->quantity < COMPARED &&
         v->rivals[0].copy < COPIES && v->rivals[1].copy < COPIES;
}
