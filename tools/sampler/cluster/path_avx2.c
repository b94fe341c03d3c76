#include "sampler/cluster/engine.h"

#ifdef __AVX2__
#include "sampler/lanes_avx2.h"

#include "sampler/cluster/graph.h"
#include "sampler/cluster/weigh.h"

const ClusterPasses *cluster_passes_avx2(void) {
  static const ClusterPasses PASSES = {draw_times, draw_exponentials, interleave,
                                       make_graph, find_clusters,     flip};
  lanes_prepare();
  return &PASSES;
}
#else
const ClusterPasses *cluster_passes_avx2(void) {
  return NULL;
}
#endif
