// A model that knows nothing of the theory, and so reads and prints its own columns.
#ifndef XY_TABLE_MODEL_H
#define XY_TABLE_MODEL_H

#include "fit/report.h"

typedef struct {
  Tables tables;
  FitTable kind;
  const char *by, *quantity;           // the second may be NULL
  const char *formula, *start, *range; // likewise
  const char *function;                // likewise
  const double *temperatures;
  size_t temperature_count;
} TableRequest;

typedef struct {
  void *self;
  Partition groups;    // each is one table
  const char *columns; // before the groups' keys; this and the next are as in FitReport
  const char **own_columns;
} TablePlan;

struct TableModel {
  const char *operand; // what comes before the tables in its usage, or NULL
  bool (*plan)(Context *ctx, const TableRequest *request, TablePlan *out);
  // Adds the rows of the report's group.
  bool (*fit)(void *self, const FitReport *report);
  // If not NULL, a group that cannot be fitted is only a warning, and gets these rows.
  void (*put_none)(void *self, const FitReport *report);
};

#endif
