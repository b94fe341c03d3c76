// Words that stand for the columns which name a system, so that a list of columns serves any study:
//
//   @system    all parameters, and the lattice with its box
//   @model     those of them that do not depend on the box
//   @key       model, the one column that tells models apart
//   @measured  every column that has an error, with that error
//
// Each leaves out what the list names itself, and what the table lacks.
#ifndef XY_SYSTEM_COLUMNS_H
#define XY_SYSTEM_COLUMNS_H

#include "table/table.h"

// The list with those words replaced; NULL stays NULL.
const char *system_columns_expand(Context *ctx, const Table *table, const char *list);

// Expands the words for the curves of a plot, without the columns that change along with its
// abscissa.
const char *system_columns_of_curves(Context *ctx, const Table *table, const char *x,
                                     const char *list);

#endif
