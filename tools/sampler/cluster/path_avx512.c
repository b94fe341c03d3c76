#include "sampler/cluster/engine.h"

#ifdef __AVX512F__
#include "sampler/lanes_avx512.h"

#include "sampler/cluster/graph.h"
#include "sampler/cluster/weigh.h"

const ClusterPasses *cluster_passes_avx512(void) {
  static const ClusterPasses PASSES = {draw_times, draw_exponentials, interleave,
                                       make_graph, find_clusters,     flip};
  lanes_prepare();
  return &PASSES;
}
#else
const ClusterPasses *cluster_passes_avx512(void) {
  return NULL;
}
#endif
