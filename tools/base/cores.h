#ifndef XY_CORES_H
#define XY_CORES_H

#include "base/context.h"

// Those that this process may use: the least of what its affinity, its Slurm job and the quotas of
// its control groups allow.
size_t cores_available(Context *ctx);

// The last of those, or SIZE_MAX. `groups` is the text of /proc/self/cgroup, and `mount` where they
// are mounted.
size_t cores_in_quota(Context *ctx, const char *groups, const char *mount);

#endif
