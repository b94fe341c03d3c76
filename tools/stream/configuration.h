// One line of a stream: what the estimators need of one graph.
#ifndef XY_CONFIGURATION_H
#define XY_CONFIGURATION_H

#include "loop/sampler.h"
#include "stream/run.h"

enum { SHORT_SUMS = 4, SHORT_SUM_SCALE = 10000 };

typedef struct {
  uint64_t size, count; // the size is a length in ticks
} Cluster;

typedef struct {
  uint64_t crosses, bars, winding2[AXES];
  // SHORT_SUM_SCALE * sum of (size/cut)^2, ^4, ^6 and ^8 over the loops shorter than the cut.
  uint64_t short_sums[SHORT_SUMS];
  // Longest first: the long loops, and then the short ones if the run lists all clusters.
  Cluster *clusters;
  size_t long_count, cluster_count, capacity;
} Configuration;

// These two reuse the memory of `out`, which starts from zero.
void configuration_from_graph(Context *ctx, const Run *run, const Graph *graph, Configuration *out);
bool configuration_parse(Context *ctx, const Run *run, const char *line, Configuration *out);
void configuration_push(Context *ctx, Configuration *configuration, Cluster cluster);
void configuration_write(const Configuration *configuration, Text *text);

#endif
