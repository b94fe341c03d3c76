#include "frame/combine.h"

#include "frame/build.h"
#include "frame/select.h"
#include "table/notes.h"

#include <math.h>
#include <string.h>

// Into a table that starts with the same columns.
static Row *copy_row(Context *ctx, const Table *from, const Row *row, Table *to) {
  Row *copy = frame_add_row(ctx, to, row->line);
  for (size_t k = 0; k < from->column_count; k++)
    frame_put(ctx, copy, k, frame_get(row, k));
  return copy;
}

static Table with_columns_of(Context *ctx, const Table *table) {
  Table out = frame_like(ctx, table);
  for (size_t k = 0; k < table->column_count; k++)
    frame_column(ctx, &out, table->names[k]);
  return out;
}

bool frame_lengthen(Context *ctx, const char *names, Table *table) {
  ColumnList wanted;
  if (!frame_list_columns(ctx, table, names, &wanted))
    return false;
  Table out = with_columns_of(ctx, table);
  const size_t quantity = frame_column(ctx, &out, "quantity"),
               value = frame_column(ctx, &out, "value");
  const size_t error = frame_column(ctx, &out, "error");
  for (size_t k = 0; k < wanted.count; k++) {
    const char *name = table->names[wanted.items[k]];
    const size_t errors = table_error_column(ctx, table, wanted.items[k]);
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
      Row *copy = copy_row(ctx, table, row, &out);
      frame_put(ctx, copy, quantity, (Value){NAN, name});
      frame_put(ctx, copy, value, frame_get(row, wanted.items[k]));
      frame_put(ctx, copy, error, errors == NO_COLUMN ? (Value){NAN} : frame_get(row, errors));
    }
  }
  *table = out;
  return true;
}

// An error's name keeps its ending: mean_err becomes mean_theory_err.
static const char *renamed(Context *ctx, const char *pattern, const char *name) {
  const size_t length = strlen(name),
               stem = length - (length > 4 && !strcmp(name + length - 4, "_err") ? 4 : 0);
  const size_t before = strcspn(pattern, "%");
  return context_format(ctx, "%.*s%.*s%s%s", (int)before, pattern, (int)stem, name,
                        pattern + before + 1, name + stem);
}

static const Row *find_partner(const Row *row, ColumnList ours, const Table *other,
                               ColumnList theirs) {
  for (const Row *partner = other->rows; partner < other->rows + other->row_count; partner++) {
    bool agrees = true;
    for (size_t k = 0; agrees && k < ours.count; k++) {
      const Value a = frame_get(row, ours.items[k]), b = frame_get(partner, theirs.items[k]);
      agrees = value_equal(a, b) || value_is_missing(a) || value_is_missing(b);
    }
    if (agrees)
      return partner;
  }
  return NULL;
}

bool frame_join(Context *ctx, const Table *other, const char *keys, const char *pattern,
                Table *table) {
  ColumnList ours, theirs;
  if (!strchr(pattern, '%'))
    return FAIL(ctx, "the pattern '%s' needs a %% for the columns' names", pattern);
  if (!frame_list_columns(ctx, table, keys, &ours) ||
      !frame_list_columns(ctx, other, keys, &theirs))
    return false;
  if (!ours.count && other->row_count > 1)
    return FAIL(ctx, "%s has several rows, so the join needs --on", other->file);
  Table out = with_columns_of(ctx, table);
  size_t *places = NEW(ctx, size_t, other->column_count);
  for (size_t k = 0; k < other->column_count; k++) {
    bool is_key = false;
    for (size_t n = 0; n < theirs.count; n++)
      is_key |= theirs.items[n] == k;
    places[k] = is_key ? 0 : frame_column(ctx, &out, renamed(ctx, pattern, other->names[k]));
  }
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
    const Row *partner = find_partner(row, ours, other, theirs);
    Row *copy = copy_row(ctx, table, row, &out);
    for (size_t k = 0; partner && k < other->column_count; k++)
      if (places[k] >= table->column_count)
        frame_put(ctx, copy, places[k], frame_get(partner, k));
  }
  for (const Note *note = other->notes; note < other->notes + other->note_count; note++)
    if (!strcmp(note->key, "input") || !strcmp(note->key, "warning"))
      notes_add(ctx, &out, *note, true);
  *table = out;
  return true;
}
