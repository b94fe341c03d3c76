// A table as text: for programs, for people, or through a template.
#ifndef XY_PRINT_H
#define XY_PRINT_H

#include "expression/cell_errors.h"
#include "frame/select.h"
#include "table/output.h"

// What is printed: some columns, of all rows or of the first of each group.
typedef struct {
  const Table *table;
  ColumnList columns;
  Groups groups;
  bool first_rows_only;
} View;

// Adds the table's header lines too. A value that is shown with its error brings the samples that
// `errors` has of it. Unless `all_samples` asks for them, too many are dropped.
void view_write(const View *view, CellErrors *errors, bool all_samples, Output *out);
// Aligned, with each error in brackets behind its value.
Text view_print(Context *ctx, const View *view);
// A line for each row, in which [EXPRESSION] is replaced by its value, and [[ by [.
bool view_format(Context *ctx, const View *view, const char *template, Text *out);

#endif
