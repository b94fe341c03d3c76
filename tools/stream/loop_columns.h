// The names of the numbers on a sweep's first line, in a stream of loops. From version 4 on they
// bind: those before the short sums may come in any order, and a later version may add some.
#ifndef XY_LOOP_COLUMNS_H
#define XY_LOOP_COLUMNS_H

#include "stream/directed_columns.h"
#include "system/graph.h"

void loop_columns_write(const System *system, bool has_redraws, Text *text);

typedef struct {
  size_t count;                // before the short sums; 0 if they are just ours, in our order
  uint8_t places[MAX_COLUMNS]; // by our column: the stream's
  size_t our_count;
} LoopColumns;

bool loop_columns_read(Context *ctx, const System *system, bool has_redraws, const char *names,
                       LoopColumns *out);
// Writes the line with our columns, and with the padding that its parser needs.
void loop_columns_arrange(const LoopColumns *columns, const char *line, Text *out);

#endif
