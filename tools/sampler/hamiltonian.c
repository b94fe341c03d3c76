#include "sampler/hamiltonian.h"

#include <math.h>

static void add_bond(void *self, const Bond *bond) {
  Hamiltonian *h = self;
  h->bonds[h->bond_count++] = (BondTerm){bond->coupling,
                                         bond->exchange.jz,
                                         bond->from.site,
                                         bond->to.site,
                                         {bond->wraps[0], bond->wraps[1], bond->wraps[2]}};
}

// Without competition the pattern of the order, or its mirror image, suits every term.
static bool find_competition(const Hamiltonian *h) {
  bool competes = h->is_frustrated, pulls[2] = {false};
  for (const BondTerm *bond = h->bonds; bond < h->bonds + h->bond_count; bond++)
    competes |= fabs(bond->jz) < bond->jxy;
  for (const SiteTerm *site = h->sites; site < h->sites + h->site_count; site++) {
    competes |= site->single_ion > 0 && site->states > 2;
    pulls[(site->field3 > 0) != site->is_opposite] |= site->field3 != 0;
  }
  return competes || (pulls[0] && pulls[1]);
}

Hamiltonian hamiltonian_new(Context *ctx, const System *system) {
  const Lattice *lattice = system->lattice, *clean = lattice_clean(lattice);
  Hamiltonian out = {NEW(ctx, SiteTerm, lattice->sites),
                     pieces_label_sites(ctx, lattice, rule_of_sublattices),
                     NEW(ctx, BondTerm, lattice->cell.bond_count * lattice_cell_count(lattice)),
                     lattice->sites,
                     .has_odd_ring = system_has_odd_ring(system),
                     .field = system->field};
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
  out.is_frustrated = system_has_easy_axis(system) && !system_has_order3(system);
  out.has_competition = system_has_easy_axis(system) && find_competition(&out);
  return out;
}
