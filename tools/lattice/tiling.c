// The bonds of the whole box, from those of its cell.
#include "lattice/disorder_draws.h"
#include "lattice/lattice.h"

// False if the bond leaves the box by an open end.
static bool follow(const Lattice *lattice, const int32_t at[MAX_DIMENSION], Bond *bond) {
  uint32_t cell = 0;
  for (uint32_t axis = MAX_DIMENSION; axis--;) {
    const int32_t count = (int32_t)lattice->cells[axis];
    int32_t place = at[axis] + bond->in_cell->steps[axis];
    bond->wraps[axis] = place < 0 ? (place + 1) / count - 1 : place < count ? 0 : place / count;
    if (bond->wraps[axis] && !(lattice->periodic >> axis & 1))
      return false;
    place -= bond->wraps[axis] * count;
    cell = cell * (uint32_t)count + (uint32_t)place;
  }
  bond->to = lattice_site(lattice, cell, bond->in_cell->to);
  return true;
}

static double number_of(const Lattice *lattice, const CellBond *bond, BondPart part) {
  return bond->is_g[part] ? bond->numbers[part] * lattice->coupling : bond->numbers[part];
}

Exchange lattice_exchange(const Lattice *lattice, const CellBond *bond) {
  const double planar = number_of(lattice, bond, PLANAR),
               axial = bond->has_axial ? number_of(lattice, bond, AXIAL) : lattice->delta;
  return lattice->cell.is_textbook ? (Exchange){planar, axial}
                                   : (Exchange){-planar, planar * axial};
}

void lattice_each_bond(const Lattice *lattice, void (*visit)(void *self, const Bond *bond),
                       void *self) {
  const CellBond *const bonds = lattice->cell.bonds;
  const uint32_t *cells = lattice->cells;
  uint64_t number = 0;
  for (uint32_t cell = 0; cell < lattice_cell_count(lattice); cell++) {
    const int32_t at[] = {(int32_t)(cell % cells[0]), (int32_t)(cell / cells[0] % cells[1]),
                          (int32_t)(cell / cells[0] / cells[1])};
    for (const CellBond *own = bonds; own < bonds + lattice->cell.bond_count; own++, number++) {
      const Exchange clean = lattice_exchange(lattice, own);
      const double factor = disorder_bond_factor(&lattice->disorder, number);
      Bond bond = {lattice_site(lattice, cell, own->from),
                   .coupling = factor * fabs(clean.jxy),
                   {factor * clean.jxy, factor * clean.jz},
                   factor,
                   own};
      if ((bond.coupling > 0 || bond.exchange.jz != 0) && bond.from.count &&
          follow(lattice, at, &bond) && bond.to.count)
        visit(self, &bond);
    }
  }
}
