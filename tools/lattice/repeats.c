#include "lattice/repeats.h"

#include "base/key_list.h"

#include <math.h>

// A bond and its reverse have the same key, if their couplings agree to four digits. A row with
// other couplings is a further term of H.
typedef struct {
  int32_t ends[2], steps[MAX_DIMENSION];
  int32_t is_g[BOND_PARTS], digits[BOND_PARTS], exponents[BOND_PARTS];
} BondKey;

static BondKey key_of(const CellBond *bond) {
  int32_t direction = (int32_t)bond->to - (int32_t)bond->from;
  for (size_t axis = 0; !direction && axis < MAX_DIMENSION; axis++)
    direction = bond->steps[axis];
  BondKey key = {0};
  key.ends[direction < 0] = (int32_t)bond->from;
  key.ends[direction >= 0] = (int32_t)bond->to;
  for (size_t axis = 0; axis < MAX_DIMENSION; axis++)
    key.steps[axis] = direction < 0 ? -bond->steps[axis] : bond->steps[axis];
  for (BondPart part = 0; part < BOND_PARTS; part++) {
    key.is_g[part] = bond->is_g[part];
    // The factor keeps a power of 2 and a number just under it on one side of the exponent's step.
    key.digits[part] =
        (int32_t)lround(1e4 * frexp(1.37 * bond->numbers[part], &key.exponents[part]));
  }
  return key;
}

static const char *bond_text(Context *ctx, const UnitCell *cell, size_t index) {
  Text text = text_new(ctx);
  unit_cell_write_bond(cell, index, &text);
  return text.data;
}

bool cell_check_repeats(Context *ctx, const UnitCell *cell) {
  KeyList known = {0};
  size_t *firsts = NEW(ctx, size_t, cell->bond_count); // the first bond of each key
  size_t repeats = 0, pair[2] = {0};
  for (size_t k = 0; k < cell->bond_count; k++) {
    const CellBond *bond = &cell->bonds[k];
    if (bond->numbers[PLANAR] == 0 && (!cell->is_textbook || bond->numbers[AXIAL] == 0))
      continue;
    const BondKey key = key_of(bond);
    const uint32_t count = known.count, number = key_list_add(ctx, &known, &key, sizeof key);
    if (number == count)
      firsts[number] = k;
    else if (!repeats++)
      pair[0] = firsts[number], pair[1] = k;
  }
  key_list_free(ctx, &known);
  context_free(ctx, firsts);
  return !repeats ||
         FAIL(ctx, "the cell lists a bond twice, as '%s' and '%s'%s", bond_text(ctx, cell, pair[0]),
              bond_text(ctx, cell, pair[1]),
              repeats > 1 ? context_format(ctx, ", and %zu more like it", repeats - 1) : "");
}
