// The steps of the worms' heads, compiled once for each vector path.
//
//   leg --> type of its vertex --> scattering --> exit --> link --> next leg
//                                      ^ 31 random bits
//
// No step branches. Beside it run two sums: the tallies, and the vertices at which the head turns
// in time, from which worms.c finds how far it has travelled.
#ifndef XY_HEADS_H
#define XY_HEADS_H

#include "directed/engine.h"
#include "sampling/lanes.h"

static void refill_draws(Engine *e) {
  LaneRandom random = lane_random_take(&e->random);
  uint32_t *draws = (uint32_t *)e->heads.draws;
  for (size_t k = 0; k < e->heads.rounds * COPIES; k += LANES)
    lanes_store(draws + k, lane_random_next(&random) >> 1);
  lane_random_return(&e->random, &random);
  e->heads.round = 0;
}

static inline __attribute__((always_inline)) void move_heads_with(Engine *e, bool lists_gates) {
  const char *const scatterings = (const char *)e->tables.scatterings;
  const int32_t *restrict const links = e->links;
  uint32_t *restrict const types = e->types;
  Heads *restrict const heads = &e->heads;
  const uint32_t *draws = heads->draws[heads->round], *const end =
                                                          draws +
                                                          (heads->rounds - heads->round) * COPIES;
  uint32_t legs[COPIES], any = 0;
  memcpy(legs, heads->legs, sizeof legs);
  do {
    any = 0;
#pragma GCC unroll 8
    for (size_t k = 0; k < COPIES; k++) {
      const size_t vertex = legs[k] / LEGS;
      const int32_t *const own_links = links + LEGS * vertex;
      __builtin_prefetch(own_links);
      const Scattering *s =
          (const Scattering *)(scatterings +
                               (types[vertex] + legs[k] % LEGS * (uint32_t)sizeof *s));
      const size_t exit = (size_t)(draws[k] >= s->limits[0]) + (draws[k] >= s->limits[1]) +
                          (draws[k] >= s->limits[2]);
      any |= legs[k] = (uint32_t)own_links[exit];
      types[vertex] = s->types[exit];
      heads->tallies[k] += s->tallies[exit];
      heads->turns[k] += s->turns[exit] * (int64_t)vertex;
      if (lists_gates) {
        heads->gates[k][heads->gate_counts[k]] = (uint32_t)vertex;
        heads->gate_counts[k] += vertex < e->copies[k].first_vertex;
      }
    }
    draws += COPIES;
  } while ((int32_t)any >= 0 && draws < end);
  memcpy(heads->legs, legs, sizeof legs);
  heads->round = heads->rounds - (size_t)(end - draws) / COPIES;
}

static void move_heads(Engine *e) {
  e->run.snapshots ? move_heads_with(e, true) : move_heads_with(e, false);
}

#endif
