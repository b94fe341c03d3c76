#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for sched_getaffinity
#include "base/cores.h"

#include "base/file.h"
#include "base/number.h"

#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static size_t cores_in_affinity(void) {
#ifdef __linux__
  cpu_set_t allowed;
  if (!sched_getaffinity(0, sizeof allowed, &allowed))
    return (size_t)CPU_COUNT(&allowed);
#endif
  const long online = sysconf(_SC_NPROCESSORS_ONLN);
  return online > 0 ? (size_t)online : 1;
}

// Slurm sets the first only if the job asked for it. Not every site binds a job to its cores.
static size_t cores_in_slurm(void) {
  static const char *const NAMES[] = {"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"};
  uint64_t count = 0;
  for (size_t k = 0; k < COUNT_OF(NAMES); k++)
    if (getenv(NAMES[k]) && number_parse_count(getenv(NAMES[k]), &count) && count)
      return count;
  return SIZE_MAX;
}

// Empty if it cannot be read: then it sets no limit.
static const char *text_of(Context *ctx, const char *folder, const char *name) {
  Text text;
  return file_read(ctx, context_format(ctx, "%s/%s", folder, name), 1 << 16, &text) ? text.data
                                                                                    : "";
}

// Version 2 has "QUOTA PERIOD" in one file, and version 1 has a file for each. No quota is "max" or
// -1.
static size_t quota_of_group(Context *ctx, const char *folder) {
  const char *both = text_of(ctx, folder, "cpu.max");
  if (!*both)
    both = context_format(ctx, "%s %s", text_of(ctx, folder, "cpu.cfs_quota_us"),
                          text_of(ctx, folder, "cpu.cfs_period_us"));
  char *rest = NULL;
  const double quota = strtod(both, &rest), period = strtod(rest, NULL);
  return quota > 0 && period > 0 ? (size_t)fmin(1e9, ceil(quota / period)) : SIZE_MAX;
}

// A line is ID:CONTROLLERS:PATH, without controllers in version 2. The groups above limit it too.
size_t cores_in_quota(Context *ctx, const char *groups, const char *mount) {
  size_t least = SIZE_MAX;
  for (char *rest = context_format(ctx, "%s", groups); rest;) {
    char *path = strsep(&rest, "\n");
    strsep(&path, ":");
    const char *controllers = path ? strsep(&path, ":") : "";
    if (!path || (*controllers && !strstr(context_format(ctx, ",%s,", controllers), ",cpu,")))
      continue;
    for (char *end = path + strlen(path); end; end = strrchr(path, '/')) {
      *end = '\0';
      least = size_min(
          least, quota_of_group(ctx, context_format(ctx, "%s/%s%s", mount, controllers, path)));
    }
  }
  return least;
}

size_t cores_available(Context *ctx) {
  Context own = {.out_of_memory = ctx->out_of_memory};
  const size_t quota =
      cores_in_quota(&own, text_of(&own, "/proc/self", "cgroup"), "/sys/fs/cgroup");
  context_release(&own);
  return size_min(quota, size_min(cores_in_affinity(), cores_in_slurm()));
}
