// The gnuplot commands that draw a table's columns with their error bars.
#ifndef XY_CHART_H
#define XY_CHART_H

#include "table/table.h"

typedef struct {
  const char *x, *y; // columns or expressions; `y` is a list, with a panel for each
  const char *by;    // columns whose values tell the curves apart
  const char *title, *x_label, *y_label;
  bool log_x, log_y, lines;
} Chart;

// `panels` gets their number. A column that is NaN throughout has none.
bool chart_script(Context *ctx, const Chart *chart, Table *table, Text *script, size_t *panels);

#endif
