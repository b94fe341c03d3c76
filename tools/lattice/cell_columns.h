// Which columns of a cell's tables hold what. NO_COLUMN stands for one that is left out.
#ifndef XY_CELL_COLUMNS_H
#define XY_CELL_COLUMNS_H

#include "lattice/cell.h"
#include "table/table.h"

typedef struct {
  size_t name, place[MAX_DIMENSION], spin, field3, single_ion;
} SiteColumns;

typedef struct {
  size_t from, to, steps[MAX_DIMENSION], numbers[BOND_PARTS];
  uint32_t axes; // of the steps
  bool is_textbook;
  bool may_be_colours;     // the number after an edge's nodes has no name
  bool has_column_numbers; // in its first row, as pandas writes them for want of names
} BondColumns;

// Whether a cell of such a table says nothing.
bool cell_is_empty(const char *cell);

// These warn of the columns that they pass over, and refuse those that look meant for them.
// A vector has only a name and a place.
bool site_columns_find(Context *ctx, const Table *table, bool of_vectors, SiteColumns *out);
bool bond_columns_find(Context *ctx, const Table *table, BondColumns *out);

#endif
