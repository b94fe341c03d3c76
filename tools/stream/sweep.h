// What a stream says of one sweep. Without redraws that is one graph, on one line. With them a line
// with the estimators and the loops that no redraw changes is followed by one for each listed
// graph, with its other loops. Directed loops have one line of fields. A snapshot may follow, and
// then the correlations in time. data/FORMATS.md has the format.
#ifndef XY_SWEEP_H
#define XY_SWEEP_H

#include "stream/cluster_line.h"
#include "stream/configuration.h"
#include "stream/passages.h"
#include "stream/snapshot.h"
#include "stream/times.h"

enum { GRAPH_MARK = '+' }; // starts the line of a listed graph

// Summed over all flips of the loops, and averaged over the redraws.
typedef struct {
  double winding2[AXES]; // sum of w^2; 0 in a field
  double phi1;           // sum of s tanh(h s)
  double square;         // sum of s^2, which is Phi_1^2 at B = 0
  double fourth;         // 3 (sum of s^2)^2 - 2 sum of s^4, which is Phi_1^4 at B = 0
} Estimators;

// Each listed graph has the loops of `shared` and its own. Without redraws `shared` has them all,
// and there is one graph with none of its own.
typedef struct {
  bool redrawn;
  Configuration shared;
  Estimators estimators; // only if it is redrawn
  Configuration *graphs;
  size_t graph_count;
  Snapshot snapshot; // it is read only if it has been given its memory
  // Directed loops have these in place of all the above.
  Columns columns;
  double values[DIRECTED_COLUMNS];
  bool has_clusters; // A chain that began without them has none in its first sweeps.
  CopyClusters clusters[COPIES];
  Passages passages;      // as the snapshot
  TimeCorrelations times; // of either sampler; likewise
} Sweep;

// The number of its graph's elements, or of its vertices, which goes with the energy.
static inline double sweep_elements(const Sweep *sweep) {
  return (double)sweep->shared.crosses + (double)sweep->shared.bars +
         sweep->values[COLUMN_VERTICES];
}

// The estimator `square` of a sweep of loops, with redraws or without.
static inline double sweep_square_sum(const Run *run, const Sweep *sweep) {
  return sweep->redrawn ? sweep->estimators.square
                        : configuration_power_sums(run, &sweep->shared).square;
}

// A copy's O^2/n at time 0, with O the order parameter of S^3.
static inline double sweep_order_square(const System *system, const Sweep *sweep, size_t copy) {
  const double order = sweep->values[COLUMN_ORDERS + copy];
  return sweep->has_clusters ? sweep->clusters[copy].means[MEAN_AT_ONCE]
                             : order * order / system_sites(system);
}

Sweep sweep_new(Context *ctx, const Run *run);
void sweep_free(Context *ctx, Sweep *sweep);

// Reads a sweep's line number `index`, counting from 0. See configuration_parse.
bool sweep_parse_line(Context *ctx, const Run *run, const char *line, size_t index, Sweep *out);
// The first line of a sweep with redraws, and one of the others.
void sweep_write_shared(const Run *run, const Configuration *shared, const Estimators *estimators,
                        Text *text);
void sweep_write_graph(const Configuration *graph, Text *text);

#endif
