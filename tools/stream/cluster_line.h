// Where clusters take turns with the worms, this line comes before a sweep's own. data/FORMATS.md
// has the format.
#ifndef XY_CLUSTER_LINE_H
#define XY_CLUSTER_LINE_H

#include "stream/directed_columns.h"

enum { CLUSTER_MARK = '%', LISTED_CLUSTERS = 8 };

// The order parameter's mean over time is `rest`, plus or minus each size. A sign has the mean
// `tilt`.
typedef struct {
  double rest, sizes[LISTED_CLUSTERS], tilts[LISTED_CLUSTERS];
} ListedGraph;

// The means over a copy's sweeps of clusters. O is the order parameter, summed over the box.
typedef enum {
  MEAN_PHI1,
  MEAN_AT_ONCE,                      // O^2/n and O^4/n^2, at time 0
  MEAN_OVER_TIME = MEAN_AT_ONCE + 2, // the same of O's mean over time
  CLUSTER_MEANS = MEAN_OVER_TIME + 2
} ClusterMean;

typedef struct {
  double means[CLUSTER_MEANS];
  ListedGraph graph; // the last one
} CopyClusters;

void cluster_line_write(const CopyClusters copies[COPIES], Text *text);
// The line must be followed by DIGITS_PADDING bytes that may be read.
bool cluster_line_parse(Context *ctx, const System *system, const char *line,
                        CopyClusters copies[COPIES]);

#endif
