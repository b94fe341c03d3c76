// How a child process has ended.
#ifndef XY_CHILD_H
#define XY_CHILD_H

#include "base/context.h"

#include <sys/types.h>

// Of a status from waitpid, as "was killed by signal 9 (Killed)" or "failed with status 1".
const char *child_fate(Context *ctx, int status);
// Fails, with its name and its fate, unless it ends well.
bool child_wait(Context *ctx, pid_t child, const char *name);

#endif
