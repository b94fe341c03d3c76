// What the estimators need of one graph, or of some of its loops, and the text of that.
#ifndef XY_CONFIGURATION_H
#define XY_CONFIGURATION_H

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
  double least_length; // of all its loops together, in ticks; set by parsing
} Configuration;

// These reuse the memory of `out`, which starts from zero. A line must be followed by
// DIGITS_PADDING bytes that may be read.
void configuration_from_graph(Context *ctx, const Run *run, const Graph *graph, Configuration *out);
bool configuration_parse(Context *ctx, const Run *run, const char *line, Configuration *out);
// The rest of a line, from the short sums on. Other loops take up `taken` ticks of the lattice.
bool configuration_parse_loops(Context *ctx, const Run *run, const char *line, double taken,
                               Configuration *out);
void configuration_push(Context *ctx, Configuration *configuration, Cluster cluster);

// A line without redraws, and its part from the short sums on.
void configuration_write(const Run *run, const Configuration *configuration, Text *text);
void configuration_write_loops(const Configuration *configuration, Text *text);

// ln cosh x = sum of LOG_COSH_SERIES[m] x^(2m + 2)
extern const double LOG_COSH_SERIES[SHORT_SUMS];

// These sums run over the shares s of all loops.
typedef struct {
  double square, fourth;
} PowerSums;

PowerSums configuration_power_sums(const Run *run, const Configuration *configuration);
// The sum of s tanh(source s) over the short loops.
double configuration_short_phi1(const Run *run, const Configuration *configuration, double source);

#endif
