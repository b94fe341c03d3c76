// The diagonal update, compiled once for each vector path.
//
// Candidates come at each bond's top rate, and are shuffled in among all old vertices; the hops
// alone are not uniform in time. The old diagonal vertices then go, and a candidate is kept by its
// weight. Each chunk of events passes four short loops without branches:
//
//   merge (vector)  ->  follow the spins (scalar)  ->  keep or drop (vector)  ->  link (scalar)
#ifndef XY_DIAGONAL_H
#define XY_DIAGONAL_H

#include "sampler/directed/engine.h"
#include "sampler/draws.h"

enum { CHUNK = 256 };

static uint32_t collect_hops(Engine *e, const Copy *copy) {
  const uint32_t *types = e->types + copy->first_vertex, *bonds = e->bonds + copy->first_vertex;
  const uint32_t region = e->tables.region, count = copy->count;
  uint8_t *marks = (uint8_t *)e->was_hop;
  uint32_t *hop = e->hops;
  for (uint32_t k = 0; k < count; k += LANES) {
    const Lanes type = lanes_load(types + k);
    const Lanes is_hop = (region - 1 - type) & (LANE_INDEX + k - count);
    const Lanes sign = lanes_spread(2 * region - 1 - type) | 1;
    const uint32_t mask = lanes_top_bits(is_hop);
    lanes_store(hop, lanes_compress(mask, lanes_load(bonds + k) | sign << HOP_SHIFT));
    hop += lanes_count(mask);
    marks[k / LANES] = (uint8_t)mask;
  }
  return (uint32_t)(hop - e->hops);
}

typedef struct {
  _Alignas(32) uint32_t bonds[CHUNK + LANES], changes[CHUNK], types[CHUNK], limits[CHUNK];
  size_t count;
} Chunk;

// `changes` are what the events add to the state of their bonds' first sites.
static inline const uint32_t *merge_chunk(const Tables *t, const uint8_t *is_candidate,
                                          const uint32_t *hop, LaneRandom *random, Chunk *chunk) {
  _Alignas(32) uint32_t drawn[CHUNK + LANES];
  size_t wanted = 0;
  for (size_t k = 0; k < chunk->count; k += LANES)
    wanted += lanes_count(is_candidate[k / LANES]);
  for (size_t k = 0; k < wanted; k += LANES)
    lanes_store(drawn + k, uniform_below(t->bond_count, random));
  for (size_t k = 0; t->aliases && k < wanted; k += LANES)
    lanes_store(drawn + k, by_shares(t->aliases, drawn + k, random));
  const uint32_t *candidate = drawn;
  for (size_t k = 0; k < chunk->count; k += LANES) {
    const uint32_t mask = is_candidate[k / LANES], taken = lanes_count(mask);
    const Lanes old = lanes_load(hop);
    const Lanes events =
        lanes_expand(mask, lanes_load(candidate), lanes_expand(mask ^ 255, old, old));
    lanes_store(chunk->bonds + k, events & ((1U << HOP_SHIFT) - 1));
    lanes_store(chunk->changes + k,
                (Lanes)((SignedLanes)events >> HOP_SHIFT) * (uint32_t)TYPE_SIZE);
    candidate += taken;
    hop += LANES - taken;
  }
  return hop;
}

// In a field B the ghost takes part in hops, and yet keeps its one state.
static inline void follow_spins(const Tables *t, uint32_t *restrict states, Chunk *restrict chunk,
                                bool has_field) {
  const size_t ghost = t->site_count;
  const BondEntry *const bonds = t->bonds;
  const uint32_t *const keep_limits = t->keep_limits, most_states = t->most_states;
  const size_t count = chunk->count;
#pragma GCC unroll 4
  for (size_t k = 0; k < count; k++) {
    const BondEntry *bond = &bonds[chunk->bonds[k]];
    const size_t from = bond->from, to = bond->to;
    const uint32_t a = states[from], b = states[to], type = bond->first_type + a * most_states + b;
    states[from] = a + chunk->changes[k];
    states[to] = b - chunk->changes[k];
    if (has_field)
      states[ghost] = 0;
    chunk->types[k] = type;
    chunk->limits[k] = keep_limits[type / TYPE_SIZE];
  }
}

// The sum of p less the usual one is exact: its 16 low and high bits go apart.
static inline void add_excess(SignedLanes low, SignedLanes high, RealLanes squares,
                              Diagonals *sums) {
  int64_t excess = 0;
  double square = 0;
  for (int lane = 0; lane < LANES; lane++) {
    excess += (int64_t)high[lane] * (1 << 16) + low[lane];
    square += (double)squares[lane];
  }
  sums->excess += 0x1p-31 * (double)excess;
  sums->excess_square += 0x1p-62 * square;
}

// Writes the vertices that stay from `vertex` on, and returns their end.
static inline uint32_t keep_or_drop(const Engine *e, const Chunk *chunk, uint32_t vertex,
                                    LaneRandom *random, Diagonals *sums) {
  uint32_t *const types = e->types, *const bonds = e->bonds;
  const uint32_t region = e->tables.region, usual = e->usual_keep, count = (uint32_t)chunk->count;
  SignedLanes low = {0}, high = {0};
  RealLanes squares = {0};
  for (uint32_t k = 0; k < count; k += LANES) {
    const Lanes change = lanes_load(chunk->changes + k), limit = lanes_load(chunk->limits + k);
    const Lanes is_hop = (Lanes)(change != 0), exists = lanes_spread(LANE_INDEX + k - count);
    const Lanes offset = (is_hop & region) + (lanes_spread(change) & region);
    const uint32_t mask =
        lanes_top_bits((is_hop | ((lane_random_next(random) >> 1) - limit)) & exists);
    lanes_store(types + vertex, lanes_compress(mask, lanes_load(chunk->types + k) + offset));
    lanes_store(bonds + vertex, lanes_compress(mask, lanes_load(chunk->bonds + k)));
    vertex += lanes_count(mask);
    const SignedLanes excess = (SignedLanes)((limit - usual) & exists & ~is_hop);
    const RealLanes real = __builtin_convertvector(excess, RealLanes);
    low += excess & 0xffff;
    high += excess >> 16;
    squares += real * real;
  }
  add_excess(low, high, squares, sums);
  return vertex;
}

static inline void link_legs(const Engine *e, uint32_t first, uint32_t end) {
  const BondEntry *const entries = e->tables.bonds;
  const uint32_t *restrict const bonds = e->bonds;
  int32_t *restrict const links = e->links, *restrict const last_legs = e->last_legs;
#pragma GCC unroll 4
  for (size_t vertex = first; vertex < end; vertex++) {
    const BondEntry *bond = &entries[bonds[vertex]];
    const size_t from = bond->from, to = bond->to;
    const int32_t leg = (int32_t)(LEGS * vertex), below_from = last_legs[from],
                  below_to = last_legs[to];
    links[LEGS * vertex] = below_from;
    links[LEGS * vertex + 1] = below_to;
    links[below_from] = leg;
    links[below_to] = leg + 1;
    last_legs[from] = leg + UPPER_LEG;
    last_legs[to] = leg + UPPER_LEG + 1;
  }
}

static inline void open_gates(const Engine *e, const Copy *copy) {
  for (uint32_t site = 0; site <= e->tables.site_count; site++) {
    e->types[copy->first_gate + site] = e->tables.gates[site] + copy->states[site];
    e->last_legs[site] = (int32_t)(LEGS * (copy->first_gate + site) + UPPER_LEG);
  }
}

static inline void close_gates(const Engine *e, const Copy *copy) {
  for (uint32_t site = 0; site <= e->tables.site_count; site++) {
    const int32_t leg = (int32_t)(LEGS * (copy->first_gate + site)), last = e->last_legs[site];
    e->links[leg] = last;
    e->links[last] = leg;
  }
}

static void redraw(Engine *e, Copy *copy, Diagonals *sums) {
  const size_t places = (size_t)copy->count + sums->candidates,
               events = (size_t)sums->hops + sums->candidates;
  if (!e->turns) // It has placed the candidates by their times.
    choose_fresh(&e->random, sums->candidates, places, e->is_candidate);
  if (!e->turns && copy->count)
    drop_old_events(e->was_hop, places, e->is_candidate);
  open_gates(e, copy);
  LaneRandom random = lane_random_take(&e->random);
  const uint32_t *hop = e->hops;
  uint32_t vertex = copy->first_vertex;
  Chunk chunk;
  for (size_t first = 0; first < events; first += CHUNK) {
    const uint32_t earlier = vertex;
    chunk.count = size_min(CHUNK, events - first);
    hop = merge_chunk(&e->tables, (const uint8_t *)e->is_candidate + first / LANES, hop, &random,
                      &chunk);
    e->hamiltonian.field > 0 ? follow_spins(&e->tables, copy->states, &chunk, true)
                             : follow_spins(&e->tables, copy->states, &chunk, false);
    vertex = keep_or_drop(e, &chunk, vertex, &random, sums);
    link_legs(e, earlier, vertex);
  }
  lane_random_return(&e->random, &random);
  close_gates(e, copy);
  sums->vertices = copy->count = vertex - copy->first_vertex;
}

#endif
