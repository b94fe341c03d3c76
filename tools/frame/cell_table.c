#include "frame/cell_table.h"

#include "base/file.h"
#include "base/number.h"
#include "table/cells.h"
#include "table/records.h"

#include <math.h>
#include <string.h>

enum { MOST_WORDS = BOND_WORDS + MAX_DIMENSION };
static const char *const STEP_NAMES[MAX_DIMENSION] = {"dx", "dy", "dz"};

// In the order of a bond's words.
typedef struct {
  size_t items[MOST_WORDS], count;
} Columns;

static bool is_empty(const char *cell) {
  double unused = 0;
  const CellKind kind = cell_read(cell, &unused);
  return kind == CELL_MISSING || kind == CELL_GAP;
}

static bool has_values(const Table *table, size_t column) {
  bool found = false;
  for (size_t k = 0; column != NO_COLUMN && k < table->row_count && !found; k++)
    found = !is_empty(table->rows[k].cells[column]);
  return found;
}

static void name_unused_columns(Context *ctx, const Table *table, const Columns *used) {
  for (size_t column = 0; column < table->column_count; column++) {
    bool is_used = !*table->names[column] || !has_values(table, column);
    for (size_t k = 0; k < used->count; k++)
      is_used |= used->items[k] == column;
    if (!is_used)
      context_warn(ctx, "%s: the column '%s' is no part of a cell, and is taken for notes%s",
                   table->file, table->names[column],
                   name_is_among(table->names[column], "sides spin open cells")
                       ? "; give it as an option"
                       : "");
  }
}

static bool find_named_columns(Context *ctx, const Table *table, Columns *out) {
  const char *names[MOST_WORDS] = {"from", "to"};
  size_t count = 2, axes = MAX_DIMENSION;
  while (axes > 1 && !has_values(table, table_column(table, STEP_NAMES[axes - 1])))
    axes--;
  for (size_t axis = 0; axis < axes; axis++)
    names[count++] = STEP_NAMES[axis];
  names[count++] = "coupling";
  for (*out = (Columns){0}; out->count < count; out->count++)
    if ((out->items[out->count] = table_column(table, names[out->count])) == NO_COLUMN)
      return table_lacks_column(ctx, table, names[out->count]);
  name_unused_columns(ctx, table, out);
  return true;
}

static bool find_columns(Context *ctx, const Table *table, Columns *out) {
  if (table->names)
    return find_named_columns(ctx, table, out);
  *out = (Columns){{0, 1, 2, 3, 4, 5}, table->column_count};
  return (out->count > BOND_WORDS && out->count <= MOST_WORDS) ||
         FAIL(ctx, "%s: has %zu columns, and a cell has from to dx [dy [dz]] coupling", table->file,
              out->count);
}

// A number may have a decimal comma, or a Fortran exponent.
static bool read_bond(Context *ctx, const Row *row, const Columns *columns, UnitCell *cell) {
  const char *words[MOST_WORDS];
  NumberText plain[MOST_WORDS];
  for (size_t k = 0; k < columns->count; k++) {
    double number = 0;
    words[k] = row->cells[columns->items[k]];
    if (k >= 2 && k + 1 < columns->count && is_empty(words[k]))
      return FAIL(ctx, "a wrong number of axes: this bond has no %s, and the cell has %u",
                  STEP_NAMES[k - 2], cell->dimension);
    if (number_parse_real(words[k], &number))
      continue;
    const size_t length = record_before_remark(words[k]);
    words[k] = words[k][length] ? context_format(ctx, "%.*s", (int)length, words[k]) : words[k];
    number = row->numbers[columns->items[k]];
    if (isfinite(number) || cell_read(words[k], &number) == CELL_NUMBER) {
      plain[k] = number_exact(number);
      words[k] = plain[k].text;
    }
  }
  return unit_cell_add(ctx, cell, words);
}

bool cell_from_table(Context *ctx, const Table *table, UnitCell *out) {
  Columns columns;
  if (!table->row_count)
    return FAIL(ctx, "%s: has no bonds", table->file);
  if (!find_columns(ctx, table, &columns))
    return false;
  *out = (UnitCell){.dimension = (uint32_t)columns.count - BOND_WORDS};
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++)
    if (!read_bond(ctx, row, &columns, out))
      return TABLE_FAIL(ctx, table, row->line, "%s", ctx->error);
  unit_cell_finish(ctx, out);
  return true;
}

bool cell_find(Context *ctx, const char *name, UnitCell *out) {
  if (unit_cell_named(ctx, name, out))
    return true;
  if (strcmp(name, "-") != 0 && !file_exists(name))
    return FAIL(ctx, "the lattice '%s' is no file, and not " CELL_NAMES, name);
  Tables tables = CELL_TABLES;
  return tables_read(ctx, name, &tables) &&
         (tables.count == 1 || FAIL(ctx, "%s: holds several tables, and a cell is one", name)) &&
         cell_from_table(ctx, tables.items, out);
}
