#include "stream/configuration.h"

#include "base/digits.h"

#include <stdlib.h>

enum { FIELD_LENGTH = 21, BATCH = 256 };

const double LOG_COSH_SERIES[SHORT_SUMS] = {1.0 / 2, -1.0 / 12, 1.0 / 45, -17.0 / 2520};

static void clear(Context *ctx, Configuration *c) {
  c->cluster_count = c->long_count = 0;
  if (!c->clusters)
    c->clusters = NEW(ctx, Cluster, 0);
}

static inline void reserve(Context *ctx, Configuration *c, size_t more) {
  if (c->cluster_count + more > c->capacity) {
    c->capacity = 2 * c->capacity + more + 16;
    RESIZE(ctx, c->clusters, c->capacity);
  }
}

void configuration_push(Context *ctx, Configuration *c, Cluster cluster) {
  reserve(ctx, c, 1);
  c->clusters[c->cluster_count++] = cluster;
}

static int longest_first(const void *left, const void *right) {
  const uint64_t a = ((const Cluster *)left)->size, b = ((const Cluster *)right)->size;
  return (a < b) - (a > b);
}

// qsort's overhead on the usual ten loops would be a tenth of a small lattice's sweep. A loop's
// place is the number of longer ones, and counting those takes no branch.
static void sort_sizes(Cluster *clusters, size_t count) {
  if (count > BATCH) {
    qsort(clusters, count, sizeof *clusters, longest_first);
    return;
  }
  uint64_t keys[BATCH]; // no two are equal, and with sizes of up to 2^50 none overflows
  for (size_t k = 0; k < count; k++)
    keys[k] = clusters[k].size * BATCH + k;
  for (size_t k = 0; k < count; k++) {
    uint64_t longer = 0;
    for (size_t other = 0; other < count; other++)
      longer += (keys[k] - keys[other]) >> 63;
    clusters[longer].size = keys[k] / BATCH;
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

static inline void add_short_loop(double sums[SHORT_SUMS], double ratio) {
  const double square = ratio * ratio, fourth = square * square;
  sums[0] += square;
  sums[1] += fourth;
  sums[2] += fourth * square;
  sums[3] += fourth * fourth;
}

void configuration_from_graph(Context *ctx, const Run *run, const Graph *graph,
                              Configuration *out) {
  const double scale = (double)run->ticks / (double)graph->period, cut = run->cut;
  const double per_cut[2] = {1 / cut, 0}, listed_from = run->all_clusters ? 1 : cut;
  double sums[SHORT_SUMS] = {0};
  clear(ctx, out);
  // No branch: among the few loops of a redraw, long or short is a coin.
  for (size_t loop = 0; loop < graph->loop_count;) {
    const size_t stop = size_min(loop + BATCH, graph->loop_count);
    reserve(ctx, out, BATCH);
    Cluster *next = out->clusters + out->cluster_count;
    for (; loop < stop; loop++) {
      // Adding 2^52 rounds to a whole number.
      const double size = (double)(int64_t)graph->lengths[loop] * scale + 0x1p52 - 0x1p52;
      *next = (Cluster){(uint64_t)(int64_t)size, 1};
      next += size >= listed_from;
      add_short_loop(sums, size * per_cut[size >= cut]);
    }
    out->cluster_count = (size_t)(next - out->clusters);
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

static inline char *put(char *out, char before, uint64_t value) {
  *out = before;
  return digits_put(out + 1, value);
}

void configuration_write_loops(const Configuration *c, Text *text) {
  char *out =
      text_reserve(text, FIELD_LENGTH * (SHORT_SUMS + 2 * c->cluster_count) + DIGITS_PADDING);
  for (int k = 0; k < SHORT_SUMS; k++)
    out = put(out, ' ', c->short_sums[k]);
  const Cluster *const end = c->clusters + c->cluster_count;
  for (const Cluster *cluster = c->clusters; cluster < end; cluster++) {
    out = put(out, ' ', cluster->size);
    if (cluster->count != 1)
      out = put(out, '*', cluster->count);
  }
  *out++ = '\n';
  *out = '\0';
  text->size = (size_t)(out - text->data);
}

void configuration_write(const Run *run, const Configuration *c, Text *text) {
  char *out = text_reserve(text, FIELD_LENGTH * (2 + AXES) + DIGITS_PADDING);
  out = put(digits_put(out, c->crosses), ' ', c->bars);
  for (Axis axis = 0; axis < system_axes(&run->system); axis++)
    out = put(out, ' ', c->winding2[axis]);
  text->size = (size_t)(out - text->data);
  configuration_write_loops(c, text);
}

bool configuration_parse_loops(Context *ctx, const Run *run, const char *line, double taken,
                               Configuration *out) {
  for (int k = 0; k < SHORT_SUMS; k++)
    if (!digits_take_after(&line, ' ', &out->short_sums[k]) ||
        (k && out->short_sums[k] > out->short_sums[k - 1]))
      return FAIL(ctx, "damaged configuration");
  // Each length is rounded, by at most half a tick; a short loop is no shorter than size^2/cut.
  double least_length =
      run->all_clusters ? 0 : (double)out->short_sums[0] / SHORT_SUM_SCALE * run->cut / 2;
  clear(ctx, out);
  for (uint64_t previous = UINT64_MAX; *line;) {
    Cluster cluster = {0, 1};
    if (!digits_take_after(&line, ' ', &cluster.size) ||
        (*line == '*' && !digits_take_after(&line, '*', &cluster.count)) || !cluster.size ||
        !cluster.count || cluster.size >= previous)
      return FAIL(ctx, "damaged list of loops");
    previous = cluster.size;
    const double size = (double)(int64_t)cluster.size;
    least_length += (size - 0.5) * (double)(int64_t)cluster.count;
    out->long_count += size >= run->cut;
    configuration_push(ctx, out, cluster);
  }
  out->least_length = least_length;
  if (taken + least_length > run_total_ticks(run) ||
      (!run->all_clusters && out->long_count != out->cluster_count))
    return FAIL(ctx, "damaged configuration: its loops do not fit the lattice");
  return true;
}

bool configuration_parse(Context *ctx, const Run *run, const char *line, Configuration *out) {
  bool ok = digits_take(&line, &out->crosses) && digits_take_after(&line, ' ', &out->bars);
  for (Axis axis = 0; axis < system_axes(&run->system); axis++)
    ok = ok && digits_take_after(&line, ' ', &out->winding2[axis]);
  return ok ? configuration_parse_loops(ctx, run, line, 0, out)
            : FAIL(ctx, "damaged configuration");
}

PowerSums configuration_power_sums(const Run *run, const Configuration *c) {
  const double cut2 = run->cut * run->cut, tick2 = run_tick_share(run) * run_tick_share(run);
  PowerSums sums = {(double)c->short_sums[0] / SHORT_SUM_SCALE * cut2,
                    (double)c->short_sums[1] / SHORT_SUM_SCALE * cut2 * cut2};
  for (size_t k = 0; k < c->long_count; k++) {
    const double size = (double)(int64_t)c->clusters[k].size;
    const double squares = (double)(int64_t)c->clusters[k].count * size * size;
    sums.square += squares;
    sums.fourth += squares * size * size;
  }
  return (PowerSums){sums.square * tick2, sums.fourth * tick2 * tick2};
}

double configuration_short_phi1(const Run *run, const Configuration *c, double source) {
  const double cut = run_cut_share(run), x = source * cut;
  double series = 0;
  for (int m = SHORT_SUMS; m--;)
    series = series * x * x + (2 * m + 2) * LOG_COSH_SERIES[m] * (double)c->short_sums[m];
  return series * x * cut / SHORT_SUM_SCALE;
}
