#include "sampler/lanes_portable.h"

#include "sampler/cluster/graph.h"
#include "sampler/cluster/weigh.h"

const ClusterPasses *cluster_passes_portable(void) {
  static const ClusterPasses PASSES = {draw_times, draw_exponentials, interleave,
                                       make_graph, find_clusters,     flip};
  lanes_prepare();
  return &PASSES;
}
