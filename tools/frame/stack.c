#include "frame/stack.h"

#include "base/file.h"
#include "frame/build.h"
#include "frame/pivot.h"
#include "frame/upgrade.h"
#include "import/kinds.h"
#include "import/parse.h"
#include "system/hot_limit.h"
#include "system/origin.h"
#include "table/cells.h"
#include "table/notes.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

// The numbers depend on these, so a fit must know them for every row.
static bool is_a_premise(const char *key) {
  return !strcmp(key, "constants") || !strcmp(key, "broadening") || !strcmp(key, "broad-columns");
}

static bool is_shared(Tables tables, const Note *note) {
  for (size_t k = 0; k < tables.count; k++)
    if (!notes_have(&tables.items[k], *note) &&
        (!is_a_premise(note->key) || table_note(&tables.items[k], note->key)))
      return false;
  return true;
}

static bool is_passed_on(Tables tables, const Table *table, const Note *note) {
  if (!strcmp(note->key, "input")) // a pipe leaves no file to check, so its own inputs stand for it
    return table->is_piped;
  if (!strcmp(note->key, "warning") || !strcmp(note->key, SAMPLES_NOTE) ||
      !strcmp(note->key, MIXED_NOTE) || !strcmp(note->key, FAILED_NOTE) ||
      !strcmp(note->key, CAVEAT_NOTE))
    return true;
  if (table > tables.items && !is_a_premise(note->key)) // If all have it, the first has given it.
    return false;
  return strcmp(note->key, TABLE_KEY) != 0 && strcmp(note->key, "command") != 0 &&
         strcmp(note->key, "rows") != 0 && is_shared(tables, note);
}

static void gather_notes(Context *ctx, Tables tables, Table *out) {
  const Table *const first = tables.items, *const end = first + tables.count;
  for (const Table *table = first; table < end; table++)
    if (!table->is_piped || !table->note_count)
      notes_add(ctx, out, (Note){"input", context_format(ctx, "cksum %" PRIu32, table->checksum)},
                true);
  for (const Table *table = first; table < end; table++)
    for (const Note *note = table->notes; note < table->notes + table->note_count; note++)
      if (is_passed_on(tables, table, note))
        notes_add_once(ctx, out, *note);
      else if (is_a_premise(note->key))
        notes_add_once(ctx, out, (Note){MIXED_NOTE, note->key});
  for (const Table *table = first; table < end; table++)
    origins_note(ctx, origins_of(ctx, table), out);
}

static bool have_same_names(const Table *a, const Table *b) {
  bool same = a->names && b->names && a->column_count == b->column_count;
  for (size_t k = 0; same && k < a->column_count; k++)
    same = !strcmp(a->names[k], b->names[k]);
  return same;
}

static void name_repeats(Context *ctx, Tables tables) {
  Origins *runs = NEW(ctx, Origins, tables.count);
  for (size_t k = 0; k < tables.count; k++) {
    const Table *table = &tables.items[k];
    // A stack may hold any part of its runs' rows.
    runs[k] = table_note(table, RUN_NOTE) ? (Origins){0} : origins_of(ctx, table);
    for (const Table *other = tables.items; other < table; other++)
      if ((other->checksum == table->checksum && table->row_count) ||
          (origins_share_a_chain(runs[other - tables.items], runs[k]) &&
           have_same_names(other, table)))
        context_warn_again(ctx, "%s and %s hold the same run, which is in the stack twice",
                           other->file, table->file);
  }
}

// Gives each column of the table its place in the stack, or NO_COLUMN.
static size_t *place_columns(Context *ctx, const Table *table, StackOptions options, Table *out) {
  size_t *places = NEW(ctx, size_t, table->column_count);
  for (size_t k = 0; k < table->column_count; k++) {
    const char *name = table_name(ctx, table, k);
    if (table->names && !*table->names[k]) // its new name must not be another column's
      while (table_find_column(table, name) != NO_COLUMN)
        name = context_format(ctx, "%s_", name);
    places[k] = options.samples || !table_name_is_of_samples(name) ? frame_column(ctx, out, name)
                                                                   : NO_COLUMN;
  }
  return places;
}

static void put_text(Context *ctx, const char *name, const char *text, const Table *out, Row *row) {
  Value value = {.text = text};
  const size_t column = table_column(out, name);
  if (text && column != NO_COLUMN && cell_read(text, &value.number) != CELL_MISSING)
    frame_put(ctx, row, column, value);
}

static void add_header_columns(Context *ctx, Tables tables, Table *out) {
  const Table *const first = tables.items, *const end = first + tables.count;
  for (size_t k = 0; k < HEADER_COLUMNS; k++)
    for (const Table *table = first; table < end; table++)
      if (origin_header_column(ctx, table, k).value)
        frame_column(ctx, out, origin_header_column(ctx, table, k).key);
}

// It is one line of the header as long as the tables agree in it.
static void add_hot_limit_column(Context *ctx, Tables tables, Table *out) {
  const char *first = tables.count ? table_note(tables.items, HOT_LIMIT_NOTE) : NULL;
  if (first && !is_shared(tables, &(Note){HOT_LIMIT_NOTE, first}))
    frame_column(ctx, out, HOT_LIMIT_NOTE);
}

// What all rows of one table get in the stack.
static Row common_cells(Context *ctx, const Table *table, const Table *out) {
  Row row = frame_new_row(ctx, out, &(Row){0});
  for (size_t k = 0; k < HEADER_COLUMNS; k++) {
    const Note cell = origin_header_column(ctx, table, k);
    put_text(ctx, cell.key, cell.value, out, &row);
  }
  put_text(ctx, HOT_LIMIT_NOTE, table_note(table, HOT_LIMIT_NOTE), out, &row);
  const Origins runs = origins_of(ctx, table);
  if (runs.count < 2)
    put_text(ctx, RUN_COLUMN,
             runs.count ? runs.items->id : context_format(ctx, "%" PRIu32, table->checksum), out,
             &row);
  return row;
}

static void add_rows(Context *ctx, const Table *table, const size_t *places, Table *out) {
  const Row common = common_cells(ctx, table, out);
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
    Row *copy = frame_add_row(ctx, out, row);
    for (size_t k = 0; k < out->column_count; k++)
      frame_put(ctx, copy, k, table_value(&common, k));
    for (size_t k = 0; k < table->column_count; k++)
      if (places[k] != NO_COLUMN)
        frame_put(ctx, copy, places[k], table_value(row, k));
  }
}

static bool stack_rows(Context *ctx, Tables tables, StackOptions options, Table *out) {
  Table *const first = tables.items, *const end = first + tables.count;
  size_t **places = NEW(ctx, size_t *, tables.count);
  *out = frame_like(ctx, &(Table){.file = tables.count == 1 ? first->file : "the input"});
  name_repeats(ctx, tables);
  for (Table *table = first; table < end; table++) {
    frame_upgrade(ctx, table);
    if (options.errors)
      cell_errors_add_input(options.errors, table);
    if (options.wide && !frame_widen(ctx, options.samples, table))
      return false;
    places[table - first] = place_columns(ctx, table, options, out);
  }
  add_header_columns(ctx, tables, out);
  add_hot_limit_column(ctx, tables, out);
  if (options.run_ids && tables.count > 1)
    frame_column(ctx, out, RUN_COLUMN);
  for (const Table *table = first; table < end; table++)
    add_rows(ctx, table, places[table - first], out);
  gather_notes(ctx, tables, out);
  const bool has_systems = origin_has_lattice(ctx, out) || table_column(out, "model") != NO_COLUMN;
  kinds_name_strays(ctx, out, has_systems ? "cells sides spin from to" : "");
  return true;
}

bool frame_stack(Context *ctx, Tables tables, StackOptions options, Table *out) {
  Tables made = {NEW(ctx, Table, tables.count)};
  for (size_t k = 0; k < tables.count; k++)
    if (!table_is_stand_in(&tables.items[k]))
      made.items[made.count++] = tables.items[k];
  if (!stack_rows(ctx, made, options, out))
    return false;
  for (const Table *table = tables.items; table < tables.items + tables.count; table++)
    for (size_t k = 0; table_is_stand_in(table) && k < table->note_count; k++)
      if (!strcmp(table->notes[k].key, FAILED_NOTE))
        notes_add_once(ctx, out, table->notes[k]);
  return made.count || options.may_be_stand_in || table_check_complete(ctx, out);
}

bool frame_read(Context *ctx, const char *const *paths, size_t count, StackOptions options,
                Table *out) {
  Tables tables = {.any_shape = true};
  for (size_t k = 0; k < count; k++) {
    const size_t before = tables.count;
    if (!tables_read(ctx, paths[k], &tables))
      return false;
    for (size_t n = before; n < tables.count; n++)
      tables.items[n].is_piped = !strcmp(paths[k], "-") || file_is_special(paths[k]);
  }
  return frame_stack(ctx, tables, options, out);
}
