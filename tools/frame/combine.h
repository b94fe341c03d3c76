// Several tables into one, and between a row for each quantity and a column for each.
#ifndef XY_COMBINE_H
#define XY_COMBINE_H

#include "table/table.h"

typedef struct {
  bool wide;    // first turn each table's rows NAME value error into one row NAME NAME_err
  bool samples; // keep the jackknife columns
} StackOptions;

// All rows under all columns. A run's parameters go from its header into columns. The header keeps
// the lines that all tables share, their warnings, and a checksum of each input.
bool frame_stack(Context *ctx, Tables tables, StackOptions options, Table *out);
// The same of files, where "-" is standard input.
bool frame_read(Context *ctx, const char *const *paths, size_t count, StackOptions options,
                Table *out);

// Turns the named columns, and their errors, into rows quantity value error.
bool frame_lengthen(Context *ctx, const char *names, Table *table);

// Adds the columns of the first row of `other` that agrees in the keys, or NaNs. A key that is NaN
// agrees with all. `pattern` renames them, with % for the name; those that the table has are left
// out.
bool frame_join(Context *ctx, const Table *other, const char *keys, const char *pattern,
                Table *table);

#endif
