#include "frame/select.h"

#include "frame/build.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\n"

void column_list_push(Context *ctx, ColumnList *list, size_t column) {
  RESIZE(ctx, list->items, list->count + 1);
  list->items[list->count++] = column;
}

bool column_list_has(ColumnList list, size_t column) {
  bool found = false;
  for (size_t k = 0; k < list.count; k++)
    found |= list.items[k] == column;
  return found;
}

char *list_split(char **rest) {
  char *const item = *rest, *end = item;
  for (; *end && *end != ','; end++)
    end = *end == NAME_QUOTE && strchr(end + 1, NAME_QUOTE) ? strchr(end + 1, NAME_QUOTE) : end;
  *rest = *end ? end + 1 : NULL;
  *end = '\0';
  return item;
}

char *list_take_name(Context *ctx, const char **text, const char *stops) {
  *text += strspn(*text, BLANKS);
  const char *const open = *text,
                    *close = *open == NAME_QUOTE ? strchr(open + 1, NAME_QUOTE) : NULL;
  if (close && strchr(stops, close[1 + strspn(close + 1, BLANKS)])) {
    *text = close + 1 + strspn(close + 1, BLANKS);
    return context_format(ctx, "%.*s", (int)(close - open - 1), open + 1);
  }
  size_t length = strcspn(*text, stops);
  const char *const start = *text;
  *text += length;
  while (length && strchr(BLANKS, start[length - 1]))
    length--;
  return context_format(ctx, "%.*s", (int)length, start);
}

bool frame_list_columns(Context *ctx, const Table *table, const char *names, ColumnList *out) {
  for (*out = (ColumnList){0}; *names; names += !!*names) {
    const char *name = list_take_name(ctx, &names, ",");
    column_list_push(ctx, out, table_find_column(table, name));
    if (out->items[out->count - 1] == NO_COLUMN)
      return table_lacks_column(ctx, table, name);
  }
  return true;
}

bool frame_filter(Context *ctx, const char *condition, Table *table) {
  Expression *e = NULL;
  if (!expression_parse_all(ctx, table, condition, &e))
    return false;
  Row *kept = NEW(ctx, Row, table->row_count);
  size_t count = 0;
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
    bool holds = false;
    if (!expression_holds(e, frame_rows(table), row, &holds))
      return false;
    if (holds)
      kept[count++] = *row;
  }
  table->rows = kept;
  table->row_count = count;
  return true;
}

bool frame_check(Context *ctx, const char *condition, const Table *table) {
  Expression *e = NULL;
  if (!expression_parse_all(ctx, table, condition, &e))
    return false;
  for (size_t k = 0; k < table->row_count; k++) {
    bool holds = false;
    if (!expression_holds(e, frame_rows(table), &table->rows[k], &holds))
      return false;
    if (!holds)
      return FAIL(ctx, "%s does not hold in row %zu, where %s is %s", condition, k + 1,
                  table->names[0], table->rows[k].cells[0]);
  }
  return true;
}

typedef struct {
  Row row;
  size_t place;
  const ColumnList *keys;
} Ranked;

int rows_compare(const Row *a, ColumnList columns_a, const Row *b, ColumnList columns_b) {
  int order = 0;
  for (size_t k = 0; !order && k < columns_a.count; k++)
    order = value_compare(table_value(a, columns_a.items[k]), table_value(b, columns_b.items[k]));
  return order;
}

void frame_name_likeness(Context *ctx, Value a, Value b) {
  if (value_looks_different(a, b))
    context_warn_again(ctx, "'%.40s' and '%.40s' count as equal, since %s", a.text, b.text,
                       value_is_word(a) ? "case is ignored" : "they agree to 12 digits");
}

static int by_keys(const void *left, const void *right) {
  const Ranked *a = left, *b = right;
  const int order = rows_compare(&a->row, *a->keys, &b->row, *a->keys);
  return order ? order : (a->place > b->place) - (a->place < b->place);
}

static Ranked *rank(Context *ctx, const Table *table, const ColumnList *keys) {
  Ranked *ranked = NEW(ctx, Ranked, table->row_count);
  for (size_t k = 0; k < table->row_count; k++)
    ranked[k] = (Ranked){table->rows[k], k, keys};
  qsort(ranked, table->row_count, sizeof *ranked, by_keys);
  return ranked;
}

void frame_sort_by(Context *ctx, ColumnList keys, Table *table) {
  Ranked *ranked = rank(ctx, table, &keys);
  for (size_t k = 0; k < table->row_count; k++)
    table->rows[k] = ranked[k].row;
  context_free(ctx, ranked);
}

bool frame_sort(Context *ctx, const char *names, Table *table) {
  ColumnList keys;
  if (!frame_list_columns(ctx, table, names, &keys))
    return false;
  frame_sort_by(ctx, keys, table);
  return true;
}

Groups frame_group_by(Context *ctx, ColumnList keys, Table *table) {
  const size_t count = table->row_count;
  const Ranked *const ranked = rank(ctx, table, &keys);
  size_t *starts = NEW(ctx, size_t, count), *sizes = NEW(ctx, size_t, count); // by first row
  for (size_t k = 0, first = 0; k < count; k++) {
    first = rows_compare(&ranked[first].row, keys, &ranked[k].row, keys) ? k : first;
    starts[ranked[first].place] = first;
    sizes[ranked[first].place]++;
    for (size_t n = 0; n < keys.count; n++)
      frame_name_likeness(ctx, table_value(&ranked[first].row, keys.items[n]),
                          table_value(&ranked[k].row, keys.items[n]));
  }
  Groups groups = {NEW(ctx, Group, count), 0};
  Row *next = table->rows;
  for (size_t place = 0; place < count; place++) {
    if (sizes[place])
      groups.items[groups.count++] = (Group){next, sizes[place]};
    for (size_t k = 0; k < sizes[place]; k++)
      *next++ = ranked[starts[place] + k].row;
  }
  return groups;
}

bool frame_group(Context *ctx, const char *names, Table *table, Groups *out) {
  ColumnList keys;
  if (!frame_list_columns(ctx, table, names, &keys))
    return false;
  *out = frame_group_by(ctx, keys, table);
  return true;
}
