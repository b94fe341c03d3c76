#include "sampler/diagonal_energy.h"

#include <string.h>

DiagonalTerms diagonal_terms_new(Context *ctx, const Hamiltonian *h) {
  DiagonalTerms t = {h, NEW(ctx, uint32_t, h->site_count + 1),
                     NEW(ctx, Neighbour, 2 * (size_t)h->bond_count),
                     NEW(ctx, double, h->site_count), NEW(ctx, bool, h->site_count)};
  uint32_t *ends = t.first_neighbours; // Each falls to its site's start as the list is filled.
  for (const BondTerm *bond = h->bonds; bond < h->bonds + h->bond_count; bond++)
    ends[bond->from]++, ends[bond->to]++;
  for (uint32_t site = 0; site < h->site_count; site++)
    ends[site + 1] += ends[site];
  for (const BondTerm *bond = h->bonds; bond < h->bonds + h->bond_count; bond++) {
    t.neighbours[--ends[bond->from]] = (Neighbour){bond->to, bond->jz};
    t.neighbours[--ends[bond->to]] = (Neighbour){bond->from, bond->jz};
  }
  return t;
}

static void set_spins(const DiagonalTerms *t, const WorldLines *lines) {
  for (uint32_t site = 0; site < t->hamiltonian->site_count; site++)
    t->spins[site] = spin_of_state(t->hamiltonian->sites[site].states, lines->states[site]);
}

// What it costs to add `change` to the site's spin.
static double cost_of(const DiagonalTerms *t, uint32_t site, double change) {
  const SiteTerm *own = &t->hamiltonian->sites[site];
  double pull = own->single_ion * (2 * t->spins[site] + change) - own->field3;
  for (uint32_t k = t->first_neighbours[site]; k < t->first_neighbours[site + 1]; k++)
    pull += t->neighbours[k].jz * t->spins[t->neighbours[k].site];
  return change * pull;
}

// A hop changes one site or two. Returns how many.
static size_t sites_of_hop(const Hamiltonian *h, uint32_t hop, uint32_t sites[2]) {
  const uint32_t place = hop_place(hop);
  sites[0] = place < h->bond_count ? h->bonds[place].from : place - h->bond_count;
  sites[1] = place < h->bond_count ? h->bonds[place].to : sites[0];
  return place < h->bond_count ? 2 : 1;
}

static double time_left(const WorldLines *lines, size_t hop) {
  return 1 - (double)lines->times[hop] / TICKS;
}

double diagonal_energy(const DiagonalTerms *t, const WorldLines *lines) {
  const Hamiltonian *h = t->hamiltonian;
  double energy = 0;
  set_spins(t, lines);
  for (uint32_t site = 0; site < h->site_count; site++)
    energy += t->spins[site] * (h->sites[site].single_ion * t->spins[site] - h->sites[site].field3);
  for (const BondTerm *bond = h->bonds; bond < h->bonds + h->bond_count; bond++)
    energy += bond->jz * t->spins[bond->from] * t->spins[bond->to];
  for (size_t k = 0; k < lines->count; k++) {
    uint32_t sites[2];
    for (size_t side = 0, count = sites_of_hop(h, lines->hops[k], sites); side < count; side++) {
      const double change = side ? -hop_change(lines->hops[k]) : hop_change(lines->hops[k]);
      energy += time_left(lines, k) * cost_of(t, sites[side], change);
      t->spins[sites[side]] += change;
    }
  }
  return energy;
}

static void average_spins(const DiagonalTerms *t, const WorldLines *lines) {
  set_spins(t, lines);
  memset(t->has_hops, 0, t->hamiltonian->site_count * sizeof *t->has_hops);
  for (size_t k = 0; k < lines->count; k++) {
    uint32_t sites[2];
    const size_t count = sites_of_hop(t->hamiltonian, lines->hops[k], sites);
    for (size_t side = 0; side < count; side++) {
      t->spins[sites[side]] += (side ? -1 : 1) * hop_change(lines->hops[k]) * time_left(lines, k);
      t->has_hops[sites[side]] = true;
    }
  }
}

// Half of the offers are the mirror state, and the others any state.
void diagonal_turn_idle_sites(const DiagonalTerms *t, double beta, Random *random,
                              WorldLines *lines) {
  average_spins(t, lines);
  for (uint32_t site = 0; site < t->hamiltonian->site_count; site++) {
    if (t->has_hops[site])
      continue;
    const uint32_t states = t->hamiltonian->sites[site].states, old = lines->states[site];
    const size_t drawn = random_below(random, 2 * (size_t)states),
                 offer = drawn < states ? drawn : states - 1 - old;
    const double change = (double)offer - old, cost = beta * cost_of(t, site, change);
    if (cost > 0 && !random_survives(random, cost))
      continue;
    lines->states[site] = (uint8_t)offer;
    t->spins[site] += change;
  }
}
