// The steps of the worms' heads, compiled once for each vector path.
//
//   leg --> type of its vertex --> scattering --> exit --> link --> next leg
//                                      ^ 31 random bits
//
// No step branches. Beside it run two sums: the tallies, and the vertices at which the head turns
// in time, from which worms.c finds how far it has travelled.
#ifndef XY_HEADS_H
#define XY_HEADS_H

#include "sampler/directed/engine.h"
#include "sampler/lanes.h"

static void refill_draws(Engine *e) {
  LaneRandom random = lane_random_take(&e->random);
  uint32_t *draws = e->heads.draws;
  for (size_t k = 0; k < e->heads.rounds * COPIES; k += LANES)
    lanes_store(draws + k, lane_random_next(&random) >> 1);
  lane_random_return(&e->random, &random);
  e->heads.round = 0;
}

// The engine's arrays, copied out so that they stay in registers.
typedef struct {
  const char *scatterings;
  const int32_t *links;
  char *types; // a vertex's type is as many bytes in as its first leg's number
} Web;

static inline Head step(Web web, Head head, uint32_t draw) {
  const size_t first_leg = (uint32_t)head.leg & -(uint32_t)LEGS;
  const int32_t *const links = web.links + first_leg;
  uint32_t *const type = (uint32_t *)(web.types + first_leg);
  const uint32_t entry = ((uint32_t)head.leg * (uint32_t)sizeof(Scattering) % TYPE_SIZE) + *type;
  const Scattering *s = (const Scattering *)(web.scatterings + entry);
  size_t exit = draw >= s->limits[0];
  exit += draw >= s->limits[1];
  exit += draw >= s->limits[2];
  *type = s->types[exit];
  const size_t next = (uint32_t)links[exit];
  __builtin_prefetch(web.types + next);
  __builtin_prefetch(web.links + next);
  return (Head){head.tallies + s->tallies[exit], head.turns + s->turns[exit] * (int32_t)first_leg,
                (int32_t)next};
}

static inline __attribute__((always_inline)) void move_heads_with(Engine *e, bool lists_legs) {
  _Static_assert(COPIES == 4, "compilers keep named heads in registers, but no array");
  const Web web = {(const char *)e->tables.scatterings, e->links, (char *)e->types};
  Heads *const heads = &e->heads;
  const uint32_t *draws = heads->draws + heads->round * COPIES, *const end = heads->draws +
                                                                             heads->rounds * COPIES;
  Head a = heads->of[0], b = heads->of[1], c = heads->of[2], d = heads->of[3];
  do {
    if (lists_legs) {
      int32_t *legs = heads->legs[(size_t)(draws - heads->draws) / COPIES];
      legs[0] = a.leg, legs[1] = b.leg, legs[2] = c.leg, legs[3] = d.leg;
    }
    a = step(web, a, draws[0]);
    b = step(web, b, draws[1]);
    c = step(web, c, draws[2]);
    d = step(web, d, draws[3]);
    draws += COPIES;
  } while ((a.leg | b.leg | c.leg | d.leg) >= 0 && draws < end);
  heads->of[0] = a, heads->of[1] = b, heads->of[2] = c, heads->of[3] = d;
  heads->round = (size_t)(draws - heads->draws) / COPIES;
}

static void move_heads(Engine *e) {
  e->passages || e->times ? move_heads_with(e, true) : move_heads_with(e, false);
}

#endif
