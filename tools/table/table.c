#include "table/table.h"

#include "base/number.h"
#include "table/output.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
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

size_t table_column(const Table *table, const char *names) {
  while (table->names && *names) {
    const size_t length = strcspn(names, " ");
    for (size_t k = 0; k < table->column_count; k++)
      if (strlen(table->names[k]) == length && !strncmp(table->names[k], names, length))
        return k;
    names += length + !!names[length];
  }
  return NO_COLUMN;
}

void table_normalize_name(char *name) {
  for (; *name; name++)
    *name = (char)(*name == ' ' || *name == '-' ? '_' : tolower((unsigned char)*name));
}

size_t table_find_column(Context *ctx, const Table *table, const char *name) {
  char *normal = context_format(ctx, "%s", name);
  table_normalize_name(normal);
  const size_t column = strchr(name, ' ') ? NO_COLUMN : table_column(table, name);
  return column == NO_COLUMN ? table_column(table, normal) : column;
}

bool table_lacks_column(Context *ctx, const Table *table, const char *name) {
  Text names = text_new(ctx);
  for (size_t k = 0; table->names && k < table->column_count; k++)
    text_printf(&names, " %s", table->names[k]);
  return FAIL(ctx, "%s has no column '%s', but:%s", table->file, name, names.data);
}

size_t table_error_column(Context *ctx, const Table *table, size_t column) {
  const char *name = table->names[column];
  return table_column(table,
                      context_format(ctx, "%s_err%s", name, strcmp(name, "value") ? "" : " error"));
}

size_t table_sample_columns(Context *ctx, const Table *table, size_t column, size_t **columns) {
  *columns = NEW(ctx, size_t, table->column_count);
  size_t count = 0;
  for (; table->names; count++) {
    char name[128];
    snprintf(name, sizeof name, "%.64s" SAMPLE_SUFFIX "%zu", table->names[column], count + 1);
    const size_t found = table_column(table, name);
    if (found == NO_COLUMN || found == column)
      break;
    (*columns)[count] = found;
  }
  return count;
}

bool table_is_missing(const Row *row, size_t column) {
  const char *cell = row->cells[column];
  return !*cell || !strcasecmp(cell, "nan") || !strcmp(cell, "NA");
}

bool table_number(Context *ctx, const Table *table, const Row *row, size_t column, double *value) {
  *value = row->numbers[column];
  if (isfinite(*value))
    return true;
  const char *name = table->names ? table->names[column] : context_format(ctx, "%zu", column + 1);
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
