// Makes a table in memory, cell by cell.
#ifndef XY_BUILD_H
#define XY_BUILD_H

#include "expression/expression.h"

// A new table with the header of `like`, and no columns or rows.
Table frame_like(Context *ctx, const Table *like);
Table frame_with_columns_of(Context *ctx, const Table *table);
// The column of that name, which is added if it is new. Only before the first row.
size_t frame_column(Context *ctx, Table *table, const char *name);
// Adds a column even after there are rows, which get NaN in it.
size_t frame_append_column(Context *ctx, Table *table, const char *name);
// A row of NaNs, with the file and the line of `source`.
Row frame_new_row(Context *ctx, const Table *table, const Row *source);
// Adds such a row as the table's last. It lasts until the next one is added.
Row *frame_add_row(Context *ctx, Table *table, const Row *source);
// Into a table that starts with the same columns.
Row *frame_copy_row(Context *ctx, const Table *from, const Row *row, Table *to);
void frame_put(Context *ctx, Row *row, size_t column, Value value);

static inline Group frame_rows(const Table *table) {
  return (Group){table->rows, table->row_count};
}

#endif
