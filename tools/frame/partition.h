// Tables apart by their values in some columns, each part still a list of tables with their
// headers.
#ifndef XY_PARTITION_H
#define XY_PARTITION_H

#include "table/table.h"

typedef struct {
  Value *key; // by name
  Tables tables;
  const Table *last_source; // of its last table
  size_t first_row;         // in the first
} TablePart;

typedef struct {
  const char **names;
  size_t name_count;
  TablePart *parts; // in the order of their keys
  size_t count;
} Partition;

// The names, with commas between them, are columns or header keys. With none there is one part.
bool partition_tables(Context *ctx, Tables tables, const char *names, Partition *out);
// The same, where a name need not be in any table.
bool partition_by_any(Context *ctx, Tables tables, const char *names, Partition *out);
bool partition_differ_only_in(const Partition *partition, const TablePart *a, const TablePart *b,
                              size_t name);
// Moves the rows of one part into an earlier one, and removes it.
void partition_join(Context *ctx, Partition *partition, size_t into, size_t from);
void partition_drop_name(Partition *partition, size_t name);
// Names a part, as in "delta 0.5, size 8".
const char *partition_describe(Context *ctx, const Partition *partition, const TablePart *part);

// Names a part by only the columns in which the parts differ.
const char *partition_tell_apart(Context *ctx, const Partition *partition, const TablePart *part);

#endif
