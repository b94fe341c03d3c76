// Bars alone keep the number of kinks even, though a ring of odd length allows an odd one. Near
// delta = 1, where true crosses are rare, two remedies make up for that. Both are exact.
//
// Temporary crosses change the parity of the whole lattice. They come at about one a graph, and a
// sweep goes on until its graph has none.
//
// Where loops are short, each place has a parity of its own. There mixing sweeps, which are not
// measured, go before each other. Their fresh events come faster, crosses among them, and a share p
// of them freezes its loops. The weights stay the model's if
//
//   bar - cross = delta/2   and   (1 - p) (bar + cross) = 1/2.
//
// A place changes its parity if its loop meets a cross and no frozen event, so one p serves places
// of about 1/p events. MIXING_USUAL has at most one such sweep, for places of a few sites.
// MIXING_AT_ALL_SCALES has one for each size up to the lattice's, and so serves any graph.
#include "sampler/loop/engine.h"

#include <math.h>

static const double MIXING_DELTA = 0.9;
static const double SHORT_LOOPS = 5;   // of the bonds' volume for each line
static const double MOST_FROZEN = 2e6; // times the rate of bars
static const double FEWEST_FROZEN = 4; // likewise; below it the temporary crosses take over
static const double LARGEST_SHARE = 1.0 / 3, SCALE_STEP = 4;

// Fewer where so many short rings are odd that the whole number's parity hardly matters.
static double temporary_crosses(const System *system) {
  const Pieces pieces = system->lattice->pieces;
  if (!pieces.with_odd_ring || pieces.odd_rings_wind)
    return pieces.with_odd_ring > 0;
  return fmin(1, fmax(0.1, 200 / system_bond_volume(system)));
}

static void add_mixing_sweep(LoopEngine *s, double frozen_share) {
  const double limit = ceil(0x1p31 * frozen_share);
  const double both = 0.5 / (1 - limit * 0x1p-31), bar = (both + s->system.delta / 2) / 2;
  s->odd_rings.sweeps[s->odd_rings.sweep_count++] =
      (MixingSweep){engine_rates(s, both - bar, bar, bar),
                    {.fresh_limit = (uint32_t)limit, .idle_marks = poisson_new(s->ctx, 0)}};
}

static bool usually_mixes(const LoopEngine *s) {
  const System *system = &s->system;
  const Pieces pieces = system->lattice->pieces;
  return system->delta > MIXING_DELTA &&
         (pieces.with_odd_ring > 1 || (pieces.with_odd_ring && !pieces.odd_rings_wind &&
                                       system_bond_volume(system) < SHORT_LOOPS * s->sites));
}

static void prepare_mixing(LoopEngine *s) {
  const double bonds = system_bond_volume(&s->system);
  OddRings *odd = &s->odd_rings;
  odd->sweep_count = 0;
  if (!odd->at_all_scales) {
    if (usually_mixes(s))
      add_mixing_sweep(s, fmin(LARGEST_SHARE, fmin(s->sites, MOST_FROZEN) / bonds));
    return;
  }
  double share = fmin(LARGEST_SHARE, MOST_FROZEN / bonds);
  do
    add_mixing_sweep(s, share);
  while ((share /= SCALE_STEP) * bonds > FEWEST_FROZEN && odd->sweep_count < MOST_MIXING_SWEEPS);
}

void odd_rings_set_scales(LoopEngine *s, bool at_all_scales) {
  s->odd_rings.at_all_scales = at_all_scales;
  prepare_mixing(s);
}

double odd_rings_prepare(LoopEngine *s) {
  const double own = system_cross_rate(&s->system);
  const double sampled =
      fmax(own, fmin(0.25, temporary_crosses(&s->system) / system_bond_volume(&s->system)));
  s->odd_rings.true_share = sampled > 0 ? own / sampled : 1;
  prepare_mixing(s);
  return sampled;
}

void odd_rings_mix(LoopEngine *s) {
  OddRings *odd = &s->odd_rings;
  const Rates rates = s->rates;
  const Marking marking = s->marking;
  odd->is_mixing = true;
  for (size_t k = 0; k < odd->sweep_count; k++) {
    s->rates = odd->sweeps[k].rates;
    s->marking = odd->sweeps[k].marking;
    engine_flip_marked(s);
  }
  odd->is_mixing = false;
  s->rates = rates;
  s->marking = marking;
}

bool odd_rings_accept(LoopEngine *s) {
  for (uint64_t cross = 0; s->odd_rings.true_share < 1 && cross < s->graph.crosses; cross++)
    if (random_uniform(&s->random) >= s->odd_rings.true_share)
      return false;
  return true;
}
