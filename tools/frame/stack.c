#include "frame/combine.h"

#include "base/file.h"
#include "base/number.h"
#include "frame/build.h"
#include "table/cells.h"
#include "table/notes.h"
#include "table/output.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const char *const PARAMETERS[] = {"size", "beta", "delta", "field", "slices", "sweeps"};

// NULL if the header does not say. A run of the XY model may leave out its delta of 0.
static const char *parameter_of(const Table *table, const char *name) {
  const char *text = table_note(table, strcmp(name, "sweeps") ? name : "configurations");
  if (!text && !strcmp(name, "field"))
    text = table_note(table, "simulated-field");
  return !text && table_note(table, "slices") && (!strcmp(name, "delta") || !strcmp(name, "field"))
             ? "0"
             : text;
}

static const char *name_of(Context *ctx, const Table *table, size_t column) {
  return table->names && *table->names[column] ? table->names[column]
                                               : context_format(ctx, "column%zu", column + 1);
}

static bool is_sample(const char *name) {
  const char *suffix = strstr(name, SAMPLE_SUFFIX);
  return suffix && suffix[strlen(SAMPLE_SUFFIX)] &&
         !suffix[strlen(SAMPLE_SUFFIX) + strspn(suffix + strlen(SAMPLE_SUFFIX), "0123456789")];
}

// The column `value` becomes NAME, `error` NAME_err, and any other NAME_COLUMN.
static bool widen(Context *ctx, Table *table) {
  const size_t label = table_column(table, "observable parameter quantity");
  if (label == NO_COLUMN)
    return FAIL(ctx, "%s: --wide needs a column observable, parameter or quantity", table->file);
  Table wide = frame_like(ctx, table);
  for (int filling = 0; filling < 2; filling++) {
    Row *out = filling ? frame_add_row(ctx, &wide, 0) : NULL;
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++)
      for (size_t k = 0; k < table->column_count; k++) {
        const char *name = table->names[k], *suffix = !strcmp(name, "error") ? "err" : name;
        if (k == label || is_sample(name))
          continue;
        const size_t column = frame_column(
            ctx, &wide,
            strcmp(name, "value") ? context_format(ctx, "%s_%s", row->cells[label], suffix)
                                  : row->cells[label]);
        if (out)
          frame_put(ctx, out, column, frame_get(row, k));
      }
  }
  wide.checksum = table->checksum;
  wide.is_piped = table->is_piped;
  *table = wide;
  return true;
}

static bool has_note(const Table *table, const Note *note) {
  for (size_t k = 0; k < table->note_count; k++)
    if (!strcmp(table->notes[k].key, note->key) && !strcmp(table->notes[k].value, note->value))
      return true;
  return false;
}

static bool is_passed_on(Tables tables, const Table *table, const Note *note) {
  if (!strcmp(note->key, "input")) // a pipe leaves no file to check, so its own inputs stand for it
    return table->is_piped;
  if (!strcmp(note->key, "warning"))
    return true;
  bool is_shared = strcmp(note->key, TABLE_KEY) != 0 && strcmp(note->key, "command") != 0 &&
                   strcmp(note->key, "rows") != 0;
  for (size_t k = 0; is_shared && k < tables.count; k++)
    is_shared = has_note(&tables.items[k], note);
  return is_shared;
}

static void gather_notes(Context *ctx, Tables tables, Table *out) {
  for (const Table *table = tables.items; table < tables.items + tables.count; table++)
    if (!table->is_piped || !table->note_count)
      notes_add(ctx, out, (Note){"input", context_format(ctx, "cksum %" PRIu32, table->checksum)},
                true);
  for (const Table *table = tables.items; table < tables.items + tables.count; table++)
    for (const Note *note = table->notes; note < table->notes + table->note_count; note++)
      if (!has_note(out, note) && is_passed_on(tables, table, note))
        notes_add(ctx, out, *note, true);
}

// A user's number is written our way, and any other cell as it is.
static Value clean(Context *ctx, Value v) {
  if (value_is_missing(v))
    return (Value){v.number};
  const bool is_foreign = !isnan(v.number) && strpbrk(v.text, ",dD");
  return is_foreign ? (Value){v.number, context_format(ctx, "%s", number_exact(v.number).text)} : v;
}

static void add_rows(Context *ctx, const Table *table, StackOptions options, Table *out) {
  size_t *places = NEW(ctx, size_t, table->column_count);
  for (size_t k = 0; k < table->column_count; k++) {
    const char *name = name_of(ctx, table, k);
    places[k] = options.samples || !is_sample(name) ? frame_column(ctx, out, name) : NO_COLUMN;
  }
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
    Row *copy = frame_add_row(ctx, out, row->line);
    for (size_t k = 0; k < COUNT_OF(PARAMETERS); k++) {
      Value value = {.text = parameter_of(table, PARAMETERS[k])};
      if (value.text && cell_number(value.text, &value.number))
        frame_put(ctx, copy, frame_column(ctx, out, PARAMETERS[k]), value);
    }
    for (size_t k = 0; k < table->column_count; k++)
      if (places[k] != NO_COLUMN)
        frame_put(ctx, copy, places[k], clean(ctx, frame_get(row, k)));
  }
}

bool frame_stack(Context *ctx, Tables tables, StackOptions options, Table *out) {
  Table *const first = tables.items, *const end = first + tables.count;
  if (options.samples && tables.count > 1)
    return FAIL(
        ctx,
        "--samples takes one table: stacked, the samples of different runs would seem correlated");
  *out = frame_like(ctx, &(Table){.file = tables.count == 1 ? first->file : "the input"});
  for (Table *table = first; table < end; table++) {
    if (options.wide && !widen(ctx, table))
      return false;
    for (size_t k = 0; k < table->column_count; k++)
      if (options.samples || !is_sample(name_of(ctx, table, k)))
        frame_column(ctx, out, name_of(ctx, table, k));
  }
  for (size_t k = 0; k < COUNT_OF(PARAMETERS); k++)
    for (const Table *table = first; table < end; table++)
      if (parameter_of(table, PARAMETERS[k]))
        frame_column(ctx, out, PARAMETERS[k]);
  for (const Table *table = first; table < end; table++)
    add_rows(ctx, table, options, out);
  gather_notes(ctx, tables, out);
  return true;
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
