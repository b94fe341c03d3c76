// The lines of a header that hold its lattice: the words, and a line for each bond of the cell.
// From version 4 on, lines for its kind of bonds, its vectors and its sites may come before those.
#ifndef XY_LATTICE_LINES_H
#define XY_LATTICE_LINES_H

#include "lattice/cell_builder.h"
#include "system/system.h"

void lattice_lines_write(const Lattice *lattice, Text *text);
// The first version of the stream that can hold them.

// What has been read of them. It starts from zero.
typedef struct {
  LatticeDescription description;
  CellBuilder builder;
  bool has_form; // a line has said how many steps a bond has
} LatticeLines;

bool lattice_lines_have(const char *key);
bool lattice_lines_read(Context *ctx, LatticeLines *lines, const char *key, char *value);
// Fails unless they are complete, and the cell is that of the lattice's name.
bool lattice_lines_finish(Context *ctx, LatticeLines *lines, System *system);

#endif
