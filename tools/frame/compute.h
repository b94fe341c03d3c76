// Adds or replaces columns by expressions, and keeps their errors and samples in step with them.
#ifndef XY_COMPUTE_H
#define XY_COMPUTE_H

#include "expression/cell_errors.h"
#include "frame/select.h"

typedef struct {
  Context *ctx;
  Table *table;
  CellErrors *errors;
  Table listed, assigned; // have as columns the names of the items, and of those with an =
  ColumnList computed;    // by the items so far
  ColumnList added;       // errors and samples that no item asked for
  ColumnList updated;     // errors that the table had, and that changed with their values
  ColumnList bounded;     // errors that are only bounds, for want of samples
} Calculator;

// `all_items` has every list that is to come, so that an error which any of them sets is left
// alone.
Calculator calculator_new(Context *ctx, Table *table, CellErrors *errors, const char *all_items);
// Each item is a column, or NAME=EXPRESSION, and sees those before it. `picked` gets their places.
bool calculator_run(Calculator *calculator, const char *items, Groups groups, ColumnList *picked);
// The table's columns, with those that no item asked for at the end.
ColumnList calculator_all_columns(const Calculator *calculator);
// Remarks on those among the columns that are only bounds of the errors.
void calculator_name_doubts(const Calculator *calculator, ColumnList shown);

#endif
