// A table as a chart sees it: rows with a place along x, in curves, and the columns of the panels.
#ifndef XY_SHEET_H
#define XY_SHEET_H

#include "frame/compute.h"

typedef struct {
  Table *table;
  size_t x, place; // `place` has x, or the number of its word
  ColumnList y, by;
  Groups curves;      // each in the order of x
  const char **words; // along x, in the order of their first rows; none if x is numbers
  size_t word_count;
} Sheet;

// The lists have columns or expressions. Fails at a word among the numbers of an axis.
bool sheet_new(Context *ctx, Table *table, CellErrors *errors, const char *x, const char *y,
               const char *by, Sheet *out);

#endif
