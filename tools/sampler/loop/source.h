// Turns the sampler's sweeps into a stream's lines.
#ifndef XY_SOURCE_H
#define XY_SOURCE_H

#include "sampler/loop/redraw.h"
#include "sampler/loop/times.h"
#include "stream/sweep.h"

typedef struct {
  Context *ctx;
  Run run;
  LoopEngine *engine;
  Configuration configuration;
  Text graph_lines; // they follow the estimators, which are known only after the last redraw
  Snapshot snapshot;
  LoopTimes *times;
  uint32_t *listed_labels; // by the slice's label
} Source;

// The run must be complete. Fails if this processor lacks the path.
bool source_new(Context *ctx, const Run *run, VectorPath path, Source *out);
// Makes one sweep, with its redraws, and appends its lines.
void source_sweep(Source *source, Text *lines);

#endif
