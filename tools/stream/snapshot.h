// A sweep's line of one time slice. data/FORMATS.md has the format.
#ifndef XY_SNAPSHOT_H
#define XY_SNAPSHOT_H

#include "stream/run.h"
#include "system/wave.h"

enum { SNAPSHOT_MARK = '=' }; // starts that line

typedef struct {
  StructureFactors structure; // only with redraws: their mean
  // By line: its loop's label, times -1 where its spin is down. At B = 0 a loop that passes no
  // other line has the label 0.
  int32_t *labels;
  uint32_t label_count; // the largest
  uint64_t *lengths;    // only in a field: by label, in ticks
} Snapshot;

Snapshot snapshot_new(Context *ctx, const Run *run);
void snapshot_write(const Run *run, const Snapshot *snapshot, Text *text);
// See configuration_parse.
bool snapshot_parse(Context *ctx, const Run *run, const char *line, Snapshot *out);

#endif
