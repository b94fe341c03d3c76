#include "sampler/directed/starts.h"

#include <math.h>

static double spin_of(const SiteTerm *site) {
  return (site->states - 1) / 2.0;
}

// Whether the ground state is the ferromagnet or the antiferromagnet along S^3, with no first-order
// transition nearby. The latter's field must be well below that of its spin flop.
static bool is_order_certain(const Engine *e) {
  const Hamiltonian *h = &e->hamiltonian;
  const bool is_staggered = h->bond_count && h->bonds->jz > 0;
  bool is_certain = h->piece_count == 1 && h->bond_count && hamiltonian_has_one_field(h) &&
                    !(is_staggered && h->has_odd_ring) &&
                    !system_terms(&e->run.system).is_frustrated3;
  double *holds = NEW(e->ctx, double, h->site_count);
  for (const BondTerm *bond = h->bonds; bond < h->bonds + h->bond_count; bond++) {
    const double excess = (is_staggered ? bond->jz : -bond->jz) - bond->jxy;
    is_certain &= excess > 0;
    holds[bond->from] += excess * spin_of(&h->sites[bond->to]);
    holds[bond->to] += excess * spin_of(&h->sites[bond->from]);
  }
  for (uint32_t k = 0; k < h->site_count; k++)
    is_certain &= (h->sites[k].single_ion <= 0 || h->sites[k].states == 2) &&
                  (!is_staggered || fabs(h->sites[k].field3) < holds[k]);
  context_free(e->ctx, holds);
  return is_certain;
}

// A wall across the box cuts at least one bond for each cell in its thinnest cross-section. In a
// chain or a thin strip, walls are there in equilibrium.
static bool are_walls_absent(const Engine *e) {
  static const double ENOUGH = 25; // exp(-25) times the most cells along an axis is under 1e-4
  const Hamiltonian *h = &e->hamiltonian;
  const uint32_t *cells = e->run.system.lattice->cells;
  const double section =
      (double)cells[0] * cells[1] * cells[2] / fmax(cells[0], fmax(cells[1], cells[2]));
  double weakest = INFINITY;
  for (const BondTerm *bond = h->bonds; bond < h->bonds + h->bond_count; bond++)
    weakest = fmin(weakest, 2 * (fabs(bond->jz) - bond->jxy) * spin_of(&h->sites[bond->from]) *
                                spin_of(&h->sites[bond->to]));
  return section > 1 && e->run.system.beta * weakest * section > ENOUGH;
}

// Different starts show whether worms stick. But where the order is known, the others would only
// leave domains that take ages to go; and order that is too hot melts at once.
static Start choose_start(const Engine *e, size_t copy) {
  static const Start MIXED[COPIES] = {START_POLARIZED, START_STAGGERED, START_HOT, START_HOT};
  if (e->run.start != START_AUTO)
    return e->run.start;
  if (is_order_certain(e) && are_walls_absent(e))
    return e->hamiltonian.bonds->jz > 0 ? START_STAGGERED : START_POLARIZED;
  return MIXED[copy];
}

void starts_set(Engine *e) {
  const Hamiltonian *h = &e->hamiltonian;
  for (size_t k = 0; k < COPIES; k++) {
    const Start start = e->starts[k] = choose_start(e, k);
    for (uint32_t site = 0; site < h->site_count; site++) {
      const uint32_t states = h->sites[site].states;
      const bool is_up =
          (h->sites[site].field3 >= 0) != (start == START_STAGGERED && h->labels[site].is_odd);
      e->copies[k].states[site] =
          TYPE_SIZE *
          (start == START_HOT ? (uint32_t)random_below(&e->random, states) : is_up * (states - 1));
    }
  }
}
