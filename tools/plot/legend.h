// What a chart calls its axes and curves.
#ifndef XY_LEGEND_H
#define XY_LEGEND_H

#include "frame/select.h"

// The symbol for one of our columns, and any other name as it is.
const char *legend_name(const char *column);
// Gives each curve its title. Of several columns, those that are the same in all curves are left
// out.
const char **legend_titles(Context *ctx, const Table *table, ColumnList by, Groups curves);
// Draws them in the strip below so many columns of panels, and returns the lines that it takes.
size_t legend_draw(const char *const *titles, size_t count, size_t panel_columns, Text *script);

#endif
