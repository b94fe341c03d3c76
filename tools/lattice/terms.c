#include "lattice/terms.h"

#include "lattice/pieces.h"

#include <stdlib.h>

static const double ROUNDING = 1e-11; // of a ratio Jz/Jxy

typedef struct {
  Terms *terms;
  double least, most; // of the bonds' deltas
} Survey;

static void survey_bond(void *self, const Bond *bond) {
  Survey *survey = self;
  Terms *terms = survey->terms;
  const double delta = bond->exchange.jz / bond->coupling;
  survey->least = fmin(survey->least, delta);
  survey->most = fmax(survey->most, delta);
  terms->is_isotropic &= fabs(fabs(delta) - 1) < ROUNDING;
  terms->has_easy_axis |= fabs(delta) > 1 + ROUNDING;
  terms->is_turned |= bond->exchange.jxy > 0;
  terms->axial_weight += fabs(bond->exchange.jz) * bond->from.count * bond->to.count;
}

static void survey_sites(const Lattice *lattice, Terms *terms) {
  for (uint32_t site = 0; lattice->cell.sites && site < lattice->cell.site_count; site++) {
    const CellSite *own = &lattice->cell.sites[site];
    const uint32_t twice = lattice_site(lattice, 0, site).count;
    const double single_ion = twice > 1 ? own->single_ion : 0;
    terms->site_weight += (double)lattice_cell_count(lattice) * twice *
                          (fabs(own->field3) + fabs(own->single_ion) * twice / 4);
    terms->has_site_axis |= twice && (own->field3 != 0 || single_ion != 0);
    terms->has_easy_ion |= single_ion < 0;
  }
}

Terms terms_find(Context *ctx, const Lattice *lattice) {
  const UnitCell *cell = &lattice->cell;
  Terms terms = {0};
  survey_sites(lattice, &terms);
  for (const CellBond *bond = cell->bonds; bond < cell->bonds + cell->bond_count; bond++)
    terms.has_own_deltas |= bond->has_axial || lattice_exchange(lattice, bond).jxy > 0;
  if (!terms.has_own_deltas)
    return terms;
  Survey survey = {&terms, INFINITY, -INFINITY};
  terms.is_isotropic = true;
  lattice_each_bond(lattice, survey_bond, &survey);
  const bool has_one =
      isfinite(survey.most) && survey.most - survey.least <= ROUNDING * fabs(survey.most);
  terms.delta = has_one ? strtod(context_format(ctx, "%.11g", survey.most), NULL) + 0.0 : NAN;
  terms.is_frustrated3 = pieces_are_frustrated(ctx, lattice, rule_of_order3);
  terms.is_isotropic &= !terms.is_frustrated3;
  return terms;
}
