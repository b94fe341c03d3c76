#include "sampler/loop/bonds.h"

#include <math.h>

typedef struct {
  Bonds bonds;
  uint32_t next[2]; // within the box, and across its seam
  double least, most, *couplings;
} Builder;

static bool is_on_seam(const Bond *bond) {
  return bond->wraps[0] || bond->wraps[1] || bond->wraps[2];
}

static void survey_bond(void *self, const Bond *bond) {
  Builder *b = self;
  b->bonds.first_seam += is_on_seam(bond) ? 0 : bond->from.count * bond->to.count;
  b->least = bond->coupling < b->least ? bond->coupling : b->least;
  b->most = bond->coupling > b->most ? bond->coupling : b->most;
}

static void add_bond(void *self, const Bond *bond) {
  Builder *b = self;
  const bool wraps = is_on_seam(bond);
  int64_t winding = 0;
  for (uint32_t axis = MAX_DIMENSION; axis--;)
    winding = winding * (1 << WINDING_BITS) + bond->wraps[axis];
  for (uint32_t i = 0; i < bond->from.count; i++)
    for (uint32_t j = 0; j < bond->to.count; j++) {
      const uint32_t index = b->next[wraps]++;
      b->bonds.pairs[index] = (LinePair){bond->from.first + i, bond->to.first + j};
      if (wraps)
        b->bonds.seam_windings[index - b->bonds.first_seam] = winding;
      if (b->couplings)
        b->couplings[index] = bond->coupling;
    }
}

Bonds bonds_new(Context *ctx, const Lattice *lattice) {
  const uint32_t count = (uint32_t)lattice->line_bonds;
  Builder b = {{count}, .least = INFINITY};
  lattice_each_bond(lattice, survey_bond, &b);
  b.next[1] = b.bonds.first_seam;
  b.bonds.pairs = NEW(ctx, LinePair, size_max(count, lattice->lines));
  b.bonds.seam_windings = NEW(ctx, int64_t, count - b.bonds.first_seam);
  b.couplings = b.least < b.most ? NEW(ctx, double, count) : NULL;
  lattice_each_bond(lattice, add_bond, &b);
  if (b.couplings) {
    for (uint32_t k = 0; k < count; k++)
      b.couplings[k] *= count / lattice->weight;
    b.bonds.aliases = aliases_new(ctx, b.couplings, count);
    context_free(ctx, b.couplings);
  }
  return b.bonds;
}
