// Random times in their order, and the merger of two such lists. It is compiled once for each
// vector path.
#ifndef XY_CLUSTER_TIMES_H
#define XY_CLUSTER_TIMES_H

#include "sampler/lanes.h"
#include "sampler/world_lines.h"

enum { CHUNK = 256 }; // A chunk's gaps add up within the 24 bits of a float.

static void draw_exponentials(Random *source, size_t count, uint32_t *variates) {
  LaneRandom random = lane_random_take(source);
  for (size_t k = 0; k < count; k += LANES)
    lanes_store(variates + k, lanes_exponential(lane_random_next(&random)));
  lane_random_return(source, &random);
}

// Sorted uniform times are the running sums of count + 1 exponential gaps, over their total.
static void draw_times(Random *random, size_t count, uint32_t *times) {
  draw_exponentials(random, count + 1, times);
  lanes_store(times + count + 1, (Lanes){0});
  uint64_t total = 1;
  for (size_t k = 0; k <= count; k++)
    total += times[k];
  const float scale = (float)(TICKS / (double)total);
  const Lanes last = (Lanes){0} + TICKS;
  for (size_t first = 0; first < count; first += CHUNK) {
    const uint32_t start = first ? times[first - 1] : 0;
    uint32_t earlier = 0;
    for (size_t k = first; k < size_min(count, first + CHUNK); k += LANES) {
      const Lanes own = lanes_running_sum(lanes_load(times + k));
      const RealLanes sum = __builtin_convertvector((SignedLanes)(own + earlier), RealLanes);
      const Lanes time = (Lanes) __builtin_convertvector(sum * scale + 0.5F, SignedLanes) + start;
      lanes_store(times + k, lanes_min(time, last));
      earlier += own[LANES - 1];
    }
  }
}

// Ends a list of times for merge_times.
static inline void end_times(uint32_t *end) {
  lanes_store(end, (Lanes){0} + (TICKS + 1));
  lanes_store(end + LANES, (Lanes){0} + (TICKS + 1));
}

// One stage of a sorting network: the lanes of `upper` take the larger of two partners.
static inline Lanes order_pairs(Lanes x, Lanes partners, Lanes upper) {
  const Lanes least = lanes_min(x, partners);
  return least ^ ((x ^ partners) & upper);
}

// The eight earliest of both lists, in their order. Each is twice a time, plus 1 for a candidate.
// The least of one list and the other's reverse rise and then fall, and three stages sort that
// (Batcher). `taken` becomes the number of candidates, which is known early.
static inline Lanes merge_times(const uint32_t *kinks, const uint32_t *candidates, size_t *taken) {
  const uint32_t up = UINT32_MAX;
  const Lanes old = 2 * lanes_load(kinks), c = 2 * lanes_load(candidates) + 1;
  const Lanes reversed = {c[7], c[6], c[5], c[4], c[3], c[2], c[1], c[0]};
  *taken = lanes_count(lanes_top_bits(reversed - old));
  Lanes x = lanes_min(old, reversed);
  x = order_pairs(x, (Lanes){x[4], x[5], x[6], x[7], x[0], x[1], x[2], x[3]},
                  (Lanes){0, 0, 0, 0, up, up, up, up});
  x = order_pairs(x, (Lanes){x[2], x[3], x[0], x[1], x[6], x[7], x[4], x[5]},
                  (Lanes){0, 0, up, up, 0, 0, up, up});
  return order_pairs(x, (Lanes){x[1], x[0], x[3], x[2], x[5], x[4], x[7], x[6]},
                     (Lanes){0, up, 0, up, 0, up, 0, up});
}

static void interleave(Random *random, WorldLines *lines, size_t count, uint32_t *times,
                       uint8_t *is_candidate) {
  draw_times(random, count, times);
  end_times(times + count);
  end_times(lines->times + lines->count);
  for (size_t done = 0, candidates = 0, taken = 0; done < lines->count + count; done += LANES) {
    const Lanes keys = merge_times(lines->times + done - candidates, times + candidates, &taken);
    is_candidate[done / LANES] = (uint8_t)lanes_top_bits(keys << 31);
    candidates += taken;
  }
}

#endif
