#include "system/lattice.h"

#include "base/number.h"

#include <math.h>
#include <stdlib.h>

static bool read_spins(Context *ctx, const char *text, Lattice *out) {
  const UnitCell *cell = &out->cell;
  const size_t numbers = (size_t)cell->numbers[cell->site_count - 1] + 1;
  Spins spins;
  if (!description_read_spins(ctx, text ? text : LATTICE_KEY_INFO[KEY_SPIN].of_square, &spins))
    return false;
  if (spins.count > numbers)
    return FAIL(ctx, "spin '%.40s' is for a site that does not exist: the cell has %zu", text,
                numbers);
  out->first_line = NEW(ctx, uint32_t, cell->site_count + 1);
  for (uint32_t site = 0; site < cell->site_count; site++)
    out->first_line[site + 1] =
        out->first_line[site] + spins.twice[cell->numbers[site] % spins.count];
  out->description.of[KEY_SPIN] = description_write_spins(ctx, spins);
  return true;
}

static bool read_coupling(Context *ctx, const char *text, Lattice *out) {
  bool has_g = false;
  for (size_t k = 0; k < out->cell.bond_count; k++)
    has_g |= out->cell.bonds[k].is_g;
  out->coupling = 1;
  if (text && (!number_parse_real(text, &out->coupling) || out->coupling > MAX_COUPLING))
    return FAIL(ctx, "coupling must be a number up to %g, not '%.40s'", MAX_COUPLING, text);
  if (out->coupling < 0)
    return FAIL(ctx, "the coupling %g " NEGATIVE_COUPLING, out->coupling);
  if (!has_g && out->coupling != 1)
    return FAIL(ctx, "coupling is the value of g, and the lattice %s has no bond g",
                out->cell.name);
  out->description.of[KEY_COUPLING] =
      context_format(ctx, "%s", number_exact(out->coupling + 0.0).text);
  return true;
}

// To the digits of its word, which also hide the last bit of a root.
static double rounded(Context *ctx, double value) {
  return strtod(context_format(ctx, "%.12g", value), NULL);
}

double lattice_size(Context *ctx, double volume, uint32_t dimension) {
  return rounded(ctx, pow(volume, 1.0 / dimension));
}

static bool read_box(Context *ctx, LatticeDescription words, double size, Lattice *out) {
  const uint32_t axes = out->cell.dimension;
  const char *const *text = words.of;
  Dimensions sides, cells = {axes};
  uint32_t open = 0;
  if (!text[KEY_CELLS] == !(size > 0))
    return FAIL(ctx, size > 0 ? "give only one of size and cells" : "give a size, or cells");
  if (!description_read_dimensions(
          ctx, KEY_SIDES, text[KEY_SIDES] ? text[KEY_SIDES] : out->cell.sides, axes, &sides) ||
      (text[KEY_CELLS] &&
       !description_read_dimensions(ctx, KEY_CELLS, text[KEY_CELLS], axes, &cells)) ||
      (text[KEY_OPEN] && !description_read_open(ctx, text[KEY_OPEN], axes, &open)))
    return false;
  double count = 1, volume = 1;
  for (uint32_t axis = 0; axis < axes; axis++) {
    out->sides[axis] = rounded(ctx, sides.along[axis]);
    if (size > 0)
      cells.along[axis] = fmax(1, floor(size / out->sides[axis] + 0.5));
    count *= cells.along[axis];
    volume *= cells.along[axis] * out->sides[axis];
  }
  const double lines = count * out->first_line[out->cell.site_count];
  if (lines > MAX_LINES)
    return FAIL(ctx, "%.0f sites, each counted 2S times, are above the limit of %d", lines,
                MAX_LINES);
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
    out->cells[axis] = axis < axes ? (uint32_t)cells.along[axis] : 1;
  out->periodic = ((1U << axes) - 1) & ~open;
  out->sites = (uint32_t)count * out->cell.site_count;
  out->lines = (uint32_t)lines;
  out->size = lattice_size(ctx, volume, axes);
  out->description.of[KEY_CELLS] = description_write_dimensions(ctx, cells);
  out->description.of[KEY_SIDES] = description_write_dimensions(ctx, sides);
  out->description.of[KEY_OPEN] = description_write_open(ctx, open);
  out->description.of[KEY_SITES] = context_format(ctx, "%u", out->sites);
  return true;
}

// How many copies of a bond the box has, and whether they come back to their own cell.
static double copies_of(const Lattice *lattice, const CellBond *bond, bool *returns) {
  double copies = 1;
  *returns = true;
  for (uint32_t axis = 0; axis < lattice->cell.dimension; axis++) {
    const uint32_t step = (uint32_t)abs(bond->steps[axis]), count = lattice->cells[axis];
    copies *= lattice->periodic >> axis & 1 ? count : fmax(0, (double)count - step);
    *returns &= step % count == 0;
  }
  return copies;
}

static bool sum_bonds(Context *ctx, Lattice *out) {
  const UnitCell *cell = &out->cell;
  double pairs = 0, twists[MAX_DIMENSION] = {0};
  for (const CellBond *bond = cell->bonds; bond < cell->bonds + cell->bond_count; bond++) {
    bool returns = false;
    const double coupling = bond->is_g ? out->coupling : bond->coupling;
    const double count = (coupling > 0) * copies_of(out, bond, &returns) *
                         lattice_site(out, 0, bond->from).count *
                         lattice_site(out, 0, bond->to).count;
    if (count > 0 && returns && bond->from == bond->to) {
      Text words = text_new(ctx);
      unit_cell_write_bond(cell, (size_t)(bond - cell->bonds), &words);
      return FAIL(ctx,
                  "in a box of %s cells, the bond '%s' leads from a site around to itself; take "
                  "more cells, or open ends",
                  out->description.of[KEY_CELLS], words.data);
    }
    pairs += count;
    out->weight += count * coupling;
    for (uint32_t axis = 0; axis < cell->dimension; axis++) {
      const double share = (double)bond->steps[axis] / out->cells[axis];
      out->twist = fmax(out->twist, twists[axis] += count * coupling * share * share);
    }
  }
  if (pairs > MAX_LINE_BONDS)
    return FAIL(ctx, "%.0f bonds, each counted (2S)(2S') times, are above the limit of %d", pairs,
                MAX_LINE_BONDS);
  out->line_bonds = (size_t)pairs;
  return pairs > 0 || FAIL(ctx, "the lattice has no bond with a coupling");
}

bool lattice_new(Context *ctx, const UnitCell *cell, LatticeDescription words, double size,
                 Lattice *out) {
  *out = (Lattice){*cell, {{[KEY_LATTICE] = cell->name}}};
  if (!read_spins(ctx, words.of[KEY_SPIN], out) ||
      !read_coupling(ctx, words.of[KEY_COUPLING], out) || !read_box(ctx, words, size, out) ||
      !sum_bonds(ctx, out))
    return false;
  out->pieces = pieces_find(ctx, out);
  return true;
}
