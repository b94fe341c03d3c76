// Writes a lattice as a cell's file, which cell_table.h reads.
#ifndef XY_CELL_OUTPUT_H
#define XY_CELL_OUTPUT_H

#include "system/system.h"
#include "table/output.h"

// `first` has the header lines of the first table. The system's delta and fields go into the rows.

// Writes the system's whole box as one cell.
Text cell_output_sample(Output first, const System *system);
// Writes the system's cell. With `keeps_g`, the coupling g stays a letter.
Text cell_output_cell(Output first, const System *system, bool keeps_g);

#endif
