#include "sampler/loop/parity.h"

#include "sampler/loop/engine.h"

#include <math.h>

enum { START = 12, WINDOW = 16, LAG = 3, MOST_WINDOWS = 16 }; // the first two in sweeps
static const uint64_t SEED = 0x706172697479;
static const uint32_t NO_PLACE = UINT32_MAX;

// What has a parity of its own, by bond between two lines.
typedef struct {
  uint32_t *place_of, count;
  int8_t *differences; // [place][window]: the first chain's odd sweeps less the second's
  uint8_t *parities;
} Places;

typedef struct {
  Context *ctx;
  LoopEngine *chains[2];
  size_t windows;
  uint32_t *site_of, *parents; // by line, and a union-find forest by site
} Trial;

static uint32_t root_of(const Trial *t, uint32_t line) {
  uint32_t site = t->site_of[line];
  while (t->parents[site] != site)
    site = t->parents[site] = t->parents[t->parents[site]];
  return site;
}

// Returns whether they were apart.
static bool join(const Trial *t, LinePair pair) {
  const uint32_t first = root_of(t, pair.first), second = root_of(t, pair.second);
  t->parents[first > second ? first : second] = first > second ? second : first;
  return first != second;
}

static Places places_new(const Trial *t) {
  const LoopEngine *s = t->chains[0];
  for (uint32_t site = 0; site < system_sites(&s->system); site++)
    t->parents[site] = site;
  return (Places){NEW(t->ctx, uint32_t, s->bonds.count)};
}

// The bonds between the lines of two sites come in a row.
static size_t end_of_bond(const Trial *t, size_t first) {
  const Bonds *bonds = &t->chains[0]->bonds;
  const LinePair pair = bonds->pairs[first];
  size_t end = first + 1;
  while (end < bonds->count && t->site_of[bonds->pairs[end].first] == t->site_of[pair.first] &&
         t->site_of[bonds->pairs[end].second] == t->site_of[pair.second] &&
         (bonds->pairs[end].first != pair.first || bonds->pairs[end].second != pair.second))
    end++;
  return end;
}

// A place for each bond that closes a ring. The other bonds' parities follow from these.
static Places find_rings(const Trial *t) {
  const Bonds *bonds = &t->chains[0]->bonds;
  Places out = places_new(t);
  for (size_t k = 0; k < bonds->count;) {
    const uint32_t place = join(t, bonds->pairs[k]) ? NO_PLACE : out.count++;
    for (const size_t end = end_of_bond(t, k); k < end; k++)
      out.place_of[k] = place;
  }
  return out;
}

// A place for each piece that bonds with many kinks hold together. Its even rings can change all of
// its bonds' parities, while their sum stays.
static Places find_pieces(const Trial *t, const uint32_t *kinks, uint32_t many) {
  const Bonds *bonds = &t->chains[0]->bonds;
  Places out = places_new(t);
  for (size_t k = 0; k < bonds->count;) {
    uint64_t sum = 0;
    for (const size_t end = end_of_bond(t, k); k < end; k++)
      sum += kinks[k];
    if (sum >= many)
      join(t, bonds->pairs[k - 1]);
  }
  uint32_t *numbers = NEW(t->ctx, uint32_t, system_sites(&t->chains[0]->system)); // from 1, by root
  for (size_t k = 0; k < bonds->count; k++) {
    const uint32_t root = root_of(t, bonds->pairs[k].first);
    const bool is_inside = root == root_of(t, bonds->pairs[k].second);
    if (is_inside && !numbers[root])
      numbers[root] = ++out.count;
    out.place_of[k] = is_inside ? numbers[root] - 1 : NO_PLACE;
  }
  return out;
}

// Returns the number of kinks on each bond, summed over these sweeps.
static uint32_t *start_chains(const Trial *t) {
  uint32_t *kinks = NEW(t->ctx, uint32_t, t->chains[0]->bonds.count);
  for (size_t sweep = 0; sweep < (size_t)2 * START; sweep++) {
    LoopEngine *s = t->chains[sweep % 2];
    loops_sweep(s);
    for (const uint32_t *kink = s->kinks + s->first_kink; kink < s->kinks + s->event_capacity;
         kink++)
      if (!(*kink & EVENT_CUT))
        kinks[*kink >> EVENT_SHIFT]++;
  }
  return kinks;
}

static void add_parities(const Trial *t, size_t chain, size_t window, const Places *places) {
  const LoopEngine *s = t->chains[chain];
  for (const uint32_t *kink = s->kinks + s->first_kink; kink < s->kinks + s->event_capacity; kink++)
    if (!(*kink & EVENT_CUT) && places->place_of[*kink >> EVENT_SHIFT] != NO_PLACE)
      places->parities[places->place_of[*kink >> EVENT_SHIFT]] ^= 1;
  for (size_t place = 0; place < places->count; place++) {
    int8_t *difference = &places->differences[place * t->windows + window];
    *difference = (int8_t)(*difference + (chain ? -1 : 1) * places->parities[place]);
    places->parities[place] = 0;
  }
}

// Without memory the products have the mean 0, and are uncorrelated.
static double correlation(const Trial *t, const Places *places) {
  int64_t sum = 0, squares = 0;
  for (size_t place = 0; place < places->count; place++)
    for (size_t k = place * t->windows; k + LAG < (place + 1) * t->windows; k++) {
      const int64_t product = (int64_t)places->differences[k] * places->differences[k + LAG];
      sum += product;
      squares += product * product;
    }
  return squares ? (double)sum / sqrt((double)squares) : 0;
}

static double follow_chains(const Trial *t, Mixing mixing) {
  const uint32_t *kinks = start_chains(t);
  // A weak link has a kink in fewer than one sweep of two, and one of medium strength under four.
  Places kinds[] = {find_rings(t), find_pieces(t, kinks, START), find_pieces(t, kinks, 8 * START)};
  for (Places *places = kinds; places < kinds + COUNT_OF(kinds); places++) {
    places->differences = NEW(t->ctx, int8_t, places->count * t->windows);
    places->parities = NEW(t->ctx, uint8_t, places->count);
  }
  for (size_t chain = 0; chain < 2; chain++) {
    loops_set_mixing(t->chains[chain], mixing);
    for (size_t sweep = 0; sweep < t->windows * WINDOW; sweep++) {
      loops_sweep(t->chains[chain]);
      for (size_t k = 0; k < COUNT_OF(kinds); k++)
        add_parities(t, chain, sweep / WINDOW, &kinds[k]);
    }
  }
  double most = -INFINITY;
  for (size_t k = 0; k < COUNT_OF(kinds); k++)
    most = fmax(most, correlation(t, &kinds[k]));
  return most;
}

bool parity_memory(Context *ctx, const System *system, Mixing mixing, double *memory) {
  Context own = {.out_of_memory = ctx->out_of_memory};
  // The plain square gets a list of bonds too, so that each has a number.
  Lattice *lattice = NEW(&own, Lattice, 1);
  *lattice = *system->lattice;
  lattice->is_plain_square = false;
  System listed = *system;
  listed.lattice = lattice;
  // Few places need a longer look, which a small system can afford.
  const double affordable = 1e6 / (system_bond_volume(system) + lattice->lines);
  Trial t = {&own, .windows = (size_t)fmin(MOST_WINDOWS, fmax(LAG + 1, affordable)),
             .site_of = NEW(&own, uint32_t, lattice->lines),
             .parents = NEW(&own, uint32_t, lattice->sites)};
  for (uint32_t site = 0; site < lattice->sites; site++) {
    const SiteLines lines = lattice_lines_of(lattice, site);
    for (uint32_t k = 0; k < lines.count; k++)
      t.site_of[lines.first + k] = site;
  }
  bool ok = true;
  for (size_t chain = 0; ok && chain < 2; chain++) {
    ok = loops_new(&own, &listed, random_new(SEED, chain), PATH_AUTO, &t.chains[chain]) ||
         FAIL(ctx, "%s", own.error);
    if (ok)
      loops_set_mixing(t.chains[chain], MIXING_AT_ALL_SCALES);
  }
  *memory = ok ? follow_chains(&t, mixing) : 0;
  context_release(&own);
  return ok;
}
