// From the kinks to a new graph, compiled once for each vector path. Each chunk of events passes
// short loops without branches:
//
//   merge with the kinks (vector)  ->  follow the segments (scalar)  ->  keep or drop (vector)
//
// No store's address waits for the spins, so the processor can run far ahead.
#ifndef XY_CLUSTER_GRAPH_H
#define XY_CLUSTER_GRAPH_H

#include "sampler/cluster/engine.h"
#include "sampler/cluster/times.h"
#include "sampler/draws.h"

// Moves an element from its sites' first lines to random ones.
static inline LanePairs choose_lines(const Elements *elements, const uint32_t *terms,
                                     LanePairs words, LaneRandom *random) {
  const LanePairs counts = lanes_gather_pairs(elements->counts, terms, 0);
  const Lanes from = (lane_random_next(random) >> 5) * counts.first >> 27,
              to = (lane_random_next(random) >> 5) * counts.second >> 27;
  return (LanePairs){words.first + (from << LINE_SHIFT),
                     words.second + lanes_select((Lanes)(counts.second == 0), from, to)};
}

static inline void draw_candidates(ClusterEngine *c, size_t count) {
  const Elements elements = c->elements;
  const Events events = c->candidates;
  draw_times(c->random, count, events.times);
  LaneRandom random = lane_random_take(c->random);
  for (size_t first = 0; first < count; first += CHUNK) {
    const size_t end = size_min(first + CHUNK, count);
    for (size_t k = first; k < end; k += LANES)
      lanes_store(events.terms + k, uniform_below(elements.term_count, &random));
    for (size_t k = first; elements.aliases && k < end; k += LANES)
      lanes_store(events.terms + k, by_shares(elements.aliases, events.terms + k, &random));
    for (size_t k = first; k < end; k += LANES) {
      LanePairs words = lanes_gather_pairs(elements.terms, events.terms + k, 0);
      if (elements.counts)
        words = choose_lines(&elements, events.terms + k, words, &random);
      lanes_store(events.from + k, words.first);
      lanes_store(events.to + k, words.second);
    }
  }
  lane_random_return(c->random, &random);
}

typedef struct {
  _Alignas(32) uint32_t times[CHUNK], from[CHUNK], to[CHUNK], terms[CHUNK], lines[CHUNK];
  // If the spins allow the event, a segment's word changes by the exclusive or of three things: its
  // own bits in `ends`, the bits in `swaps` that differ from the other's, and `begins`.
  uint32_t ends[CHUNK], swaps[CHUNK], begins[CHUNK];
  uint32_t first[CHUNK], second[CHUNK]; // the words below the event
  size_t count;
} Chunk;

typedef struct {
  size_t kinks, candidates;
  uint32_t segments; // Each candidate for a bar takes a number, and so some segments are empty.
} Progress;

static inline Lanes merge_field(uint32_t mask, const uint32_t *kinks, const uint32_t *candidates) {
  const Lanes old = lanes_load(kinks);
  return lanes_expand(mask, lanes_load(candidates), lanes_expand(mask ^ 255, old, old));
}

static inline Progress merge_chunk(const ClusterEngine *c, Progress at, Chunk *restrict chunk) {
  const Events kinks = c->kinks, fresh = c->candidates;
  const Progress start = at;
  for (size_t k = 0, taken = 0; k < chunk->count; k += LANES) {
    lanes_store(chunk->times + k,
                merge_times(kinks.times + at.kinks, fresh.times + at.candidates, &taken));
    at.candidates += taken, at.kinks += LANES - taken;
  }
  at = start;
  for (size_t k = 0; k < chunk->count; k += LANES) {
    const uint32_t mask = lanes_top_bits(lanes_load(chunk->times + k) << 31);
    const Lanes exists = lanes_spread(LANE_INDEX + (uint32_t)(k - chunk->count));
    const Lanes word =
        merge_field(mask, kinks.from + at.kinks, fresh.from + at.candidates) & exists;
    const Lanes begins = lanes_spread(lanes_lift(word, BEGINS));
    const Lanes begun = lanes_running_sum(begins & 1);
    lanes_store(chunk->from + k, word);
    lanes_store(chunk->lines + k, word >> LINE_SHIFT);
    lanes_store(chunk->to + k, merge_field(mask, kinks.to + at.kinks, fresh.to + at.candidates));
    lanes_store(chunk->terms + k,
                merge_field(mask, kinks.terms + at.kinks, fresh.terms + at.candidates));
    lanes_store(chunk->ends + k, begins << 1);
    lanes_store(chunk->swaps + k, lanes_spread(lanes_lift(word, SWAPS)));
    lanes_store(chunk->begins + k,
                (2 * (begun + (at.segments - 1)) + (word / IS_KINK & 1)) & begins);
    at.segments += lanes_count(lanes_top_bits(begins));
    at.candidates += lanes_count(mask), at.kinks += LANES - lanes_count(mask);
  }
  return at;
}

static inline void follow_event(uint32_t *restrict current, Chunk *restrict chunk, size_t k,
                                size_t i, size_t j) {
  const uint32_t a = current[i], b = current[j], differ = a ^ b;
  const uint32_t allowed = ((differ ^ chunk->from[k]) & NEEDS_OPPOSITE) - 1;
  const uint32_t shared = ((differ & chunk->swaps[k]) ^ chunk->begins[k]) & allowed,
                 ends = chunk->ends[k] & allowed;
  current[i] = (a & ~ends) ^ shared;
  current[j] = (b & ~ends) ^ shared;
  chunk->first[k] = a, chunk->second[k] = b;
}

// Each event's lines are read ahead of the stores before it.
static inline void follow_segments(uint32_t *restrict current, Chunk *restrict chunk) {
  size_t i = chunk->lines[0], j = chunk->to[0];
  const size_t last = chunk->count - 1;
#pragma GCC unroll 4
  for (size_t k = 0; k < last; k++) {
    const size_t next_i = chunk->lines[k + 1], next_j = chunk->to[k + 1];
    follow_event(current, chunk, k, i, j);
    i = next_i, j = next_j;
  }
  follow_event(current, chunk, last, i, j);
}

static inline void keep_or_drop(ClusterEngine *c, const Chunk *restrict chunk) {
  const Junctions junctions = c->junctions;
  const Joins joins = c->joins;
  size_t kept = c->junction_count, joined = c->join_count, elements = c->element_count;
  for (size_t k = 0; k < chunk->count; k += LANES) {
    const Lanes word = lanes_load(chunk->from + k), a = lanes_load(chunk->first + k),
                b = lanes_load(chunk->second + k);
    const Lanes flags = word & (((a ^ b ^ word) & NEEDS_OPPOSITE) - 1);
    const uint32_t is_join = lanes_top_bits(lanes_lift(flags, JOINS)),
                   is_junction =
                       lanes_top_bits(lanes_lift(flags, BEGINS) | lanes_lift(flags, SWAPS));
    lanes_store(joins.first + joined, lanes_compress(is_join, a >> 1));
    lanes_store(joins.second + joined, lanes_compress(is_join, b >> 1));
    const Lanes above =
        (b & lanes_load(chunk->swaps + k)) |
        ((a & lanes_spread(lanes_lift(word, BEGINS)) & 1) ^ lanes_load(chunk->begins + k));
    lanes_store(junctions.first + kept, lanes_compress(is_junction, a));
    lanes_store(junctions.second + kept, lanes_compress(is_junction, above));
    lanes_store(junctions.events.times + kept,
                lanes_compress(is_junction, lanes_load(chunk->times + k) >> 1));
    lanes_store(junctions.events.from + kept, lanes_compress(is_junction, word));
    lanes_store(junctions.events.to + kept, lanes_compress(is_junction, lanes_load(chunk->to + k)));
    lanes_store(junctions.events.terms + kept,
                lanes_compress(is_junction, lanes_load(chunk->terms + k)));
    kept += lanes_count(is_junction), joined += lanes_count(is_join);
    elements += lanes_count(is_junction | is_join);
  }
  c->junction_count = kept, c->join_count = joined, c->element_count = elements;
}

static void make_graph(ClusterEngine *c, size_t candidates) {
  const uint32_t lines = c->elements.line_count;
  draw_candidates(c, candidates);
  end_times(c->kinks.times + c->kink_count);
  end_times(c->candidates.times + candidates);
  for (uint32_t line = 0; line < lines; line += LANES)
    lanes_store(c->current + line, 2 * (LANE_INDEX + line) + lanes_load(c->spins + line));
  c->junction_count = c->join_count = c->element_count = 0;
  Progress at = {.segments = lines};
  Chunk chunk;
  for (size_t left = c->kink_count + candidates; left; left -= chunk.count) {
    chunk.count = size_min(CHUNK, left);
    at = merge_chunk(c, at, &chunk);
    follow_segments(c->current, &chunk);
    keep_or_drop(c, &chunk);
  }
  c->segment_count = at.segments;
  // Time is periodic. Sites with several lines are left to the caller.
  for (uint32_t line = 0; !c->elements.counts && line < lines; line += LANES) {
    const Lanes below = LANE_INDEX + line, above = lanes_load(c->current + line) >> 1;
    const uint32_t is_join = lanes_top_bits((Lanes)(above != below) & (below - lines));
    lanes_store(c->joins.first + c->join_count, lanes_compress(is_join, above));
    lanes_store(c->joins.second + c->join_count, lanes_compress(is_join, below));
    c->join_count += lanes_count(is_join);
  }
}

#endif
