#include "directed/hamiltonian.h"

#include <math.h>

typedef struct {
  Hamiltonian *out;
  double delta;
} Collector;

static void add_bond(void *self, const Bond *bond) {
  const Collector *c = self;
  c->out->bonds[c->out->bond_count++] =
      (BondTerm){bond->coupling,
                 bond->coupling * c->delta,
                 bond->from.site,
                 bond->to.site,
                 {bond->wraps[0], bond->wraps[1], bond->wraps[2]}};
}

Hamiltonian hamiltonian_new(Context *ctx, const System *system) {
  const Lattice *lattice = system_lattice(ctx, system);
  Hamiltonian out = {NEW(ctx, SiteTerm, lattice->sites),
                     pieces_label_sites(ctx, lattice),
                     NEW(ctx, BondTerm, lattice->cell.bond_count * lattice_cell_count(lattice)),
                     lattice->sites,
                     lattice->pieces.count,
                     .has_odd_ring = system_has_odd_ring(system)};
  for (uint32_t site = 0; site < lattice->sites; site++)
    out.sites[site] =
        (SiteTerm){system_field3(system), system_single_ion(system),
                   lattice_site(lattice, 0, site % lattice->cell.site_count).count + 1};
  lattice_each_bond(lattice, add_bond, &(Collector){&out, system->delta});
  return out;
}

bool hamiltonian_has_easy_axis(const Hamiltonian *h) {
  bool has = false;
  for (const BondTerm *bond = h->bonds; bond < h->bonds + h->bond_count; bond++)
    has |= fabs(bond->jz) > bond->jxy;
  for (const SiteTerm *site = h->sites; site < h->sites + h->site_count; site++)
    has |= site->single_ion < 0 && site->states > 2;
  return has;
}

bool hamiltonian_has_one_field(const Hamiltonian *h) {
  bool has = true;
  for (const SiteTerm *site = h->sites; site < h->sites + h->site_count; site++)
    has &= site->field3 == h->sites->field3;
  return has;
}
