// The limit of the paper's discrete time.
#include "fit/analysis.h"

static double trotter_line(const Point *point, const double *constants, const double *line) {
  (void)constants;
  return line[0] + (point->slices > 0 ? line[1] / (point->slices * point->slices) : 0);
}

static bool fit_trotter(Analysis *a) {
  Points points;
  if (!analysis_points(a, "energy", false, &points))
    return false;
  for (const Point *point = points.items; point < points.items + points.count; point++)
    if (point->size != points.items->size || point->beta != points.items->beta ||
        point->field > points.items->field || point->field < points.items->field)
      return TABLE_FAIL(a->data->ctx, point->table, point->line,
                        "the runs must differ only in their slices");
  return analysis_fit(a, &(Formula){"trotter", trotter_line, 2, {"energy", "slope"}, {0}}, points);
}

const FitModel TROTTER_MODEL = {
    "trotter",
    "the energy's limit for continuous time",
    "energy, slope",
    "size slices energy",
    "  Fits energy + slope/N^2 to runs of N slices, which must differ in nothing else.\n",
    "  for slices in 16 24 32; do\n"
    "    xy-sim --size 4 --slices $slices --sweeps 1e5 | xy-obs\n"
    "  done | xy-fit trotter\n",
    fit_trotter,
    0,
    UNUSED_INPUTS,
    .needs = {"energy", .runs = 3}};
