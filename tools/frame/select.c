#include "frame/select.h"

#include "frame/build.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\n"

static void list_push(Context *ctx, ColumnList *list, size_t column) {
  RESIZE(ctx, list->items, list->count + 1);
  list->items[list->count++] = column;
}

// Up to one of the stops, without blanks around it.
static char *take_name(Context *ctx, const char **text, const char *stops) {
  *text += strspn(*text, BLANKS);
  size_t length = strcspn(*text, stops);
  const char *const start = *text;
  *text += length;
  while (length && strchr(BLANKS, start[length - 1]))
    length--;
  return context_format(ctx, "%.*s", (int)length, start);
}

bool frame_list_columns(Context *ctx, const Table *table, const char *names, ColumnList *out) {
  for (*out = (ColumnList){0}; *names; names += !!*names) {
    const char *name = take_name(ctx, &names, ",");
    list_push(ctx, out, table_find_column(ctx, table, name));
    if (out->items[out->count - 1] == NO_COLUMN)
      return table_lacks_column(ctx, table, name);
  }
  return true;
}

bool frame_filter(Context *ctx, const char *condition, Table *table) {
  Expression *e = NULL;
  if (!expression_parse_all(ctx, table, condition, &e))
    return false;
  const Group all = frame_rows(table);
  table->rows = NEW(ctx, Row, all.count);
  table->row_count = 0;
  for (const Row *row = all.rows; row < all.rows + all.count; row++)
    if (expression_holds(e, all, row))
      table->rows[table->row_count++] = *row;
  return true;
}

bool frame_check(Context *ctx, const char *condition, const Table *table) {
  Expression *e = NULL;
  if (!expression_parse_all(ctx, table, condition, &e))
    return false;
  for (size_t k = 0; k < table->row_count; k++)
    if (!expression_holds(e, frame_rows(table), &table->rows[k]))
      return FAIL(ctx, "%s does not hold in row %zu, where %s is %s", condition, k + 1,
                  table->names[0], table->rows[k].cells[0]);
  return true;
}

typedef struct {
  Row row;
  size_t place;
  const ColumnList *keys;
} Ranked;

static int compare_values(Value a, Value b) {
  const int kind_a = isnan(a.number) + value_is_missing(a),
            kind_b = isnan(b.number) + value_is_missing(b);
  if (kind_a != kind_b)
    return kind_a - kind_b;
  return kind_a ? strcmp(a.text, b.text) : (a.number > b.number) - (a.number < b.number);
}

static int compare_keys(const Row *a, const Row *b, const ColumnList *keys) {
  int order = 0;
  for (size_t k = 0; !order && k < keys->count; k++)
    order = compare_values(frame_get(a, keys->items[k]), frame_get(b, keys->items[k]));
  return order;
}

static int by_keys(const void *left, const void *right) {
  const Ranked *a = left, *b = right;
  const int order = compare_keys(&a->row, &b->row, a->keys);
  return order ? order : (a->place > b->place) - (a->place < b->place);
}

static Ranked *rank(Context *ctx, const Table *table, const ColumnList *keys) {
  Ranked *ranked = NEW(ctx, Ranked, table->row_count);
  for (size_t k = 0; k < table->row_count; k++)
    ranked[k] = (Ranked){table->rows[k], k, keys};
  qsort(ranked, table->row_count, sizeof *ranked, by_keys);
  return ranked;
}

bool frame_sort(Context *ctx, const char *names, Table *table) {
  ColumnList keys;
  if (!frame_list_columns(ctx, table, names, &keys))
    return false;
  const Ranked *ranked = rank(ctx, table, &keys);
  for (size_t k = 0; k < table->row_count; k++)
    table->rows[k] = ranked[k].row;
  return true;
}

bool frame_group(Context *ctx, const char *names, Table *table, Groups *out) {
  ColumnList keys;
  if (!frame_list_columns(ctx, table, names, &keys))
    return false;
  const size_t count = table->row_count;
  const Ranked *const ranked = rank(ctx, table, &keys), *const end = ranked + count;
  size_t *starts = NEW(ctx, size_t, count); // by a group's first row: 1 + its rank
  for (size_t k = 0; k < count; k++)
    if (!k || compare_keys(&ranked[k - 1].row, &ranked[k].row, &keys))
      starts[ranked[k].place] = k + 1;
  *out = (Groups){NEW(ctx, Group, count), 0};
  Row *next = table->rows;
  for (size_t place = 0; place < count; place++) {
    if (!starts[place])
      continue;
    const Ranked *const first = ranked + starts[place] - 1;
    Group *group = &out->items[out->count++];
    for (group->rows = next;
         first + group->count < end && !compare_keys(&first->row, &first[group->count].row, &keys);)
      *next++ = first[group->count++].row;
  }
  return true;
}

// The values are all found first, since they may replace a column that they use.
static size_t add_column(Context *ctx, const char *name, Expression *e, Groups groups,
                         Table *table) {
  Value *values = NEW(ctx, Value, table->row_count);
  for (const Group *group = groups.items; group < groups.items + groups.count; group++)
    for (const Row *row = group->rows; row < group->rows + group->count; row++)
      values[row - table->rows] = expression_value(e, *group, row);
  const size_t column = frame_column(ctx, table, name);
  for (size_t k = 0; k < table->row_count; k++) {
    Row *row = &table->rows[k];
    RESIZE(ctx, row->cells, table->column_count);
    RESIZE(ctx, row->numbers, table->column_count);
    frame_put(ctx, row, column, values[k]);
  }
  return column;
}

bool frame_compute(Context *ctx, const char *items, Groups groups, Table *table,
                   ColumnList *picked) {
  for (*picked = (ColumnList){0}; *items; items += !!*items) {
    const char *name = take_name(ctx, &items, ",=");
    size_t column = *items == '=' ? NO_COLUMN : table_find_column(ctx, table, name);
    Expression *e = NULL;
    if (column == NO_COLUMN && !(*items == '=' ? items++, expression_parse(ctx, table, &items, &e)
                                               : expression_parse_all(ctx, table, name, &e)))
      return false;
    if (*items && *items != ',')
      return FAIL(ctx, "unexpected '%.30s'", items);
    list_push(ctx, picked, e ? add_column(ctx, name, e, groups, table) : column);
  }
  return true;
}
