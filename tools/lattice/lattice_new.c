// Builds a lattice from its cell and the words that describe its box.
#include "lattice/lattice.h"

#include "base/number.h"
#include "lattice/pieces.h"
#include "lattice/terms.h"
#include "lattice/turn.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool take_own_spins(Context *ctx, const char *text, Lattice *out) {
  const UnitCell *cell = &out->cell;
  uint8_t least = MAX_TWICE_SPIN, most = 0, given = 0;
  for (uint32_t site = 0; site < cell->site_count; site++) {
    const uint8_t twice = cell->sites[site].twice_spin;
    out->first_line[site + 1] = out->first_line[site] + twice;
    least = twice && twice < least ? twice : least;
    most = twice > most ? twice : most;
  }
  const char *word = least == most ? description_write_spins(ctx, (Spins){&most, 1}) : OWN_SPINS;
  out->description.of[KEY_SPIN] = word;
  return !text || !strcmp(text, word) ||
         (description_read_spin(text, &given) && given == least && given == most) ||
         FAIL(ctx, "spin '%.40s' contradicts the cell, whose sites have spins of their own", text);
}

static bool read_spins(Context *ctx, const char *text, Lattice *out) {
  const UnitCell *cell = &out->cell;
  const size_t numbers = (size_t)cell->numbers[cell->site_count - 1] + 1;
  Spins spins;
  out->first_line = NEW(ctx, uint32_t, cell->site_count + 1);
  if (cell->has_spins)
    return take_own_spins(ctx, text, out);
  if (!description_read_spins(ctx, text ? text : LATTICE_KEY_INFO[KEY_SPIN].of_square, &spins))
    return false;
  if (spins.count > numbers)
    return FAIL(ctx, "spin '%.40s' is for a site that does not exist: the cell has %zu", text,
                numbers);
  for (uint32_t site = 0; site < cell->site_count; site++)
    out->first_line[site + 1] =
        out->first_line[site] + spins.twice[cell->numbers[site] % spins.count];
  out->description.of[KEY_SPIN] = description_write_spins(ctx, spins);
  return true;
}

static bool read_coupling(Context *ctx, const char *text, Lattice *out) {
  out->coupling = 1;
  if (text && (!number_parse_real(text, &out->coupling) || fabs(out->coupling) > MAX_COUPLING))
    return FAIL(ctx, "coupling must be a number up to %g, not '%.40s'", MAX_COUPLING, text);
  if (out->coupling != 1 && !unit_cell_has_g(&out->cell))
    return FAIL(ctx, "coupling is the value of g, and the lattice %s has no bond g",
                out->cell.name);
  out->description.of[KEY_COUPLING] =
      context_format(ctx, "%s", number_exact(out->coupling + 0.0).text);
  return true;
}

// Rounds a value to the digits of its word, which also hide the last bit of a root.
static double rounded(Context *ctx, double value) {
  return strtod(context_format(ctx, "%.12g", value), NULL);
}

double lattice_size(Context *ctx, double volume, uint32_t dimension) {
  return rounded(ctx, pow(volume, 1.0 / dimension));
}

static bool read_sides(Context *ctx, const char *text, Lattice *out) {
  static const double RIGHT_ANGLE = 1e-6; // of the cosine, since vectors come with few digits
  const UnitCell *cell = &out->cell;
  Dimensions sides;
  if (!description_read_dimensions(ctx, KEY_SIDES, text ? text : cell->sides, cell->dimension,
                                   &sides))
    return false;
  out->description.of[KEY_SIDES] = description_write_dimensions(ctx, sides);
  if (cell->has_vectors)
    out->description.of[KEY_SIDES] = cell->sides;
  if (cell->has_vectors && text && strcmp(text, cell->sides) != 0)
    return FAIL(ctx, "sides '%.40s' contradict the cell, which has vectors in their place", text);
  for (uint32_t axis = 0; axis < cell->dimension; axis++) {
    out->sides[axis] = out->vectors[axis].of[axis] = rounded(ctx, sides.along[axis]);
    if (cell->has_vectors)
      out->sides[axis] = rounded(ctx, vector_length(out->vectors[axis] = cell->vectors[axis]));
    for (uint32_t other = 0; other < axis; other++)
      out->is_oblique |= fabs(vector_dot(out->vectors[axis], out->vectors[other])) >
                         RIGHT_ANGLE * out->sides[axis] * out->sides[other];
  }
  return true;
}

// The distance between the cell's two faces along that axis, in the span of the axes up to it.
static double height_of(const Lattice *lattice, uint32_t axis) {
  return lattice->is_oblique
             ? vector_length(vector_across_all(lattice->vectors[axis], lattice->vectors, axis))
             : lattice->sides[axis];
}

// A size stands for a box of that volume, whose sides are as equal as the cells allow.
static bool read_cells(Context *ctx, const char *text, double size, const Lattice *lattice,
                       Dimensions *out) {
  const UnitCell *cell = &lattice->cell;
  if (text && size > 0)
    return FAIL(ctx, "give only one of size and cells");
  if (cell->cells && size > 0)
    return FAIL(ctx, "the lattice's file is a whole sample, and takes no size; cells repeats it");
  if (cell->cells && (!text || !strncmp(text, "1x1x1", strlen(text)))) // with any number of axes
    text = cell->cells;
  if (text)
    return description_read_dimensions(ctx, KEY_CELLS, text, cell->dimension, out);
  double flatness = 1;
  for (uint32_t axis = 0; axis < cell->dimension; axis++)
    flatness *= height_of(lattice, axis) / lattice->sides[axis];
  *out = (Dimensions){cell->dimension};
  for (uint32_t axis = 0; axis < cell->dimension; axis++)
    out->along[axis] =
        fmax(1, floor(size / pow(flatness, 1.0 / cell->dimension) / lattice->sides[axis] + 0.5));
  return size > 0 || FAIL(ctx, "give a size, or cells");
}

static bool read_box(Context *ctx, LatticeDescription words, double size, Lattice *out) {
  const uint32_t axes = out->cell.dimension;
  const char *ends = words.of[KEY_OPEN] ? words.of[KEY_OPEN] : out->cell.open;
  Dimensions cells;
  uint32_t open = 0;
  if (!read_sides(ctx, words.of[KEY_SIDES], out) ||
      !read_cells(ctx, words.of[KEY_CELLS], size, out, &cells) ||
      (ends && !description_read_open(ctx, ends, axes, &open)))
    return false;
  double count = 1;
  out->volume = 1;
  for (uint32_t axis = 0; axis < axes; axis++) {
    count *= cells.along[axis];
    out->volume *= cells.along[axis] * height_of(out, axis);
  }
  const double lines = count * out->first_line[out->cell.site_count];
  if (fmax(lines, count * out->cell.site_count) > MAX_LINES)
    return FAIL(ctx, "%.0f sites, each counted 2S times, are above the limit of %d",
                fmax(lines, count * out->cell.site_count), MAX_LINES);
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
    out->cells[axis] = axis < axes ? (uint32_t)cells.along[axis] : 1;
  out->periodic = ((1U << axes) - 1) & ~open;
  out->sites = (uint32_t)count * out->cell.site_count;
  out->lines = (uint32_t)lines;
  out->size = lattice_size(ctx, out->volume, axes);
  out->description.of[KEY_CELLS] = description_write_dimensions(ctx, cells);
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
    const Exchange exchange = lattice_exchange(out, bond);
    const double coupling = fabs(exchange.jxy);
    const double count = (coupling > 0 || exchange.jz != 0) * copies_of(out, bond, &returns) *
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

// A cell whose bonds all have their own delta takes no other than the one that they share.
static bool settle_delta(Context *ctx, Lattice *out) {
  if (!unit_cell_has_own_deltas(&out->cell))
    return true;
  const double given = out->delta;
  out->delta = isnan(out->terms.delta) ? 0 : out->terms.delta;
  return given == 0 || given == out->delta ||
         FAIL(ctx, "delta %g contradicts the cell, whose bonds all have %s of their own", given,
              out->cell.is_textbook ? "a jz" : "a delta");
}

bool lattice_new(Context *ctx, const UnitCell *cell, LatticeDescription words, double size,
                 double delta, Lattice *out) {
  *out = (Lattice){*cell, {{[KEY_LATTICE] = cell->name}}, .delta = delta};
  if (!read_spins(ctx, words.of[KEY_SPIN], out) ||
      !read_coupling(ctx, words.of[KEY_COUPLING], out) || !read_box(ctx, words, size, out) ||
      !sum_bonds(ctx, out))
    return false;
  out->pieces = pieces_find(ctx, out);
  out->terms = terms_find(ctx, out);
  return turn_check(ctx, out) && settle_delta(ctx, out);
}
