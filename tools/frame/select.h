// Picks and orders a table's rows, and picks and computes its columns. Lists have commas.
#ifndef XY_SELECT_H
#define XY_SELECT_H

#include "frame/expression.h"

typedef struct {
  size_t *items, count;
} ColumnList;

bool frame_list_columns(Context *ctx, const Table *table, const char *names, ColumnList *out);

bool frame_filter(Context *ctx, const char *condition, Table *table);
// Fails, naming the first row where the condition does not hold.
bool frame_check(Context *ctx, const char *condition, const Table *table);
// Numbers before words, and NaN last. Equal rows keep their order.
bool frame_sort(Context *ctx, const char *names, Table *table);

typedef struct {
  Group *items;
  size_t count;
} Groups;

// Brings together the rows that agree in the named columns, in the order of their first rows.
bool frame_group(Context *ctx, const char *names, Table *table, Groups *out);

// Each item is a column, or NAME=EXPRESSION, and sees those before it. They are added to the table.
// `picked` gets their places.
bool frame_compute(Context *ctx, const char *items, Groups groups, Table *table,
                   ColumnList *picked);

#endif
