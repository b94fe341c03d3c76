// What --chains must keep of a stream that is already on disk.
#ifndef XY_SALVAGE_H
#define XY_SALVAGE_H

#include "record/recorder.h"

// Appends the whole lines of a stream whose writer has died, perhaps in the middle of a frame. They
// get frames of their own, so that a reader finds the chains that follow.
bool salvage_lines(Context *ctx, FILE *torn, Writer *writer);

// Fails, naming the first that would be lost, unless each chain of the plan's output is one of
// `count` chains from the plan's on, and no longer than they will be.
bool salvage_check_replaceable(Context *ctx, const Plan *plan, uint64_t count);

// Fails unless the file has just the plan's `count` chains, each with all its sweeps.
bool salvage_check_bundle(Context *ctx, const char *path, const Plan *plan, uint64_t count);

#endif
