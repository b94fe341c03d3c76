// A column is numbers or words, whichever most of its cells are.
#ifndef XY_KINDS_H
#define XY_KINDS_H

#include "table/table.h"

// Gives the cells their numbers, and writes those our way. Among words a cell like 12d3 is a word
// too. Refuses a number that may have a thousands separator, unless the others show what its mark
// means.
bool kinds_settle(Context *ctx, Table *table);
// Warns of each column of numbers that has words, with the line of the first.
// The columns named in `mixed` may have both.
void kinds_name_strays(Context *ctx, const Table *table, const char *mixed);

#endif
