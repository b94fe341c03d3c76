#include "stream/configuration.h"

#include <stdlib.h>

enum { FIXED_FIELDS = 2 + AXES + SHORT_SUMS, MAX_DIGITS = 18 };

static void clear(Context *ctx, Configuration *c) {
  c->cluster_count = c->long_count = 0;
  if (!c->clusters)
    c->clusters = NEW(ctx, Cluster, 0);
}

void configuration_push(Context *ctx, Configuration *c, Cluster cluster) {
  if (c->cluster_count == c->capacity) {
    c->capacity = 2 * c->capacity + 64;
    RESIZE(ctx, c->clusters, c->capacity);
  }
  c->clusters[c->cluster_count++] = cluster;
}

static int longest_first(const void *left, const void *right) {
  const uint64_t a = ((const Cluster *)left)->size, b = ((const Cluster *)right)->size;
  return (a < b) - (a > b);
}

// qsort's overhead on the usual ten loops would be a tenth of a small lattice's sweep.
static void sort_sizes(Cluster *clusters, size_t count) {
  if (count > 32) {
    qsort(clusters, count, sizeof *clusters, longest_first);
    return;
  }
  for (size_t k = 1; k < count; k++)
    for (size_t at = k; at; at--) {
      const uint64_t a = clusters[at - 1].size, b = clusters[at].size;
      clusters[at - 1].size = a > b ? a : b;
      clusters[at].size = a > b ? b : a;
    }
}

static void group_equal_sizes(const Run *run, Configuration *c) {
  const size_t loops = c->cluster_count;
  c->cluster_count = c->long_count = 0;
  for (size_t k = 0; k < loops; k++) {
    if (k && c->clusters[k].size == c->clusters[c->cluster_count - 1].size) {
      c->clusters[c->cluster_count - 1].count++;
      continue;
    }
    c->long_count += (double)c->clusters[k].size >= run->cut;
    c->clusters[c->cluster_count++] = c->clusters[k];
  }
}

void configuration_from_graph(Context *ctx, const Run *run, const Graph *graph,
                              Configuration *out) {
  const double scale = (double)run->ticks / (double)graph->period, per_cut = 1 / run->cut;
  const double listed_from = run->all_clusters ? 1 : run->cut;
  double sums[SHORT_SUMS] = {0};
  clear(ctx, out);
  for (size_t loop = 0; loop < graph->loop_count; loop++) {
    // Adding 2^52 rounds to a whole number.
    const double size = (double)(int64_t)graph->lengths[loop] * scale + 0x1p52 - 0x1p52;
    if (size >= listed_from) {
      configuration_push(ctx, out, (Cluster){(uint64_t)size, 1});
      if (size >= run->cut)
        continue;
    }
    const double square = size * per_cut * (size * per_cut), fourth = square * square;
    sums[0] += square;
    sums[1] += fourth;
    sums[2] += fourth * square;
    sums[3] += fourth * fourth;
  }
  sort_sizes(out->clusters, out->cluster_count);
  group_equal_sizes(run, out);
  out->crosses = graph->crosses;
  out->bars = graph->bars;
  for (Axis axis = 0; axis < AXES; axis++)
    out->winding2[axis] = graph->winding2[axis];
  for (int k = 0; k < SHORT_SUMS; k++)
    out->short_sums[k] = (uint64_t)((sums[k] * SHORT_SUM_SCALE + 0x1p52) - 0x1p52);
}

static char *put(char *out, uint64_t value, char after) {
  char digits[20];
  int count = 0;
  do
    digits[count++] = (char)('0' + value % 10);
  while (value /= 10);
  while (count)
    *out++ = digits[--count];
  *out++ = after;
  return out;
}

void configuration_write(const Configuration *c, Text *text) {
  char *out = text_reserve(text, 21 * (FIXED_FIELDS + 2 * c->cluster_count));
  out = put(put(out, c->crosses, ' '), c->bars, ' ');
  for (Axis axis = 0; axis < AXES; axis++)
    out = put(out, c->winding2[axis], ' ');
  for (int k = 0; k < SHORT_SUMS; k++)
    out = put(out, c->short_sums[k], ' ');
  for (const Cluster *cluster = c->clusters; cluster < c->clusters + c->cluster_count; cluster++)
    out = cluster->count == 1 ? put(out, cluster->size, ' ')
                              : put(put(out, cluster->size, '*'), cluster->count, ' ');
  out[-1] = '\n';
  *out = '\0';
  text->size = (size_t)(out - text->data);
}

// Reads the digits that follow the given separator.
static inline bool take(const char **cursor, char before, uint64_t *value) {
  if (before && **cursor != before)
    return false;
  const char *const start = *cursor + !!before, *at = start;
  uint64_t sum = 0;
  for (; *at >= '0' && *at <= '9'; at++)
    sum = 10 * sum + (uint64_t)(*at - '0');
  *value = sum;
  *cursor = at;
  return at > start && at - start <= MAX_DIGITS;
}

static bool parse_fixed_fields(const char **cursor, Configuration *out) {
  bool ok = take(cursor, 0, &out->crosses) && take(cursor, ' ', &out->bars);
  for (Axis axis = 0; axis < AXES; axis++)
    ok = ok && take(cursor, ' ', &out->winding2[axis]);
  for (int k = 0; k < SHORT_SUMS; k++)
    ok = ok && take(cursor, ' ', &out->short_sums[k]) &&
         (!k || out->short_sums[k] <= out->short_sums[k - 1]);
  return ok;
}

bool configuration_parse(Context *ctx, const Run *run, const char *line, Configuration *out) {
  if (!parse_fixed_fields(&line, out))
    return FAIL(ctx, "damaged configuration");
  // Each length is rounded, by at most half a tick; a short loop is no shorter than size^2/cut.
  double least_total =
      run->all_clusters ? 0 : (double)out->short_sums[0] / SHORT_SUM_SCALE * run->cut / 2;
  clear(ctx, out);
  for (uint64_t previous = UINT64_MAX; *line;) {
    Cluster cluster = {0, 1};
    if (!take(&line, ' ', &cluster.size) || (*line == '*' && !take(&line, '*', &cluster.count)) ||
        !cluster.size || !cluster.count || cluster.size >= previous)
      return FAIL(ctx, "damaged list of loops");
    previous = cluster.size;
    least_total += ((double)cluster.size - 0.5) * (double)cluster.count;
    out->long_count += (double)cluster.size >= run->cut;
    configuration_push(ctx, out, cluster);
  }
  if (least_total * run_tick_share(run) > 0.5 ||
      (!run->all_clusters && out->long_count != out->cluster_count))
    return FAIL(ctx, "damaged configuration: its loops do not fit the lattice");
  return true;
}
