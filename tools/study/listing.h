// A complete run list, as a table that a study takes again.
#ifndef XY_LISTING_H
#define XY_LISTING_H

#include "study/runs.h"

// The cost of all chains of all runs.
Cost listing_cost(RunList list);
// As "cell123 is mine.tsv", for a run of a user's cell; else NULL.
const char *listing_cell_name(Context *ctx, const ListedRun *run);
// Its header has that cost, and those names.
Text listing_text(Context *ctx, RunList list);
// Warns of a study that will take days, and names its longest run.
void listing_check_cost(Context *ctx, RunList list);

#endif
