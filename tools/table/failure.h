// Tables that lack rows, and say why.
//
// A header line `failed` names rows that are missing. A table that has such a line and no rows
// stands in for one that could not be made. A tool that can do without it goes on, and keeps the
// line. Any other fails with FAILURE_OF_INPUT, so that a study can tell the cause from its
// consequences.
#ifndef XY_FAILURE_H
#define XY_FAILURE_H

#include "table/table.h"

#define FAILED_NOTE "failed"
#define INPUT_FAILED "an input could not be made"
#define TOO_FEW_RUNS "too few runs"

static inline bool table_is_stand_in(const Table *table) {
  return !table->row_count && table_note(table, FAILED_NOTE);
}

// Fails with INPUT_FAILED and the cause if the table has such a line.
bool table_check_complete(Context *ctx, const Table *table);

// The header lines of a file that is one of our tables, without reading its rows; else none.
Table table_read_header(Context *ctx, const char *path);
// Tells a stand-in by its header alone.
bool header_is_stand_in(const Table *header);

#endif
