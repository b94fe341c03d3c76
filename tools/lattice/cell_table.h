// A user's unit cell, from its file: up to three tables, of its vectors, its sites and its bonds,
// or a graph's list of edges. xy-lattice's manual has the format.
#ifndef XY_CELL_TABLE_H
#define XY_CELL_TABLE_H

#include "lattice/cell.h"

// A header line of the file that xy-lattice writes, which gives a whole sample its box.
#define SAMPLE_NOTE "whole-sample"
#define SAMPLE_WORDS "open "

// Names the line of whatever it refuses. It frees the bytes.
bool cell_parse(Context *ctx, const char *file, Text *bytes, UnitCell *out);
// A named cell, or else that of the file of this name.
bool cell_find(Context *ctx, const char *name, UnitCell *out);

#endif
