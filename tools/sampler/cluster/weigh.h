// Sums the order parameter over each cluster, and turns the clusters' flips into the next kinks. It
// is compiled once for each vector path.
#ifndef XY_CLUSTER_WEIGH_H
#define XY_CLUSTER_WEIGH_H

#include "sampler/cluster/join.h"

// Replaces the segments by their roots, and adds the values times the segments' spins to the roots'
// sums.
static inline void add_to_clusters(const ClusterEngine *c, uint32_t *words, Lanes values) {
  _Alignas(32) uint32_t roots[LANES], terms[LANES];
  const Lanes root = lanes_gather(c->parents, words, 1), spin = lanes_load(words) & 1;
  lanes_store(words, 2 * root + spin);
  lanes_store(roots, root);
  lanes_store(terms, (values ^ (spin - 1)) - (spin - 1));
  int64_t *const orders = c->orders;
  int64_t *sums[LANES];
  for (size_t lane = 0; lane < LANES; lane++)
    sums[lane] = orders + roots[lane];
  for (size_t lane = 0; lane < LANES; lane++)
    *sums[lane] += (int32_t)terms[lane];
}

// A junction ends a stretch of its first segment, and begins one of its second. Lanes beyond the
// last add 0 to the first cluster.
static void find_clusters(ClusterEngine *c) {
  join_segments(c);
  memset(c->orders, 0, c->segment_count * sizeof *c->orders);
  const Junctions j = c->junctions;
  const size_t count = c->junction_count, lines = c->elements.line_count;
  lanes_store(j.first + count, (Lanes){0});
  lanes_store(j.second + count, (Lanes){0});
  lanes_store(j.events.times + count, (Lanes){0});
  for (size_t k = 0; k < count; k += LANES) {
    const Lanes stretch =
        lanes_load(j.events.times + k) * ((lanes_load(j.events.from + k) >> ORDER_SHIFT & 7) - 2);
    add_to_clusters(c, j.first + k, stretch);
    add_to_clusters(c, j.second + k, -stretch);
  }
  lanes_store(c->current + lines, (Lanes){0});
  for (size_t line = 0; line < lines; line += LANES)
    add_to_clusters(c, c->current + line, lanes_load((const uint32_t *)c->signs + line) * TICKS);
}

static void flip(ClusterEngine *c) {
  const Junctions j = c->junctions;
  const Events kinks = c->kinks;
  const uint32_t *const flips = c->flips;
  size_t count = 0;
  for (size_t k = 0, end = c->junction_count; k < end; k += LANES) {
    const Lanes differ = lanes_gather(flips, j.first + k, 1) ^
                         lanes_gather(flips, j.second + k, 1) ^ lanes_load(j.first + k) ^
                         lanes_load(j.second + k);
    const uint32_t mask = lanes_top_bits(differ << 31);
    const Lanes word = lanes_load(j.events.from + k);
    lanes_store(kinks.times + count, lanes_compress(mask, lanes_load(j.events.times + k)));
    lanes_store(kinks.from + count,
                lanes_compress(mask, word | IS_KINK | (word / SWAPS & NEEDS_OPPOSITE)));
    lanes_store(kinks.to + count, lanes_compress(mask, lanes_load(j.events.to + k)));
    lanes_store(kinks.terms + count, lanes_compress(mask, lanes_load(j.events.terms + k)));
    count += lanes_count(mask);
  }
  c->kink_count = count;
  const uint32_t lines = c->elements.line_count;
  for (uint32_t line = 0; line < lines; line++)
    c->spins[line] ^= flips[c->parents[line]];
}

#endif
