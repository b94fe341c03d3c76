// Hands out a sampler's configuration, and takes one back after checking it.
#include "sampler/bits.h"
#include "sampler/loop/engine.h"
#include "sampler/loop/loops.h"

#include <string.h>

LoopState loops_state(const LoopEngine *s) {
  return (LoopState){s->random,
                     s->spins,
                     engine_kink_count(s),
                     s->kinks + s->first_kink,
                     s->kink_times ? s->kink_times + s->first_kink : NULL,
                     s->place_count,
                     (const uint8_t *)s->was_kink};
}

// The event without its kind, or UINT32_MAX if the lattice has no such bond.
static uint32_t proper_event(const LoopEngine *s, uint32_t event) {
  const uint32_t index = event >> EVENT_SHIFT;
  if (index >= (s->bonds.pairs ? s->bonds.count : s->sites))
    return UINT32_MAX;
  return s->bonds.pairs ? index << EVENT_SHIFT | (index >= s->bonds.first_seam ? EVENT_WRAPS : 0)
                        : engine_bond(s, index, event & EVENT_ALONG_Y ? AXIS_Y : AXIS_X);
}

// Applies one kink to the spins, if it is a possible one.
static bool replay_kink(LoopEngine *s, uint32_t event) {
  const uint32_t site = event >> EVENT_SHIFT;
  if (event == (site << EVENT_SHIFT | EVENT_CUT | EVENT_KINK) && site < s->sites) {
    s->cut_spins[s->kept_cuts++] = s->spins[site] ^= 1;
    return s->system.field > 0;
  }
  if (event & EVENT_CUT || event != (proper_event(s, event) | EVENT_KINK))
    return false;
  const LinePair pair = engine_pair(s, event);
  return (s->spins[pair.first] ^= 1) != (s->spins[pair.second] ^= 1);
}

// The lines of one spin may come back in another order.
static bool is_periodic(const LoopEngine *s, const uint8_t *start) {
  const Lattice *lattice = s->system.lattice;
  for (uint32_t site = 0; site < system_sites(&s->system); site++) {
    const SiteLines lines = lattice_lines_of(lattice, site);
    int32_t change = 0;
    for (uint32_t line = lines.first; line < lines.first + lines.count; line++) {
      change += s->spins[line] - start[line];
      if (start[line] > 1)
        return false;
    }
    if (change)
      return false;
  }
  return true;
}

static bool replay(LoopEngine *s, const LoopState *state) {
  for (uint32_t site = 0; site < s->sites; site++)
    s->spins[site] = state->spins[site] & 1;
  s->kept_cuts = 0;
  uint64_t previous = 0;
  for (size_t k = 0; k < state->kink_count; k++) {
    const uint32_t event = state->kinks[k];
    if (!replay_kink(s, event))
      return false;
    if (!s->system.slices)
      continue;
    const uint64_t layer = 2 * (uint64_t)state->kink_times[k] + !!(event & EVENT_CUT);
    if (layer < previous || !trotter_allows(s, event, state->kink_times[k]))
      return false;
    previous = layer;
  }
  const bool ok = is_periodic(s, state->spins);
  memcpy(s->spins, state->spins, s->sites);
  return ok;
}

static bool restore_places(LoopEngine *s, const LoopState *state) {
  const size_t count = s->place_count = state->place_count, words = count / 64 + 2;
  memset(s->was_kink, 0, words * sizeof *s->was_kink);
  memcpy(s->was_kink, state->was_kink, (count + 7) / 8);
  return count_bits(s->was_kink, words) == state->kink_count && !bits_from(s->was_kink, count);
}

bool loops_restore(LoopEngine *s, const LoopState *state) {
  size_t lines = s->sites;
  for (size_t k = 0; k < state->kink_count; k++)
    lines += !!(state->kinks[k] & EVENT_CUT);
  if (lines > HEAD_MASK / 2)
    return FAIL(s->ctx, "the spin configuration has too many cuts");
  engine_reserve(s, size_max(state->kink_count, state->place_count), lines);
  if (!replay(s, state) || (s->was_kink && !restore_places(s, state)))
    return FAIL(s->ctx, "the spins and kinks are not a configuration of this model");
  s->random = state->random;
  s->first_kink = s->event_capacity - state->kink_count;
  memcpy(s->kinks + s->first_kink, state->kinks, state->kink_count * sizeof *s->kinks);
  if (s->system.slices)
    memcpy(s->kink_times + s->first_kink, state->kink_times, state->kink_count * sizeof *s->kinks);
  return true;
}
