#include "frame/pivot.h"

#include "frame/build.h"
#include "frame/select.h"
#include "lattice/description.h"
#include "system/parameters.h"
#include "table/cells.h"
#include "table/output.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const char *const OF_A_QUANTITY[] = {
    "value", "error", "value_err", "tau", "chi2", "dof", "p_value", "systematic", "error_if_alone"};

static bool is_named(const char *name, const char *other) {
  return names_match(name, other, strlen(other));
}

static bool is_of_a_quantity(const char *name) {
  bool found = table_name_is_of_samples(name);
  for (size_t k = 0; k < COUNT_OF(OF_A_QUANTITY); k++)
    found |= is_named(name, OF_A_QUANTITY[k]);
  return found;
}

// `value` becomes NAME, `error` NAME_err, a sample NAME_jkK, and any other NAME_COLUMN.
static const char *wide_name(Context *ctx, const char *label, const char *column) {
  const bool is_sample = table_name_is_of_samples(column) &&
                         !strncasecmp(column, "value" SAMPLE_SUFFIX, strlen("value" SAMPLE_SUFFIX));
  if (is_sample || is_named(column, "value") || is_named(column, "value_err"))
    return context_format(ctx, "%s%s", label, column + strlen("value"));
  return context_format(ctx, "%s_%s", label, is_named(column, "error") ? "err" : column);
}

typedef struct {
  Context *ctx;
  Table *table, wide;
  size_t label;
  bool with_samples, *is_key;
  ColumnList keys;
} Widener;

// Names the columns for one row, and fills them if there is a row to fill.
static bool spread_row(Widener *w, const Row *row, Row *out, const Row **sources) {
  const Table *table = w->table;
  for (size_t k = 0; k < table->column_count; k++) {
    const char *own = table_name(w->ctx, table, k);
    if (k == w->label || w->is_key[k] || (!w->with_samples && table_name_is_of_samples(own)))
      continue;
    const char *name = wide_name(w->ctx, value_text(w->ctx, table_value(row, w->label)), own);
    const size_t column = frame_column(w->ctx, &w->wide, name);
    if (out && sources[column])
      return TABLE_FAIL(
          w->ctx, table, row->line,
          "--wide finds %s twice, also on line %zu, and no column tells the two apart", name,
          sources[column]->line);
    if (out) {
      sources[column] = row;
      frame_put(w->ctx, out, column, table_value(row, k));
    }
  }
  return true;
}

static bool spread_group(Widener *w, Group group) {
  Row *out = frame_add_row(w->ctx, &w->wide, group.rows);
  const Row **sources = NEW(w->ctx, const Row *, w->wide.column_count);
  for (size_t k = 0; k < w->keys.count; k++) {
    frame_put(w->ctx, out, k, table_value(group.rows, w->keys.items[k]));
    sources[k] = group.rows;
  }
  for (const Row *row = group.rows; row < group.rows + group.count; row++)
    if (!spread_row(w, row, out, sources))
      return false;
  context_free(w->ctx, sources);
  return true;
}

static void find_keys(Widener *w) {
  Table labels = *w->table;
  labels.rows =
      memcpy(NEW(w->ctx, Row, labels.row_count), labels.rows, labels.row_count * sizeof(Row));
  if (frame_group_by(w->ctx, (ColumnList){&w->label, 1}, &labels).count == labels.row_count)
    return;
  for (size_t k = 0; k < labels.column_count; k++)
    if ((w->is_key[k] = k != w->label && !is_of_a_quantity(labels.names[k]))) {
      w->keys.items[w->keys.count++] = k;
      frame_column(w->ctx, &w->wide, table_name(w->ctx, &labels, k));
    }
}

static bool names_the_system(const char *name) {
  return parameter_named(name) < SYSTEM_PARAMETERS || lattice_key_named(name) < LATTICE_KEYS ||
         name_is_among(name, "kx ky kz " RUN_COLUMN);
}

// One group needs no keys, but must stack with the tables that have them.
static void keep_system(Widener *w) {
  const Table *table = w->table;
  for (size_t k = 0; !w->keys.count && w->wide.row_count && k < table->column_count; k++) {
    bool is_kept = names_the_system(table->names[k]) &&
                   table_find_column(&w->wide, table->names[k]) == NO_COLUMN;
    for (const Row *row = table->rows; is_kept && row < table->rows + table->row_count; row++)
      is_kept = value_equal(table_value(row, k), table_value(table->rows, k));
    if (!is_kept)
      continue;
    const size_t column = frame_append_column(w->ctx, &w->wide, table->names[k]);
    frame_put(w->ctx, w->wide.rows, column, table_value(table->rows, k));
  }
}

bool frame_widen(Context *ctx, bool with_samples, Table *table) {
  Widener w = {ctx,
               table,
               frame_like(ctx, table),
               table_column(table, "observable parameter quantity"),
               with_samples,
               NEW(ctx, bool, table->column_count),
               {NEW(ctx, size_t, table->column_count)}};
  if (w.label == NO_COLUMN)
    return FAIL(ctx, "%s: --wide needs a column observable, parameter or quantity", table->file);
  find_keys(&w);
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++)
    spread_row(&w, row, NULL, NULL);
  const Groups groups = frame_group_by(ctx, w.keys, table);
  for (size_t k = 0; k < groups.count; k++)
    if (!spread_group(&w, groups.items[k]))
      return false;
  keep_system(&w);
  w.wide.checksum = table->checksum;
  w.wide.is_piped = table->is_piped;
  *table = w.wide;
  return true;
}

// The table's columns, and then quantity, value, error and the samples of the value.
static Table long_columns(Context *ctx, const Table *table, ColumnList wanted) {
  static const char *const ADDED[] = {"quantity", "value", "error"};
  Table out = frame_with_columns_of(ctx, table);
  for (size_t k = 0; k < COUNT_OF(ADDED); k++)
    if (frame_column(ctx, &out, ADDED[k]) < table->column_count)
      context_warn(ctx, "--long replaces the table's own column %s", ADDED[k]);
  for (size_t k = 0, *samples = NULL; k < wanted.count; k++)
    for (size_t n = 0, count = table_sample_columns(ctx, table, wanted.items[k], &samples);
         n < count; n++)
      frame_column(ctx, &out, context_format(ctx, "value" SAMPLE_SUFFIX "%zu", n + 1));
  return out;
}

static Value value_or_missing(const Row *row, size_t column) {
  return column == NO_COLUMN ? (Value){NAN} : table_value(row, column);
}

bool frame_lengthen(Context *ctx, const char *names, Table *table) {
  ColumnList wanted;
  if (!frame_list_columns(ctx, table, names, &wanted))
    return false;
  Table out = long_columns(ctx, table, wanted);
  const size_t quantity = table_column(&out, "quantity"), value = table_column(&out, "value");
  const size_t error = table_column(&out, "error"), old_error = table_column(&out, "value_err");
  size_t *to = NULL, *from = NULL;
  const size_t room = table_sample_columns(ctx, &out, value, &to);
  for (const size_t *column = wanted.items; column < wanted.items + wanted.count; column++) {
    const size_t errors = table_error_column(ctx, table, *column);
    const size_t samples = table_sample_columns(ctx, table, *column, &from);
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
      Row *copy = frame_copy_row(ctx, table, row, &out);
      frame_put(ctx, copy, quantity, (Value){NAN, table->names[*column]});
      frame_put(ctx, copy, value, table_value(row, *column));
      frame_put(ctx, copy, error, value_or_missing(row, errors));
      if (old_error != NO_COLUMN)
        frame_put(ctx, copy, old_error, value_or_missing(row, errors));
      for (size_t k = 0; k < room; k++)
        frame_put(ctx, copy, to[k], value_or_missing(row, k < samples ? from[k] : NO_COLUMN));
    }
  }
  *table = out;
  return true;
}
