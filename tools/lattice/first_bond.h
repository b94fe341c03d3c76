// An edge list has no line of names, so its first line is taken for a bond. But programs write
// other things there, which look like one: pandas numbers the columns, and many write the counts of
// the sites and of the bonds.
#ifndef XY_FIRST_BOND_H
#define XY_FIRST_BOND_H

#include "import/long_table.h"
#include "lattice/cell.h"

// Of a finished cell, whose bonds had no names. Fails if the other bonds do not show that its first
// is one. `first` is that line.
bool first_bond_check(Context *ctx, const UnitCell *cell, const Row *first, size_t width,
                      Separator separator);

#endif
