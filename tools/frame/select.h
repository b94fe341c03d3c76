// Picks and orders a table's rows, and picks its columns. Lists have commas.
#ifndef XY_SELECT_H
#define XY_SELECT_H

#include "expression/expression.h"

typedef struct {
  size_t *items, count;
} ColumnList;

void column_list_push(Context *ctx, ColumnList *list, size_t column);
bool column_list_has(ColumnList list, size_t column);
// Splits at a comma as strsep does, but passes over those in a quoted name.
char *list_split(char **rest);
// Takes a list's next name, up to one of the stops and without blanks or quotes around it.
char *list_take_name(Context *ctx, const char **text, const char *stops);
bool frame_list_columns(Context *ctx, const Table *table, const char *names, ColumnList *out);

bool frame_filter(Context *ctx, const char *condition, Table *table);
// Fails, naming the first row where the condition does not hold.
bool frame_check(Context *ctx, const char *condition, const Table *table);

// Compares two rows by value_compare, from the first of the columns on.
int rows_compare(const Row *a, ColumnList columns_a, const Row *b, ColumnList columns_b);
// Warns if two values that count as equal do not look it.
void frame_name_likeness(Context *ctx, Value a, Value b);
// Equal rows keep their order.
bool frame_sort(Context *ctx, const char *names, Table *table);
void frame_sort_by(Context *ctx, ColumnList keys, Table *table);

typedef struct {
  Group *items;
  size_t count;
} Groups;

// Brings together the rows that agree in the named columns, in the order of their first rows.
bool frame_group(Context *ctx, const char *names, Table *table, Groups *out);
Groups frame_group_by(Context *ctx, ColumnList keys, Table *table);

#endif
