// Draws a gnuplot script in the project's style, which is figures/style.gp.
#ifndef XY_STYLE_H
#define XY_STYLE_H

#include "plot/chart.h"
#include "plot/gnuplot.h"

// The type that a path's ending names, or PLOT_TYPES if it names none.
PlotType plot_type_of_path(const char *path);
bool style_draw(Context *ctx, const Text *body, ChartLayout layout, PlotType type, Text *picture);

#endif
