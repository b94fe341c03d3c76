#include "unit.h"

#include "base/cores.h"
#include "base/file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// A folder where the text is NULL.
static const struct {
  const char *path, *text;
} GROUPS[] = {{"job"},
              {"job/cpu.max", "250000 100000\n"},
              {"job/step"},
              {"job/step/cpu.max", "max 100000\n"},
              {"job/small"},
              {"job/small/cpu.max", "50000 100000\n"},
              {"cpu,cpuacct"},
              {"cpu,cpuacct/cpu.cfs_quota_us", "-1\n"},
              {"cpu,cpuacct/cpu.cfs_period_us", "100000\n"},
              {"cpu,cpuacct/box"},
              {"cpu,cpuacct/box/cpu.cfs_quota_us", "400000\n"},
              {"cpu,cpuacct/box/cpu.cfs_period_us", "100000\n"}};

TEST(the_least_quota_of_a_group_and_those_above_it_counts) {
  char mount[] = "/tmp/xy-groups.XXXXXX";
  assert_non_null(mkdtemp(mount));
  for (size_t k = 0; k < COUNT_OF(GROUPS); k++) {
    const char *path = context_format(ctx, "%s/%s", mount, GROUPS[k].path);
    Text text = text_new(ctx);
    text_printf(&text, "%s", GROUPS[k].text ? GROUPS[k].text : "");
    assert_ok(GROUPS[k].text ? file_create(ctx, path, &text) : !mkdir(path, 0700));
  }
  assert_int_equal(cores_in_quota(ctx, "0::/job/step\n", mount), 3);
  assert_int_equal(cores_in_quota(ctx, "0::/job/small\n", mount), 1);
  assert_int_equal(cores_in_quota(ctx, "0::/\n", context_format(ctx, "%s/job", mount)), 3);
  assert_int_equal(cores_in_quota(ctx, "5:cpuset:/job\n4:cpu,cpuacct:/box/task\n", mount), 4);
  assert_int_equal(cores_in_quota(ctx, "4:cpu,cpuacct:/\n0::/\nnonsense", mount), SIZE_MAX);
  for (size_t k = COUNT_OF(GROUPS); k--;)
    remove(context_format(ctx, "%s/%s", mount, GROUPS[k].path));
  rmdir(mount);
}

SUITE(CORES_SUITE, CASE(the_least_quota_of_a_group_and_those_above_it_counts));
