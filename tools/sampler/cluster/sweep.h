// One sweep of clusters, and what it measures.
#ifndef XY_CLUSTER_SWEEP_H
#define XY_CLUSTER_SWEEP_H

#include "sampler/cluster/engine.h"
#include "stream/cluster_line.h"

// These are of the whole box. All but the first five are averaged over the flips where that is
// cheap.
typedef struct {
  double energy;       // its mean is <H>
  double noise;        // its variance exceeds that of H by the mean of this
  double kept;         // the candidates that have stayed, over their mean number
  double zeeman;       // the term -h S^3 of H
  double field_kinks;  // their mean number is beta B times the sum of <S^1>
  double m, m_square;  // the sum of S^3, averaged over time, and its square
  double at_once[2];   // the order parameter's square and fourth power, at time 0
  double over_time[2]; // and of its mean over time
} ClusterMeasures;

// The candidates' number is drawn from the Poisson law of the mean beta times the elements' rate.
// `listed` may be NULL.
ClusterMeasures clusters_sweep(ClusterEngine *engine, double beta, size_t candidates,
                               ListedGraph *listed);

#endif
