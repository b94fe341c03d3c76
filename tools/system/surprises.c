#include "system/surprises.h"

#include "base/key_list.h"
#include "system/caveats.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void warn_of_frustration(Context *ctx, const System *system) {
  if (system->delta != 1 || !system_has_odd_ring(system) || system_terms(system).has_own_deltas)
    return;
  const bool is_the_box = !system->lattice || system->lattice->pieces.odd_rings_wind;
  context_warn(ctx,
               "this is not the Heisenberg antiferromagnet: %s, so at delta 1 the coupling stays "
               "ferromagnetic in the plane, and antiferromagnetic along S3%s",
               is_the_box ? "the box has odd rings that go around it, and is not bipartite"
                          : "the lattice has odd rings, and is not bipartite",
               is_the_box ? "; take an even box, or open ends"
                          : "; the frustrated antiferromagnet has a sign problem");
}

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

static void warn_of_missing_sites(Context *ctx, const UnitCell *cell) {
  const uint32_t missing = cell->numbers[cell->site_count - 1] + 1 - cell->site_count;
  uint32_t first = 0;
  while (missing && cell->numbers[first] == first)
    first++;
  if (missing)
    context_warn(ctx,
                 "no bond has site %u%s, so the cell has %u sites; they count from 0, and a free "
                 "spin needs a bond with the coupling 0",
                 first, missing > 1 ? context_format(ctx, " or %u others", missing - 1) : "",
                 cell->site_count);
}

// The list goes by the sites' numbers, and starts again when it runs out.
static void warn_of_shifted_spins(Context *ctx, const Lattice *lattice) {
  enum { SHOWN = 6 };
  const UnitCell *cell = &lattice->cell;
  Spins spins;
  if (cell->has_spins || !description_read_spins(ctx, lattice->description.of[KEY_SPIN], &spins))
    return;
  bool is_shifted = false;
  Text given = text_new(ctx);
  for (uint32_t site = 0; site < cell->site_count; site++) {
    const uint32_t twice = lattice_site(lattice, 0, site).count;
    is_shifted |= twice != spins.twice[site % spins.count];
    if (site < SHOWN)
      text_printf(&given, "%ssite %s has spin %g", site ? ", " : "",
                  unit_cell_site_name(ctx, cell, site), twice / 2.0);
  }
  if (is_shifted || cell->site_count % spins.count)
    context_warn(ctx, "the list of %zu spins starts at site 0 and repeats, so %s%s", spins.count,
                 given.data, cell->site_count > SHOWN ? ", ..." : "");
}

// As in a ladder that is asked for as a square lattice of 2 x 20 cells.
static void warn_of_doubled_rungs(Context *ctx, const Lattice *lattice) {
  const uint32_t *cells = lattice->cells;
  if (lattice->cell.site_count > 1 || (cells[0] <= 2 && cells[1] <= 2 && cells[2] <= 2))
    return;
  for (uint32_t axis = 0; axis < lattice->cell.dimension; axis++)
    if (cells[axis] == 2 && lattice->pieces.winding_axes >> axis & 1)
      context_warn(ctx,
                   "with 2 cells along %c, two bonds join each pair of sites there, which doubles "
                   "their coupling; --open %c leaves one",
                   AXIS_LETTERS[axis], AXIS_LETTERS[axis]);
}

void system_warn(Context *ctx, const System *system) {
  const Lattice *lattice = system->lattice ? lattice_clean(system->lattice) : NULL;
  warn_of_frustration(ctx, system);
  if (!lattice)
    return;
  if (!cell_check_repeats(ctx, &lattice->cell)) // as a stored stream or a small sample may
    context_warn(ctx, "%s. Both count, so their couplings add up", ctx->error);
  warn_of_missing_sites(ctx, &lattice->cell);
  warn_of_shifted_spins(ctx, lattice);
  warn_of_doubled_rungs(ctx, lattice);
  if (lattice->pieces.count > 1)
    context_warn(ctx,
                 "the lattice falls into %u pieces that no bond joins; they are simulated as one "
                 "system, and each has a magnetization of its own",
                 lattice->pieces.count);
  if (!lattice->cell.has_vectors && caveats_have(lattice_caveats(ctx, lattice), CAVEAT_OBLIQUE))
    context_warn(ctx, "the cell's bonds favour a diagonal, as if its axes were oblique. They are "
                      "taken at right angles, so size, stiffness and distances are those of a "
                      "sheared lattice; for the true ones give the cell its vectors, or take a "
                      "rectangular one, with --sides");
}
