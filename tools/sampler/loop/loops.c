#include "sampler/loop/loops.h"

#include "sampler/loop/engine.h"

#include <math.h>

static const Passes *passes_for(VectorPath path) {
  return path == PATH_AVX512 ? passes_avx512()
         : path == PATH_AVX2 ? passes_avx2()
                             : passes_portable();
}

static double fresh_rate(const System *system) {
  return fmax(system_cross_rate(system), system_bar_rate(system));
}

static void set_rates(LoopEngine *s) {
  const System *system = &s->system;
  context_free(s->ctx, s->rates.fresh_bonds.cumulative);
  context_free(s->ctx, s->fresh_cuts.cumulative);
  s->rates = engine_rates(s, odd_rings_prepare(s), system_bar_rate(system), fresh_rate(system));
  s->fresh_cuts = poisson_new(s->ctx, system_line_source(system) / 2);
}

bool loops_new(Context *ctx, const System *system, Random random, VectorPath path,
               LoopEngine **out) {
  LoopEngine *s = NEW(ctx, LoopEngine, 1);
  *s = (LoopEngine){.ctx = ctx, .system = *system, .sites = system_lines(system), .random = random};
  s->has_higher_spins = system_has_higher_spins(system);
  s->system.delta = system_turned_delta(system);
  if (!vector_path_resolve(ctx, &path))
    return false;
  s->passes = passes_for(path);
  set_rates(s);
  if (system_is_plain_square(system))
    s->side = system->lattice->cells[0];
  else
    s->bonds = bonds_new(ctx, system->lattice);
  // The equilibrium counts, so that a run too big for the memory fails at once.
  const double density = ELEMENT_DENSITY + 0.4 * fabs(s->system.delta);
  engine_reserve(s,
                 (size_t)(density * system_square_volume(system) + system_line_source(system)) + 1,
                 s->sites);
  for (uint32_t site = 0; site < s->sites; site++)
    s->spins[site] = (uint8_t)(random_word(&s->random) >> 63);
  *out = s;
  return true;
}

void loops_set_mixing(LoopEngine *s, Mixing mixing) {
  odd_rings_set_scales(s, mixing == MIXING_AT_ALL_SCALES);
}

Graph loops_sweep(LoopEngine *s) {
  odd_rings_mix(s);
  do
    engine_flip(s);
  while (!odd_rings_accept(s));
  return s->graph;
}

void loops_set_marks(LoopEngine *s, uint64_t marks) {
  const double bonds = system_bond_volume(&s->system), idle = IDLE_RATE;
  const double all = system_most_marks(&s->system);
  // The other limits follow from the rounded share, so that the weights hold however rare marks
  // are.
  const double limit = ceil(0x1p31 * fmin(1, (double)marks / all)), share = limit * 0x1p-31;
  const double fresh = fresh_rate(&s->system), per_rate = limit / (fresh + share * idle);
  const uint32_t idle_limit = (uint32_t)round(idle * per_rate);
  s->marking = (Marking){.kink_limit = (uint32_t)limit,
                         .fresh_limit = idle_limit + (uint32_t)round(fresh * per_rate),
                         .idle_limit = idle_limit,
                         .idle_marks = poisson_new(s->ctx, share * idle * bonds)};
  set_rates(s);
  // At once, since growing bit by bit would leave holes in the heap.
  const size_t expected = (size_t)(share * all + 4 * sqrt(share * all));
  engine_reserve_marks(s, expected);
  engine_reserve(s, s->event_capacity, s->sites + 2 * expected);
}

Graph loops_sweep_marked(LoopEngine *s) {
  odd_rings_mix(s);
  do
    engine_flip_marked(s);
  while (!odd_rings_accept(s));
  skeleton_build(s);
  return s->graph;
}
