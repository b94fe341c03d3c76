// Fits each group of xy-fit's tables, and names those that are skipped or fail.
#ifndef XY_FIT_GROUPS_H
#define XY_FIT_GROUPS_H

#include "cli/constants.h"
#include "fit/report.h"

typedef struct {
  const char *by, *quantity;
  uint64_t components;
  ConstantOptions given;
  SeriesOptions series;
  bool global_inputs, natural_terms, where_possible;
} FitOptions;

// Writes the report, and returns the exit status. `own` is the plan of a model of tables.
int fit_groups_finish(const Cli *cli, const FitOptions *options, Tables tables, FitReport report,
                      void *own);

#endif
