// From a layout to a table's names and cells. Whatever is left out or filled in gets a warning.
#ifndef XY_ROWS_H
#define XY_ROWS_H

#include "import/layout.h"
#include "table/table.h"

// `heading` is the last comment above the rows, which may have the names; or NULL.
bool rows_fill(Context *ctx, const Layout *layout, const Record *heading, bool hash_is_a_comment,
               Table *table);

#endif
