#include "lattice/cell_columns.h"

#include "lattice/cell_parts.h"
#include "lattice/edge_list.h"
#include "table/cells.h"

#include <ctype.h>
#include <string.h>

bool cell_is_empty(const char *cell) {
  double unused = 0;
  const CellKind kind = cell_read(cell, &unused);
  return kind == CELL_MISSING || kind == CELL_GAP;
}

static bool has_values(const Table *table, size_t column) {
  bool found = false;
  for (size_t k = 0; column != NO_COLUMN && k < table->row_count && !found; k++)
    found = !cell_is_empty(table->rows[k].cells[column]);
  return found;
}

// Marks the columns that are taken.
typedef struct {
  const Table *table;
  bool *is_used;
} Picker;

static size_t pick(Picker p, const char *name) {
  const size_t column = table_column(p.table, name);
  if (!has_values(p.table, column) || p.is_used[column])
    return NO_COLUMN;
  p.is_used[column] = true;
  return column;
}

// To take one of the `meant` for a note would leave out a term of H.
static bool check_others(Context *ctx, Picker p, bool (*is_meant)(const char *name),
                         const char *known) {
  const Table *table = p.table;
  for (size_t column = 0; column < table->column_count; column++) {
    const char *name = table->names[column];
    if (p.is_used[column] || !*name || !has_values(table, column))
      continue;
    if (is_meant(name))
      return TABLE_FAIL(ctx, table, table->rows->line - 1, "the column '%s' has no place here: %s",
                        name, known);
    context_warn(ctx, "%s: the column '%s' is no part of a cell, and is taken for notes%s",
                 table->file, name,
                 name_is_among(name, "sides spin open cells") ? "; give it as an option" : "");
  }
  return true;
}

static bool is_meant_for_site(const char *name) {
  return name_is_among(name, "s h hz hx b bz d field mu");
}

bool site_columns_find(Context *ctx, const Table *table, bool of_vectors, SiteColumns *out) {
  if (!table->names || !table->row_count)
    return FAIL(ctx, "%s: its table of %s has no rows that fit its names", table->file,
                of_vectors ? "vectors" : "sites");
  const Picker p = {table, NEW(ctx, bool, table->column_count)};
  *out = (SiteColumns){pick(p, of_vectors ? "vector" : "site"),
                       {pick(p, "x"), pick(p, "y"), pick(p, "z")},
                       NO_COLUMN,
                       NO_COLUMN,
                       NO_COLUMN};
  if (out->name == NO_COLUMN)
    return table_lacks_column(ctx, table, of_vectors ? "vector" : "site");
  if (!of_vectors) {
    out->spin = pick(p, "spin");
    out->field3 = pick(p, "field3");
    out->single_ion = pick(p, "single_ion");
  }
  return check_others(ctx, p, is_meant_for_site, "a site has x, y, z, spin, field3 and single_ion");
}

// An edge list has two or three columns, and a cell four to six.
static bool find_unnamed(Context *ctx, const Table *table, BondColumns *out) {
  const char *const *first = table->rows->cells;
  out->has_column_numbers =
      table->column_count > 2 && !*first[0] && !strcmp(first[1], "0") && !strcmp(first[2], "1");
  const size_t start = out->has_column_numbers, count = table->column_count - start;
  if (count < 2 || count > 3 + MAX_DIMENSION)
    return FAIL(ctx, "%s: has %zu columns, and a cell has from to dx [dy [dz]] coupling",
                table->file, count);
  out->from = start;
  out->to = start + 1;
  for (; out->axes + 3 < count; out->axes++)
    out->steps[out->axes] = start + 2 + out->axes;
  out->numbers[PLANAR] = count > 2 ? start + count - 1 : NO_COLUMN;
  out->may_be_colours = count == 3;
  return true;
}

static bool find_steps(Context *ctx, Picker p, BondColumns *out) {
  static const char *const NAMES[MAX_DIMENSION] = {"dx", "dy", "dz"};
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
    if ((out->steps[axis] = pick(p, NAMES[axis])) != NO_COLUMN)
      out->axes = axis + 1;
  for (uint32_t axis = 0; axis < out->axes; axis++)
    if (out->steps[axis] == NO_COLUMN)
      return table_lacks_column(ctx, p.table, NAMES[axis]);
  return true;
}

// One of: coupling or weight, with delta or without; j; jxy and jz.
static bool find_numbers(Context *ctx, Picker p, BondColumns *out) {
  const Table *table = p.table;
  const size_t ours = pick(p, "coupling weight " UNNAMED_WEIGHT), delta = pick(p, "delta"),
               j = pick(p, "j"), jxy = pick(p, "jxy"), jz = pick(p, "jz");
  const size_t ways[] = {ours != NO_COLUMN ? ours : delta, j, jxy != NO_COLUMN ? jxy : jz};
  for (size_t a = 0; a < COUNT_OF(ways); a++)
    for (size_t b = 0; b < a; b++)
      if (ways[a] != NO_COLUMN && ways[b] != NO_COLUMN)
        return TABLE_FAIL(ctx, table, table->rows->line - 1,
                          "the bonds have both %s and %s; give our coupling and delta, or the "
                          "textbook's j, or its jxy and jz",
                          table->names[ways[a]], table->names[ways[b]]);
  out->is_textbook = ways[1] != NO_COLUMN || ways[2] != NO_COLUMN;
  out->numbers[PLANAR] = j != NO_COLUMN ? j : out->is_textbook ? jxy : ours;
  out->numbers[AXIAL] = j != NO_COLUMN ? j : out->is_textbook ? jz : delta;
  out->may_be_colours = ours != NO_COLUMN && name_is_among(table->names[ours], UNNAMED_WEIGHT);
  const size_t empty = ways[2] != NO_COLUMN ? table_column(table, jz == NO_COLUMN    ? "jz"
                                                                  : jxy == NO_COLUMN ? "jxy"
                                                                                     : "")
                       : out->numbers[PLANAR] == NO_COLUMN
                           ? table_column(table, "coupling weight j jxy jz")
                           : NO_COLUMN;
  if (empty != NO_COLUMN && !p.is_used[empty]) // j may also name a bond's end
    return TABLE_FAIL(ctx, table, table->rows->line, "column %s is empty", table->names[empty]);
  // Only an edge list, with nothing else to it, may leave its couplings at 1.
  bool has_more = out->axes > 0;
  for (size_t k = 0; k < table->column_count; k++)
    has_more |= !p.is_used[k] && *table->names[k] && has_values(table, k) &&
                !name_is_among(table->names[k], "index key id label name");
  return out->is_textbook || ours != NO_COLUMN || !has_more ||
         (table_lacks_column(ctx, table, "coupling") ||
          FAIL(ctx, "%s; the bonds need coupling or weight, or j, or jxy and jz", ctx->error));
}

static bool is_meant_for_bond(const char *name) {
  return name_is_among(name, "jx jy jxx jyy jzz j_x j_y j_z j_xy jperp j_perp jpar j_par");
}

bool bond_columns_find(Context *ctx, const Table *table, BondColumns *out) {
  *out =
      (BondColumns){.steps = {NO_COLUMN, NO_COLUMN, NO_COLUMN}, .numbers = {NO_COLUMN, NO_COLUMN}};
  if (!table->row_count)
    return FAIL(ctx, "%s: has no bonds", table->file);
  if (!table->names)
    return find_unnamed(ctx, table, out);
  const Picker p = {table, NEW(ctx, bool, table->column_count)};
  const EndNames *ends = ENDS;
  while (ends < ENDS + END_NAMES && (table_column(table, ends->from) == NO_COLUMN ||
                                     table_column(table, ends->to) == NO_COLUMN))
    ends++;
  if (ends == ENDS + END_NAMES)
    return table_lacks_column(ctx, table,
                              table_column(table, ENDS->from) == NO_COLUMN ? ENDS->from : ENDS->to);
  p.is_used[out->from = table_column(table, ends->from)] = true;
  p.is_used[out->to = table_column(table, ends->to)] = true;
  return find_steps(ctx, p, out) && find_numbers(ctx, p, out) &&
         check_others(ctx, p, is_meant_for_bond, "an XXZ bond has jxy and jz, or j for both");
}
