// A study's names for the users' cells, which tables know by their checksums. The list is
// cell123=mine,cell456=other.
#ifndef XY_CELL_NAMES_H
#define XY_CELL_NAMES_H

#include "table/table.h"

#define CELL_NAME_COLUMN "lattice_name"

// Puts the cells' names into the columns lattice and model, for people to read.
void cell_names_replace(Context *ctx, const char *list, Table *table);
// For programs, which expect those as they are: a column of its own, beside one of the two. Returns
// that, or NO_COLUMN.
size_t cell_names_add(Context *ctx, const char *list, Table *table);

#endif
