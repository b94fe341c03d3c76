// Which tables come from the same run, by their headers.
#ifndef XY_SHARED_RUNS_H
#define XY_SHARED_RUNS_H

#include "table/table.h"

size_t count_sample_columns(const Table *table);

// The earlier table whose jackknife blocks are those of table `index`, or else `index`. A run may
// have one table from xy-obs and one of another kind, if both have the same blocks.
bool find_partner(Context *ctx, Tables tables, size_t index, size_t *partner);

#endif
