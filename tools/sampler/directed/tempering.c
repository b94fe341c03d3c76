#include "sampler/directed/tempering.h"

#include "sampler/directed/worms.h"

#include <math.h>

enum { MOST_SITES = 36, MOST_RUNGS = 64 };
static const double COLD = 6, HOT = 2; // beta times the barrier

// The most that one spin's terms in S^3 can hold it with.
static double barrier_of(const Hamiltonian *h) {
  double holds[MOST_SITES] = {0}, most = 0;
  for (const BondTerm *bond = h->bonds; bond < h->bonds + h->bond_count; bond++) {
    const double hold =
        fabs(bond->jz) * site_spin(&h->sites[bond->from]) * site_spin(&h->sites[bond->to]);
    holds[bond->from] += 2 * hold, holds[bond->to] += 2 * hold;
  }
  for (uint32_t k = 0; k < h->site_count; k++) {
    const SiteTerm *site = &h->sites[k];
    most = fmax(most, holds[k] + fabs(site->single_ion) * site_spin(site) * site_spin(site));
  }
  return most;
}

// Neighbouring rungs overlap if ln beta differs by about the inverse root of the hops' number plus
// the specific heat. Any ladder is exact, so a rough number of hops serves.
static double next_beta(const Hamiltonian *h, double beta) {
  double hopping = 0;
  for (const BondTerm *bond = h->bonds; bond < h->bonds + h->bond_count; bond++)
    hopping += bond->jxy * site_spin(&h->sites[bond->from]) * site_spin(&h->sites[bond->to]) *
               (bond->jxy < fabs(bond->jz) ? 0.25 + 0.75 * bond->jxy / fabs(bond->jz) : 1);
  for (const SiteTerm *site = h->sites; site < h->sites + h->site_count; site++)
    hopping += h->field * site_spin(site) / 2;
  return beta / (1 + 1.3 / sqrt(beta * hopping + 0.5 * h->site_count + 1));
}

size_t ladder_length(const Hamiltonian *h, double beta) {
  if (h->site_count > MOST_SITES || !h->has_competition || beta * barrier_of(h) < COLD)
    return 0;
  size_t count = 0;
  for (; count <= MOST_RUNGS && beta * barrier_of(h) > HOT; count++)
    beta = next_beta(h, beta);
  return count <= MOST_RUNGS ? count : 0;
}

Ladder ladder_new(const Engine *e) {
  const Hamiltonian *h = &e->hamiltonian;
  double beta = e->run.system.beta;
  Ladder ladder = {.count = ladder_length(h, beta)};
  ladder.rungs = NEW(e->ctx, Rung, ladder.count);
  for (Rung *rung = ladder.rungs; rung < ladder.rungs + ladder.count; rung++) {
    beta = next_beta(h, beta);
    rung->level = level_new(e, beta);
    for (size_t k = 0; k < COPIES; k++) {
      rung->lines[k] = world_lines_new(e->ctx, h);
      world_lines_copy(e->ctx, h, &e->turns->lines[k], &rung->lines[k]);
    }
  }
  return ladder;
}

static void swap_lines(WorldLines *a, WorldLines *b) {
  const WorldLines first = *a;
  *a = *b, *b = first;
}

// A rung measures nothing, and has fewer worms, as it has fewer vertices.
static void sweep_rung(Engine *e, Rung *rung) {
  const uint64_t tries = e->tries;
  Passages *const passages = e->passages;
  WormTimes *const times = e->times;
  e->tries = 2 + (uint64_t)((double)tries * rung->level.beta / e->run.system.beta / 2);
  e->passages = NULL, e->times = NULL, e->turns->rung = &rung->level;
  for (size_t k = 0; k < COPIES; k++)
    swap_lines(&e->turns->lines[k], &rung->lines[k]);
  worms_run(e, 1);
  for (size_t k = 0; k < COPIES; k++)
    swap_lines(&e->turns->lines[k], &rung->lines[k]);
  e->tries = tries, e->passages = passages, e->times = times, e->turns->rung = NULL;
}

// ln(colder/hotter), by a series in IEEE operations. The ratio is under 2.3.
static double log_ratio(double colder, double hotter) {
  const double z = (colder - hotter) / (colder + hotter);
  double sum = 0;
  for (int power = 41; power > 0; power -= 2)
    sum = sum * z * z + 1.0 / power;
  return 2 * z * sum;
}

// World lines with N hops and the mean diagonal energy E weigh beta^N exp(-beta E). The trades go
// from hot to cold, so that good lines can come all the way down at once.
static void trade(const Ladder *ladder, Engine *e, size_t k) {
  const DiagonalTerms *terms = &e->turns->diagonal;
  double hot_energy = diagonal_energy(terms, &ladder->rungs[ladder->count - 1].lines[k]);
  for (size_t step = ladder->count; step--;) {
    Rung *hotter = &ladder->rungs[step];
    WorldLines *hot = &hotter->lines[k], *cold = step ? &hotter[-1].lines[k] : &e->turns->lines[k];
    const double beta = step ? hotter[-1].level.beta : e->run.system.beta,
                 cold_energy = diagonal_energy(terms, cold);
    const double cost =
        (beta - hotter->level.beta) * (hot_energy - cold_energy) -
        log_ratio(beta, hotter->level.beta) * ((double)hot->count - (double)cold->count);
    if (cost <= 0 || random_survives(&e->random, cost))
      swap_lines(hot, cold);
    else
      hot_energy = cold_energy;
  }
}

void ladder_sweep(const Ladder *ladder, Engine *e) {
  for (size_t step = 0; step < ladder->count; step++)
    sweep_rung(e, &ladder->rungs[step]);
  for (size_t k = 0; ladder->count && k < COPIES; k++)
    trade(ladder, e, k);
}
