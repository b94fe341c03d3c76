// Words that stand for the columns which name a system, so that a list of columns serves any study:
//
//   @system    size, beta, delta, field, slices, the lattice with its box, and optional parameters
//   @model     delta, the lattice without its box, and the optional parameters of the model
//   @key       the one column that tells models apart: delta, or with other lattices model
//   @measured  every column that has an error, with that error
//
// Each leaves out what the list names itself, and what the table lacks. The lattice counts only if
// `with_lattice` says so, or a row is not of the paper's.
#ifndef XY_SYSTEM_COLUMNS_H
#define XY_SYSTEM_COLUMNS_H

#include "table/table.h"

// The list with those words replaced; NULL stays NULL.
const char *system_columns_expand(Context *ctx, const Table *table, bool with_lattice,
                                  const char *list);

// Expands the words for the curves of a plot, without the columns that change along with its
// abscissa.
const char *system_columns_of_curves(Context *ctx, const Table *table, const char *x,
                                     const char *list);

#endif
