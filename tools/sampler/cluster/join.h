// Joins the segments into clusters. It is compiled once for each vector path.
//
// A segment's parent is an older one of its cluster. A search for roots would branch at random, so
// a batch of joins only climbs two steps. Then the younger end takes the older for its parent. If
// it had one already, that parent and the older end make a new join, which waits for a later batch.
#ifndef XY_CLUSTER_JOIN_H
#define XY_CLUSTER_JOIN_H

#include "sampler/cluster/engine.h"
#include "sampler/lanes.h"

enum { JOIN_BATCH = 64, FEWEST_JOINS = 8 };

static inline Lanes grandparents(const uint32_t *parents, const uint32_t *segments) {
  uint32_t above[LANES];
  for (size_t lane = 0; lane < LANES; lane++)
    above[lane] = parents[segments[lane]];
  return lanes_gather(parents, above, 0);
}

// Writes the joins that are left over, and returns their number. There is room for a vector more.
static inline size_t join_batch(uint32_t *restrict parents, Joins batch, size_t count, Joins left) {
  _Alignas(32) uint32_t older[JOIN_BATCH + LANES], younger[JOIN_BATCH + LANES], former[JOIN_BATCH];
  size_t apart = 0, waiting = 0;
  for (size_t k = 0; k < count; k += LANES) {
    const Lanes a = grandparents(parents, batch.first + k),
                b = grandparents(parents, batch.second + k);
    const Lanes least = lanes_min(a, b);
    const uint32_t mask = lanes_top_bits((Lanes)(a != b));
    lanes_store(older + apart, lanes_compress(mask, least));
    lanes_store(younger + apart, lanes_compress(mask, a ^ b ^ least));
    apart += lanes_count(mask);
  }
  lanes_store(older + apart, (Lanes){0});
  lanes_store(younger + apart, (Lanes){0});
  for (size_t k = 0; k < apart; k += 4) {
    const size_t own[] = {younger[k], younger[k + 1], younger[k + 2], younger[k + 3]};
    for (size_t n = 0; n < COUNT_OF(own); n++) {
      const uint32_t parent = former[k + n] = parents[own[n]];
      parents[own[n]] = parent < older[k + n] ? parent : older[k + n];
    }
  }
  for (size_t k = 0; k < apart; k += LANES) {
    const Lanes a = lanes_load(former + k), b = lanes_load(older + k);
    const uint32_t mask = lanes_top_bits((Lanes)(a != b) & (Lanes)(a != lanes_load(younger + k)) &
                                         (LANE_INDEX + (uint32_t)(k - apart)));
    lanes_store(left.first + waiting, lanes_compress(mask, a));
    lanes_store(left.second + waiting, lanes_compress(mask, b));
    waiting += lanes_count(mask);
  }
  return waiting;
}

static inline uint32_t root_of(const uint32_t *parents, uint32_t segment) {
  while (parents[segment] != segment)
    segment = parents[segment];
  return segment;
}

// The waiting joins take the places of those that are done.
static inline void join_all(uint32_t *parents, Joins joins, size_t count) {
  while (count > FEWEST_JOINS) {
    size_t waiting = 0;
    lanes_store(joins.first + count, (Lanes){0});
    lanes_store(joins.second + count, (Lanes){0});
    for (size_t done = 0; done < count; done += JOIN_BATCH)
      waiting += join_batch(parents, (Joins){joins.first + done, joins.second + done},
                            size_min(JOIN_BATCH, count - done),
                            (Joins){joins.first + waiting, joins.second + waiting});
    count = waiting;
  }
  for (size_t k = 0; k < count; k++) {
    const uint32_t a = root_of(parents, joins.first[k]), b = root_of(parents, joins.second[k]);
    parents[a < b ? b : a] = a < b ? a : b;
  }
}

// Afterwards each segment's parent is its root.
static inline void join_segments(ClusterEngine *c) {
  uint32_t *const parents = c->parents;
  const uint32_t segments = (uint32_t)c->segment_count;
  for (uint32_t segment = 0; segment < segments; segment += LANES)
    lanes_store(parents + segment, LANE_INDEX + segment);
  join_all(parents, c->joins, c->join_count);
#pragma GCC unroll 4
  for (size_t segment = 0; segment < segments; segment++)
    parents[segment] = parents[parents[segment]];
  size_t count = 0;
  for (uint32_t segment = 0; segment < segments; segment += LANES) {
    const Lanes own = LANE_INDEX + segment;
    const uint32_t mask =
        lanes_top_bits((Lanes)(lanes_load(parents + segment) == own) & (own - segments));
    lanes_store(c->roots + count, lanes_compress(mask, own));
    count += lanes_count(mask);
  }
  c->cluster_count = count;
}

#endif
