#include "frame/build.h"

#include <math.h>

Table frame_like(Context *ctx, const Table *like) {
  return (Table){.file = like->file,
                 .unknown_is_nan = like->unknown_is_nan,
                 .notes = like->notes,
                 .note_count = like->note_count,
                 .names = NEW(ctx, const char *, 0)};
}

Table frame_with_columns_of(Context *ctx, const Table *table) {
  Table out = frame_like(ctx, table);
  for (size_t k = 0; k < table->column_count; k++)
    frame_column(ctx, &out, table->names[k]);
  return out;
}

size_t frame_column(Context *ctx, Table *table, const char *name) {
  const size_t column = table_find_column(table, name);
  if (column != NO_COLUMN)
    return column;
  RESIZE(ctx, table->names, table->column_count + 1);
  table->names[table->column_count] = name;
  return table->column_count++;
}

size_t frame_append_column(Context *ctx, Table *table, const char *name) {
  const size_t before = table->column_count, column = frame_column(ctx, table, name);
  for (Row *row = table->rows; column == before && row < table->rows + table->row_count; row++) {
    RESIZE(ctx, row->cells, table->column_count);
    RESIZE(ctx, row->numbers, table->column_count);
    frame_put(ctx, row, column, (Value){NAN});
  }
  return column;
}

Row frame_new_row(Context *ctx, const Table *table, const Row *source) {
  const size_t width = table->column_count;
  Row row = {source->file, source->line, NEW(ctx, const char *, width), NEW(ctx, double, width)};
  for (size_t k = 0; k < width; k++)
    frame_put(ctx, &row, k, (Value){NAN});
  return row;
}

Row *frame_add_row(Context *ctx, Table *table, const Row *source) {
  const size_t count = table->row_count++;
  if ((count & (count - 1)) == 0)
    RESIZE(ctx, table->rows, 2 * count + 1);
  table->rows[count] = frame_new_row(ctx, table, source);
  return &table->rows[count];
}

Row *frame_copy_row(Context *ctx, const Table *from, const Row *row, Table *to) {
  Row *copy = frame_add_row(ctx, to, row);
  for (size_t k = 0; k < from->column_count; k++)
    frame_put(ctx, copy, k, table_value(row, k));
  return copy;
}

void frame_put(Context *ctx, Row *row, size_t column, Value value) {
  row->cells[column] = value_text(ctx, value);
  row->numbers[column] = value.number;
}
