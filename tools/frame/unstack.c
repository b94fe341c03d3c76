#include "frame/stack.h"

#include "base/checksum.h"
#include "frame/build.h"
#include "system/origin.h"
#include "table/notes.h"

#include <string.h>

// Rows from xy-obs name their quantity, and make a table apart from their run's other rows.
static const char *part_of(Context *ctx, const Table *stack, const Row *row, Origins runs) {
  const size_t id = table_column(stack, RUN_COLUMN), label = table_column(stack, "observable");
  return context_format(ctx, "%s %d",
                        runs.count        ? runs.items->id
                        : id != NO_COLUMN ? row->cells[id]
                                          : "",
                        label != NO_COLUMN && !table_is_missing(row, label));
}

static Table take_part(Context *ctx, const Table *stack, const char **parts, const Row *first,
                       Origins runs) {
  const char *const part = parts[first - stack->rows];
  Table out = frame_like(ctx, &(Table){.file = stack->file});
  out.checksum = stack->checksum ^ checksum_of(part, strlen(part));
  for (const Note *note = stack->notes; note < stack->notes + stack->note_count; note++)
    if (strcmp(note->key, RUN_NOTE) != 0)
      notes_add(ctx, &out, *note, true);
  origins_note(ctx, runs, &out);
  const Row **rows = NEW(ctx, const Row *, stack->row_count);
  size_t count = 0, *sources = NEW(ctx, size_t, stack->column_count);
  for (size_t k = (size_t)(first - stack->rows); k < stack->row_count; k++)
    if (parts[k] && !strcmp(parts[k], part)) {
      rows[count++] = &stack->rows[k];
      parts[k] = NULL;
    }
  for (size_t column = 0; column < stack->column_count; column++) {
    bool is_filled = count == stack->row_count;
    for (size_t k = 0; k < count; k++)
      is_filled |= !table_is_missing(rows[k], column);
    if (is_filled)
      sources[frame_column(ctx, &out, table_name(ctx, stack, column))] = column;
  }
  for (size_t k = 0; k < count; k++) {
    Row *copy = frame_add_row(ctx, &out, rows[k]);
    for (size_t column = 0; column < out.column_count; column++)
      frame_put(ctx, copy, column, table_value(rows[k], sources[column]));
  }
  context_free(ctx, rows);
  return out;
}

static void push(Context *ctx, Tables *tables, Table table) {
  RESIZE(ctx, tables->items, tables->count + 1);
  tables->items[tables->count++] = table;
}

static void unstack(Context *ctx, const Table *stack, Tables *out) {
  const Origins all = origins_of(ctx, stack);
  Origins *runs = NEW(ctx, Origins, stack->row_count);
  const char **parts = NEW(ctx, const char *, stack->row_count);
  for (size_t k = 0; k < stack->row_count; k++) {
    runs[k] = origins_of_row(ctx, all, stack, &stack->rows[k]);
    parts[k] = part_of(ctx, stack, &stack->rows[k], runs[k]);
  }
  for (size_t k = 0; k < stack->row_count; k++)
    if (parts[k])
      push(ctx, out, take_part(ctx, stack, parts, &stack->rows[k], runs[k]));
}

// The caller may add to them.
static Table with_own_notes(Context *ctx, Table table) {
  table.notes =
      memcpy(NEW(ctx, Note, table.note_count), table.notes, table.note_count * sizeof(Note));
  return table;
}

Tables frame_unstack(Context *ctx, Tables tables) {
  Tables out = {0};
  for (const Table *table = tables.items; table < tables.items + tables.count; table++)
    if (table_note(table, RUN_NOTE) || table_column(table, RUN_COLUMN) != NO_COLUMN)
      unstack(ctx, table, &out);
    else
      push(ctx, &out, with_own_notes(ctx, *table));
  return out;
}
