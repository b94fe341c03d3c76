// The bonds of the whole box, from those of its cell.
#include "system/lattice.h"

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

void lattice_each_bond(const Lattice *lattice, void (*visit)(void *self, const Bond *bond),
                       void *self) {
  const CellBond *const bonds = lattice->cell.bonds;
  const uint32_t *cells = lattice->cells;
  for (uint32_t cell = 0; cell < lattice_cell_count(lattice); cell++) {
    const int32_t at[] = {(int32_t)(cell % cells[0]), (int32_t)(cell / cells[0] % cells[1]),
                          (int32_t)(cell / cells[0] / cells[1])};
    for (const CellBond *own = bonds; own < bonds + lattice->cell.bond_count; own++) {
      Bond bond = {lattice_site(lattice, cell, own->from),
                   .coupling = own->is_g ? lattice->coupling : own->coupling, .in_cell = own};
      if (bond.coupling > 0 && follow(lattice, at, &bond))
        visit(self, &bond);
    }
  }
}
