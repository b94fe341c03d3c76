#include "frame/build.h"

#include <math.h>
#include <string.h>

Table frame_like(Context *ctx, const Table *like) {
  return (Table){.file = like->file,
                 .unknown_is_nan = like->unknown_is_nan,
                 .notes = like->notes,
                 .note_count = like->note_count,
                 .names = NEW(ctx, char *, 0)};
}

size_t frame_column(Context *ctx, Table *table, const char *name) {
  for (size_t k = 0; k < table->column_count; k++)
    if (!strcmp(table->names[k], name))
      return k;
  RESIZE(ctx, table->names, table->column_count + 1);
  table->names[table->column_count] = context_format(ctx, "%s", name);
  return table->column_count++;
}

Row *frame_add_row(Context *ctx, Table *table, size_t line) {
  const size_t count = table->row_count++, width = table->column_count;
  if ((count & (count - 1)) == 0)
    RESIZE(ctx, table->rows, 2 * count + 1);
  Row *row = &table->rows[count];
  *row = (Row){line, NEW(ctx, const char *, width), NEW(ctx, double, width)};
  for (size_t k = 0; k < width; k++)
    frame_put(ctx, row, k, (Value){NAN});
  return row;
}

void frame_put(Context *ctx, Row *row, size_t column, Value value) {
  row->cells[column] = value_text(ctx, value);
  row->numbers[column] = value.number;
}
