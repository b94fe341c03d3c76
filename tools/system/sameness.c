#include "system/sameness.h"

#include "base/number.h"

#include <string.h>

static Difference differ_in_lattice(Context *ctx, const System *a, const System *b) {
  const LatticeDescription first = system_lattice_description(ctx, a),
                           second = system_lattice_description(ctx, b);
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    if (strcmp(first.of[k], second.of[k]) != 0 && (k != KEY_CELLS || !system_is_plain_square(a) ||
                                                   !system_is_plain_square(b))) // It has a size.
      return (Difference){LATTICE_KEY_INFO[k].name, {first.of[k], second.of[k]}};
  if (!unit_cells_equal(&a->lattice->cell, &b->lattice->cell))
    return (Difference){"the cell", {"another", "one of that name"}};
  return (Difference){0};
}

Difference system_difference(Context *ctx, const System *a, const System *b) {
  const Difference difference =
      a->lattice != b->lattice ? differ_in_lattice(ctx, a, b) : (Difference){0};
  for (SystemParameter k = 0; !difference.name && k < SYSTEM_PARAMETERS; k++)
    if (system_get(a, k) != system_get(b, k))
      return (Difference){PARAMETERS[k].name,
                          {context_format(ctx, "%s", number_exact(system_get(a, k)).text),
                           context_format(ctx, "%s", number_exact(system_get(b, k)).text)}};
  return difference;
}

bool systems_equal(const System *a, const System *b) {
  bool equal = true;
  for (SystemParameter k = 0; equal && k < SYSTEM_PARAMETERS; k++)
    equal &= system_get(a, k) == system_get(b, k);
  if (!equal || a->lattice == b->lattice)
    return equal;
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    equal &= !strcmp(a->lattice->description.of[k], b->lattice->description.of[k]);
  return equal && unit_cells_equal(&a->lattice->cell, &b->lattice->cell);
}
