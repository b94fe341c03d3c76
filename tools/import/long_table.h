// A table that is read row by row. A long one would take the parser minutes and gigabytes. So if
// its rows are plain, the parser sees only the first ones, and the others are cut up where they
// stand.
#ifndef XY_LONG_TABLE_H
#define XY_LONG_TABLE_H

#include "import/records.h"
#include "table/table.h"

typedef struct {
  Table head;       // its names, and its first rows or all of them
  size_t next_row;  // of those
  char *rest, *end; // the lines after them
  size_t line;
  Separator separator;
  const char **cells;
} LongTable;

// Opens decoded text that holds one table, and changes that text. `wanted` has the parser's
// settings.
bool long_table_open(Context *ctx, const char *file, char *start, char *end, Tables wanted,
                     LongTable *out);
// False after the last row. The row lasts until the next call, and may lack its `numbers`.
bool long_table_next(LongTable *table, Row *row);

#endif
