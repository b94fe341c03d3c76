// The uncertainty of each cell of a table. A cell is known by the address of its text, which stays
// the same through stacks, pivots and joins. So it keeps its samples even where their columns are
// dropped, and a cell that a join has copied into many rows is still one number.
#ifndef XY_CELL_ERRORS_H
#define XY_CELL_ERRORS_H

#include "expression/uncertainty.h"
#include "table/table.h"

typedef struct CellErrors CellErrors;

// A column, and those that hold its errors; NO_COLUMN for each that the table lacks.
typedef struct {
  size_t value, error;
  size_t shift; // NAME_sys
  size_t bound; // `systematic`, beside `value`
} ErrorColumns;

ErrorColumns error_columns_of(Context *ctx, const Table *table, size_t column);

CellErrors *cell_errors_new(Context *ctx);
// Tells of a table as it was read, with its samples and its runs.
void cell_errors_add_input(CellErrors *errors, const Table *table);
// Whether the column has errors, or samples.
bool cell_errors_exist(CellErrors *errors, const Table *table, ErrorColumns columns);
const Uncertainty *cell_errors_get(CellErrors *errors, const Row *row, ErrorColumns columns);
// For a number that is no cell.
const Uncertainty *cell_errors_independent(CellErrors *errors, double error);
// Of a cell that was computed. It holds for as long as the cell's error stays as it is now; after
// that, or at once if `samples_only`, its samples are scaled to the error that stands there.
void cell_errors_set(CellErrors *errors, const Row *row, ErrorColumns columns,
                     const Uncertainty *uncertainty, bool samples_only);

// The sources of that run, which are made if they are new. A name that starts with EXACT_MARK is
// not that of a run, but of sources whose covariance is known.
enum { EXACT_MARK = 'e' };
const RunSources *cell_errors_run(CellErrors *errors, const char *name, size_t sample_count);
size_t cell_errors_new_source(CellErrors *errors);
// Whether any input has had samples.
bool cell_errors_have_samples(CellErrors *errors);

// Of the uncertainties that it has given so far.
size_t cell_errors_source_count(const CellErrors *errors);
// The run of which that source is a jackknife sample, or NULL.
const RunSources *cell_errors_run_of(const CellErrors *errors, size_t source);

#endif
