#include "stream/cluster_line.h"

#include "stream/decimals.h"

#include <math.h>

static const double SEVEN_DIGITS = 1e6, NINE_DIGITS = 1e8;

void cluster_line_write(const CopyClusters copies[COPIES], Text *text) {
  char *out = text_reserve(text, (size_t)COPIES * (CLUSTER_MEANS + 2 + 2 * LISTED_CLUSTERS) *
                                     DECIMAL_LENGTH);
  *out++ = CLUSTER_MARK;
  for (const CopyClusters *copy = copies; copy < copies + COPIES; copy++) {
    for (ClusterMean mean = 0; mean < CLUSTER_MEANS; mean++)
      out = decimal_put_signed(out, copy->means[mean], NINE_DIGITS);
    out = decimal_put_signed(out, copy->graph.rest, SEVEN_DIGITS);
    for (size_t k = 0; k < LISTED_CLUSTERS; k++) {
      out = decimal_put_signed(out, copy->graph.sizes[k], SEVEN_DIGITS);
      out = decimal_put_signed(out, copy->graph.tilts[k], SEVEN_DIGITS);
    }
  }
  *out++ = '\n';
  *out = '\0';
  text->size = (size_t)(out - text->data);
}

static bool parse_graph(const System *system, const char **line, ListedGraph *graph) {
  bool ok = decimal_take_signed(line, &graph->rest);
  double reach = fabs(graph->rest);
  for (size_t k = 0; ok && k < LISTED_CLUSTERS; k++) {
    ok = decimal_take_signed(line, &graph->sizes[k]) &&
         decimal_take_signed(line, &graph->tilts[k]) && fabs(graph->tilts[k]) <= 1;
    reach += fabs(graph->sizes[k]);
  }
  return ok && reach <= 0.50001 * system_lines(system);
}

bool cluster_line_parse(Context *ctx, const System *system, const char *line,
                        CopyClusters copies[COPIES]) {
  bool ok = *line++ == CLUSTER_MARK;
  for (CopyClusters *copy = copies; ok && copy < copies + COPIES; copy++) {
    for (ClusterMean mean = 0; ok && mean < CLUSTER_MEANS; mean++)
      ok = decimal_take_signed(&line, &copy->means[mean]);
    ok = ok && parse_graph(system, &line, &copy->graph);
  }
  return (ok && !*line) || FAIL(ctx, "damaged line of clusters");
}
