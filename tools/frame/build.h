// Makes a table in memory, cell by cell.
#ifndef XY_BUILD_H
#define XY_BUILD_H

#include "frame/expression.h"

// With the header of `like`, and no columns or rows.
Table frame_like(Context *ctx, const Table *like);
// The column of that name, which is added if it is new. Only before the first row.
size_t frame_column(Context *ctx, Table *table, const char *name);
// A new last row of NaNs. It lasts until the next one is added.
Row *frame_add_row(Context *ctx, Table *table, size_t line);
void frame_put(Context *ctx, Row *row, size_t column, Value value);

static inline Value frame_get(const Row *row, size_t column) {
  return (Value){row->numbers[column], row->cells[column]};
}

static inline Group frame_rows(const Table *table) {
  return (Group){table->rows, table->row_count};
}

#endif
