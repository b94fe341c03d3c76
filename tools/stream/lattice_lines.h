// The lines of a header of version 3 that hold its lattice: the words, and a line for each bond of
// the cell.
#ifndef XY_LATTICE_LINES_H
#define XY_LATTICE_LINES_H

#include "system/system.h"

void lattice_lines_write(const Lattice *lattice, Text *text);

// What has been read of them. It starts from zero.
typedef struct {
  LatticeDescription description;
  UnitCell cell;
} LatticeLines;

bool lattice_lines_have(const char *key);
bool lattice_lines_read(Context *ctx, LatticeLines *lines, const char *key, char *value);
// Fails unless they are complete, and the bonds are those of the lattice's name.
bool lattice_lines_finish(Context *ctx, LatticeLines *lines, System *system);

#endif
