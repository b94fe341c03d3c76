// All states weigh alike, so different products of spins are uncorrelated. With q = S(S + 1)/3,
// each component of a spin has the variance q, and its square q (4q - 1)/5.
#include "system/hot_limit.h"

#include "base/key_list.h"

#include <math.h>
#include <stdlib.h>

static double spin_variance(uint32_t twice) {
  return twice * (twice + 2) / 12.0;
}

// In a thin box several bonds join one pair of sites, and their couplings add up before the square.
typedef struct {
  Context *ctx;
  KeyList pairs;
  Exchange *sums; // by pair
  double coherent, apart;
} BondSums;

static void add_bond(void *self, const Bond *bond) {
  BondSums *b = self;
  const uint32_t key[] = {(uint32_t)size_min(bond->from.site, bond->to.site),
                          (uint32_t)size_max(bond->from.site, bond->to.site)};
  Exchange *sum = &b->sums[key_list_add(b->ctx, &b->pairs, key, sizeof key)];
  const Exchange own = bond->exchange;
  const double weight = spin_variance(bond->from.count) * spin_variance(bond->to.count),
               square = 2 * own.jxy * own.jxy + own.jz * own.jz;
  b->apart += weight * square;
  b->coherent += weight * (square + 4 * own.jxy * sum->jxy + 2 * own.jz * sum->jz);
  sum->jxy += own.jxy, sum->jz += own.jz;
}

HotLimit hot_limit_of(Context *ctx, const System *system) {
  const Lattice *lattice = system->lattice;
  const double *given = system->perturbations.of, present = 1 - given[PARAMETER_DILUTION],
               count = lattice->cell.site_count;
  HotLimit out = {0};
  for (uint32_t site = 0; site < lattice->cell.site_count; site++) {
    const uint32_t twice = lattice_lines_of(lattice, site).count;
    const SiteFields own = system_site_fields(system, site);
    const double q = spin_variance(twice), share = present / count;
    out.entropy += share * log(twice + 1);
    out.energy += share * own.single_ion * q;
    out.variance += share * q *
                    (system->field * system->field + own.field3 * own.field3 +
                     pow(given[PARAMETER_FIELD3_DISORDER], 2) / 3 +
                     own.single_ion * own.single_ion * (4 * q - 1) / 5);
  }
  Context scratch = {.out_of_memory = ctx->out_of_memory};
  BondSums bonds = {&scratch, .sums = NEW(&scratch, Exchange,
                                          lattice->cell.bond_count * lattice_cell_count(lattice))};
  lattice_each_bond(lattice, add_bond, &bonds);
  context_release(&scratch);
  out.variance += present * present / lattice->sites *
                  (bonds.coherent + bonds.apart * pow(given[PARAMETER_BOND_DISORDER], 2) / 3);
  return out;
}

const char *hot_limit_text(Context *ctx, HotLimit limit) {
  return context_format(ctx, "%.9g %.9g %.9g", limit.entropy, limit.energy + 0.0, limit.variance);
}

bool hot_limit_parse(const char *text, HotLimit *out) {
  double *const parts[] = {&out->entropy, &out->energy, &out->variance};
  for (size_t k = 0; text && k < COUNT_OF(parts); k++) {
    char *end = NULL;
    *parts[k] = strtod(text, &end);
    text = end > text && isfinite(*parts[k]) ? end : NULL;
  }
  return text && !*text && out->variance > 0;
}
