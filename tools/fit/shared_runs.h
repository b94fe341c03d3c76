// Which tables come from the same run, by their headers.
#ifndef XY_SHARED_RUNS_H
#define XY_SHARED_RUNS_H

#include "system/origin.h"

// The highest number of a jackknife column.
size_t count_blocks(const Table *table);

// Checks table `index` against the earlier ones. A run may have several tables, if they have the
// same blocks and no quantity in common. `runs` has each table's.
bool shared_runs_check(Context *ctx, Tables tables, const Origins *runs, size_t index);

#endif
