// The gnuplot commands that draw a table's columns with their error bars.
#ifndef XY_CHART_H
#define XY_CHART_H

#include "expression/cell_errors.h"
#include "plot/axis.h"
#include "table/table.h"

typedef struct {
  const char *x, *y; // columns or expressions; `y` is a list, with a panel for each
  const char *by;    // columns whose values tell the curves apart
  const char *title, *x_label, *y_label;
  AxisRequest x_axis, y_axis;
  bool lines;
  bool expects_gaps;  // missing values need no warning
  CellErrors *errors; // of the tables, for an axis that is an expression
  bool is_text;       // for a terminal
} Chart;

// The script needs these as panel_columns, panel_rows and legend_lines.
typedef struct {
  size_t columns, rows, legend_lines;
} ChartLayout;

// `guide` may be NULL, or has the same x and y for a line. `panels` gets their number. Warns of
// every point that cannot be drawn, and of a column that so gets no panel.
bool chart_script(Context *ctx, const Chart *chart, Table *table, Table *guide, Text *script,
                  ChartLayout *layout);

#endif
