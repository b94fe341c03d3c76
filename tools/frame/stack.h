// Several tables into one, and back into one for each run.
#ifndef XY_STACK_H
#define XY_STACK_H

#include "expression/cell_errors.h"
#include "table/failure.h"

#define MIXED_NOTE "mixed" // names a header line in which the stacked tables differed

typedef struct {
  bool wide;            // first turn each table's rows NAME value error into one row NAME NAME_err
  bool samples;         // keep the jackknife columns, which `errors` otherwise holds alone
  bool run_ids;         // give several tables a column that says whose each row is
  CellErrors *errors;   // is told of each table before it loses its samples; or NULL
  bool may_be_stand_in; // if all of the tables are; or else that is refused
} StackOptions;

// All rows under all columns. A run's parameters go from its header into columns. The header keeps
// the lines that all tables share, their runs and warnings, and a checksum of each input.
bool frame_stack(Context *ctx, Tables tables, StackOptions options, Table *out);
// The same of files, where "-" is standard input.
bool frame_read(Context *ctx, const char *const *paths, size_t count, StackOptions options,
                Table *out);

// Replaces each stack by a table for each of its runs, with only the columns that this run fills.
// Runs that no column tells apart stay together.
Tables frame_unstack(Context *ctx, Tables tables);

#endif
