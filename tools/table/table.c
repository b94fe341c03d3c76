#include "table/table.h"

#include "base/number.h"
#include "table/cells.h"
#include "table/output.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *table_note(const Table *table, const char *key) {
  for (size_t k = 0; k < table->note_count; k++)
    if (!strcmp(table->notes[k].key, key))
      return table->notes[k].value;
  return NULL;
}

bool table_note_number(Context *ctx, const Table *table, const char *key, double *value) {
  const char *text = table_note(table, key);
  return !text || number_parse_real(text, value) ||
         FAIL(ctx, "%s: the header's %s is not a number: '%.40s'", table->file, key, text);
}

static size_t column_named(const Table *table, const char *name, size_t length) {
  for (size_t k = 0; table->names && k < table->column_count; k++)
    if (names_match(table->names[k], name, length))
      return k;
  return NO_COLUMN;
}

size_t table_column(const Table *table, const char *names) {
  size_t column = NO_COLUMN;
  for (size_t length = 0; *names && column == NO_COLUMN; names += length + !!names[length])
    column = column_named(table, names, length = strcspn(names, " "));
  return column;
}

size_t table_find_column(const Table *table, const char *name) {
  return column_named(table, name, strlen(name));
}

const char *table_name(Context *ctx, const Table *table, size_t column) {
  return table->names && *table->names[column] ? table->names[column]
                                               : context_format(ctx, "column%zu", column + 1);
}

bool table_lacks_column(Context *ctx, const Table *table, const char *name) {
  Text names = text_new(ctx);
  for (size_t k = 0; table->names && k < table->column_count; k++)
    if (*table->names[k] != '\t') // which marks one for internal use
      text_printf(&names, " %s", table->names[k]);
  return FAIL(ctx, "%s has no column '%s', but:%s", table->file, name, names.data);
}

size_t table_error_column(Context *ctx, const Table *table, size_t column) {
  const char *name = table->names[column];
  const size_t own = table_find_column(table, context_format(ctx, "%s_err", name));
  return own == NO_COLUMN && !strcasecmp(name, "value") ? table_column(table, "error") : own;
}

size_t table_sample_number(const char *name, size_t *stem) {
  const char *suffix = strrchr(name, '_');
  if (!suffix || strncasecmp(suffix, SAMPLE_SUFFIX, strlen(SAMPLE_SUFFIX)) != 0)
    return 0;
  const char *digits = suffix + strlen(SAMPLE_SUFFIX);
  *stem = (size_t)(suffix - name);
  return digits[strspn(digits, DIGITS)] ? 0 : strtoul(digits, NULL, 10);
}

bool table_name_is_of_samples(const char *name) {
  const size_t length = strlen(name), suffix = strlen(SOURCES_SUFFIX);
  size_t stem = 0;
  return table_sample_number(name, &stem) ||
         (length > suffix && !strcasecmp(name + length - suffix, SOURCES_SUFFIX));
}

size_t table_sources_column(Context *ctx, const Table *table, size_t column) {
  return table_find_column(table, context_format(ctx, "%s" SOURCES_SUFFIX, table->names[column]));
}

size_t table_sample_columns(Context *ctx, const Table *table, size_t column, size_t **columns) {
  *columns = NEW(ctx, size_t, table->column_count);
  size_t *places = NEW(ctx, size_t, table->column_count + 1), count = 0; // by number: 1 + column
  for (size_t k = 0, stem = 0; table->names && k < table->column_count; k++) {
    const size_t number = table_sample_number(table->names[k], &stem);
    if (number && number <= table->column_count &&
        names_match(table->names[column], table->names[k], stem))
      places[number - 1] = k + 1;
  }
  for (; places[count]; count++)
    (*columns)[count] = places[count] - 1;
  return count;
}

static bool is_plain_word(const Row *row, size_t column) {
  double unused = 0;
  return cell_read(row->cells[column], &unused) == CELL_WORD;
}

bool table_refuse_word(Context *ctx, const Table *table, const Row *row, size_t column) {
  for (size_t k = 0; k < table->row_count && !is_plain_word(row, column); k++)
    row = is_plain_word(&table->rows[k], column) ? &table->rows[k] : row;
  return FAIL(ctx, "%s: line %zu: '%.40s' in column %s is not a number", row->file, row->line,
              row->cells[column], table_name(ctx, table, column));
}

bool table_number(Context *ctx, const Table *table, const Row *row, size_t column, double *value) {
  *value = row->numbers[column];
  if (isfinite(*value))
    return true;
  if (value_is_word(table_value(row, column)))
    return table_refuse_word(ctx, table, row, column);
  const char *name = table_name(ctx, table, column);
  return *row->cells[column]
             ? TABLE_FAIL(ctx, table, row->line, "'%.40s' in column %s is not a finite number",
                          row->cells[column], name)
             : TABLE_FAIL(ctx, table, row->line, "column %s is empty", name);
}

bool table_error_parts(Context *ctx, const Table *table, const Row *row, const size_t *columns,
                       size_t count, double *parts) {
  if (count == 1)
    return FAIL(ctx, "%s: one block gives no error; at least 2 are needed", table->file);
  for (size_t k = 0; k < count; k++)
    if (!table_number(ctx, table, row, columns[k], &parts[k]))
      return false;
  estimate_error_parts(parts, count, parts);
  return true;
}
