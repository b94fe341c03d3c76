// Starts a child process, and tells how it has ended.
#ifndef XY_CHILD_H
#define XY_CHILD_H

#include "base/context.h"

#include <sys/types.h>

// The descriptors that a child gets for its standard streams. It inherits one that is negative.
typedef struct {
  int input, output, errors;
} ChildStreams;

// Looks for the program on PATH. The words end with NULL.
bool child_start(Context *ctx, const char *const *words, ChildStreams streams, pid_t *child);
// Describes a status from waitpid, as "was killed by signal 9 (Killed)" or "failed with status 1".
const char *child_fate(Context *ctx, int status);
// Fails, with its name and its fate, unless it ends well.
bool child_wait(Context *ctx, pid_t child, const char *name);

#endif
