// A table as text: for programs, for people, or through a template.
#ifndef XY_PRINT_H
#define XY_PRINT_H

#include "frame/select.h"
#include "table/output.h"

// What is printed: some columns, of all rows or of the first of each group.
typedef struct {
  const Table *table;
  ColumnList columns;
  Groups groups;
  bool first_rows_only;
} View;

// Adds the table's header lines too.
void view_write(const View *view, Output *out);
// Aligned, with each error in brackets behind its value.
Text view_print(Context *ctx, const View *view);
// A line for each row, in which [EXPRESSION] is replaced by its value, and [[ by [.
bool view_format(Context *ctx, const View *view, const char *template, Text *out);

#endif
