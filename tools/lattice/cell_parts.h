// Finds the tables in a cell's file, by their lines of names.
#ifndef XY_CELL_PARTS_H
#define XY_CELL_PARTS_H

#include "base/context.h"

typedef enum { PART_VECTORS, PART_SITES, PART_BONDS, CELL_PARTS } CellPartKind;

// What the columns of a bond's two sites may be called.
typedef struct {
  const char *from, *to;
} EndNames;

enum { END_NAMES = 6 };
extern const EndNames ENDS[END_NAMES];

typedef struct {
  char *start, *end; // NULL if the file lacks it
  size_t lines_before;
  const char *sure_name; // one of its names; NULL if it has none
} CellPart;

// Finds the tables in decoded text. Rows before any names are bonds. Fails if two tables are of one
// kind.
bool cell_parts_find(Context *ctx, char *text, CellPart parts[CELL_PARTS]);

#endif
