#include "import/brackets.h"

#include "table/cells.h"

#include <math.h>

static size_t add_column(Context *ctx, Table *table, const char *name) {
  const size_t column = table->column_count++;
  if (table->names) {
    RESIZE(ctx, table->names, table->column_count);
    table->names[column] = name;
  }
  for (Row *row = table->rows; row < table->rows + table->row_count; row++) {
    RESIZE(ctx, row->cells, table->column_count);
    RESIZE(ctx, row->numbers, table->column_count);
    row->cells[column] = "";
    row->numbers[column] = NAN;
  }
  return column;
}

static bool expand_column(Context *ctx, Table *table, size_t column) {
  size_t errors = NO_COLUMN;
  char value[CELL_SIZE], error[CELL_SIZE];
  for (Row *row = table->rows; row < table->rows + table->row_count; row++) {
    if (isnan(row->numbers[column]) || !cell_split_error(row->cells[column], value, error))
      continue;
    char *name = table->names ? context_format(ctx, "%s_err", table->names[column]) : NULL;
    if (errors == NO_COLUMN && name && table_find_column(table, name) != NO_COLUMN)
      return TABLE_FAIL(ctx, table, row->line,
                        "'%s' has its error in brackets, and in the column %s too",
                        row->cells[column], name);
    errors = errors == NO_COLUMN ? add_column(ctx, table, name) : errors;
    row->cells[column] = context_format(ctx, "%s", value);
    row->cells[errors] = context_format(ctx, "%s", error);
    cell_read(error, &row->numbers[errors]);
  }
  return true;
}

bool brackets_expand(Context *ctx, Table *table) {
  for (size_t column = 0, count = table->column_count; column < count; column++)
    if (!expand_column(ctx, table, column))
      return false;
  return true;
}
