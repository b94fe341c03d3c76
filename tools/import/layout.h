// Where a table's names and rows are among its records, by one separator.
#ifndef XY_LAYOUT_H
#define XY_LAYOUT_H

#include "import/records.h"

enum { MAX_COLUMNS = 32768 };

typedef struct {
  Separator separator;
  Records above, rows, comments; // `above` has the titles, the names and any units
  Records gaps;                  // lines of empty cells, which are no rows
  const Record *header;          // among those; NULL if none has a name for each column
  bool has_index;                // the first column is R's or pandas', and has no name
  size_t width;                  // the cells of most rows
  bool *is_numeric;              // by column, as most rows say
  bool is_regular;               // every row has a cell for each column
  bool is_misquoted;             // in its names or its rows
  int64_t score;                 // the rows' numbers less their words
} Layout;

// In a table of ours, the first record has the names.
Layout layout_find(Context *ctx, Passage text, Separator separator, bool is_ours);

#endif
