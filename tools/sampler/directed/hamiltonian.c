#include "sampler/directed/hamiltonian.h"

#include <math.h>

static void add_bond(void *self, const Bond *bond) {
  Hamiltonian *h = self;
  h->bonds[h->bond_count++] = (BondTerm){bond->coupling,
                                         bond->exchange.jz,
                                         bond->from.site,
                                         bond->to.site,
                                         {bond->wraps[0], bond->wraps[1], bond->wraps[2]}};
}

Hamiltonian hamiltonian_new(Context *ctx, const System *system) {
  const Lattice *lattice = system->lattice, *clean = lattice_clean(lattice);
  Hamiltonian out = {NEW(ctx, SiteTerm, lattice->sites),
                     pieces_label_sites(ctx, lattice, rule_of_sublattices),
                     NEW(ctx, BondTerm, lattice->cell.bond_count * lattice_cell_count(lattice)),
                     lattice->sites, .has_odd_ring = system_has_odd_ring(system)};
  SiteLabel *pattern = pieces_label_sites(ctx, clean, rule_of_order3);
  for (uint32_t site = 0; site < lattice->sites; site++) {
    const SiteFields fields = system_site_fields(system, site);
    out.sites[site] = (SiteTerm){fields.field3, fields.single_ion,
                                 lattice_lines_of(lattice, site).count + 1, pattern[site].is_odd};
    out.most_states = (uint32_t)size_max(out.most_states, lattice_lines_of(clean, site).count + 1);
    out.piece_count = (uint32_t)size_max(out.piece_count, out.labels[site].piece + 1);
  }
  context_free(ctx, pattern);
  lattice_each_bond(lattice, add_bond, &out);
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
  for (const BondTerm *bond = h->bonds; bond < h->bonds + h->bond_count; bond++)
    has &= bond->jxy == 0 || h->sites[bond->from].field3 == h->sites[bond->to].field3;
  return has;
}
