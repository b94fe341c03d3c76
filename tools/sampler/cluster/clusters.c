#include "sampler/cluster/clusters.h"

ClusterEngine *clusters_new(Context *ctx, const Hamiltonian *h, VectorPath path, Random *random) {
  ClusterEngine *c = NEW(ctx, ClusterEngine, 1);
  *c = (ClusterEngine){ctx,
                       h,
                       elements_new(ctx, h),
                       path == PATH_AVX512 ? cluster_passes_avx512()
                       : path == PATH_AVX2 ? cluster_passes_avx2()
                                           : cluster_passes_portable(),
                       random,
                       .is_uniform = true};
  const uint32_t lines = c->elements.line_count, *first = c->elements.first_lines;
  bool has_fields = false;
  for (const SiteTerm *site = h->sites; site < h->sites + h->site_count; site++) {
    has_fields |= site->field3 != 0;
    c->is_uniform &= !site->is_opposite;
  }
  c->signs = NEW(ctx, int32_t, lines + LANES);
  c->fields = has_fields ? NEW(ctx, double, lines) : NULL;
  c->ones = h->field > 0 && !c->is_uniform ? NEW(ctx, double, lines) : NULL;
  for (uint32_t site = 0; site < h->site_count; site++)
    for (uint32_t line = first[site]; line < first[site + 1]; line++) {
      c->signs[line] = h->sites[site].is_opposite ? -1 : 1;
      if (c->fields)
        c->fields[line] = h->sites[site].field3;
      if (c->ones)
        c->ones[line] = 1;
    }
  return c;
}

static Events events_new(Context *ctx, size_t count) {
  return (Events){NEW(ctx, uint32_t, count), NEW(ctx, uint32_t, count), NEW(ctx, uint32_t, count),
                  NEW(ctx, uint32_t, count)};
}

void clusters_allocate(ClusterEngine *c, size_t capacity) {
  Context *ctx = c->ctx;
  const size_t lines = c->elements.line_count, events = capacity + (size_t)4 * LANES,
               segments = events + lines;
  c->capacity = capacity;
  c->spins = NEW(ctx, uint32_t, lines + LANES);
  c->kinks = events_new(ctx, events);
  c->candidates = events_new(ctx, events);
  c->current = NEW(ctx, uint32_t, lines + LANES);
  c->junctions =
      (Junctions){events_new(ctx, events), NEW(ctx, uint32_t, events), NEW(ctx, uint32_t, events)};
  c->joins = (Joins){NEW(ctx, uint32_t, segments), NEW(ctx, uint32_t, segments)};
  c->parents = context_alloc_large(ctx, segments, sizeof *c->parents);
  c->roots = NEW(ctx, uint32_t, segments);
  c->orders = context_alloc_large(ctx, segments, sizeof *c->orders);
  c->zeemans = c->fields ? NEW(ctx, double, segments) : NULL;
  c->moments = c->ones ? NEW(ctx, double, segments) : NULL;
  c->flips = NEW(ctx, uint32_t, segments);
  c->variates = NEW(ctx, uint32_t, segments);
}

// Turns over one of the site's lines that have that spin, and returns its place among them all.
static uint32_t turn_line(ClusterEngine *c, uint32_t site, uint32_t spin) {
  const uint32_t first = c->elements.first_lines[site],
                 count = c->elements.first_lines[site + 1] - first;
  uint32_t line = 0;
  while (count > 1 && c->current[first + (line = (uint32_t)random_below(c->random, count))] != spin)
    continue;
  c->current[first + line] = !spin;
  return line;
}

void clusters_load(ClusterEngine *c, const WorldLines *lines) {
  const Hamiltonian *h = c->hamiltonian;
  const Elements *elements = &c->elements;
  const uint32_t *first = elements->first_lines;
  for (uint32_t site = 0; site < h->site_count; site++)
    for (uint32_t line = first[site]; line < first[site + 1]; line++)
      c->current[line] = c->spins[line] = line - first[site] < lines->states[site];
  for (size_t k = 0; k < lines->count; k++) {
    const uint32_t place = hop_place(lines->hops[k]), lowers = hop_change(lines->hops[k]) < 0;
    uint32_t term = elements->first_terms[place], from = 0, to = 0;
    if (place < h->bond_count) {
      const BondTerm *bond = &h->bonds[place];
      const double bars = bond_bar_share(bond);
      term += bars > 0 && bars < 1 && random_uniform(c->random) >= bars;
      from = turn_line(c, bond->from, lowers), to = turn_line(c, bond->to, !lowers);
    } else {
      from = to = turn_line(c, place - h->bond_count, lowers);
    }
    c->kinks.times[k] = lines->times[k];
    c->kinks.from[k] = (elements->terms[term].from + (from << LINE_SHIFT)) | IS_KINK |
                       (place < h->bond_count ? NEEDS_OPPOSITE : 0);
    c->kinks.to[k] = elements->terms[term].to + to;
    c->kinks.terms[k] = term;
  }
  c->kink_count = lines->count;
}

void clusters_store(ClusterEngine *c, WorldLines *lines) {
  const uint32_t *first = c->elements.first_lines;
  for (uint32_t site = 0; site < c->hamiltonian->site_count; site++) {
    uint32_t state = 0;
    for (uint32_t line = first[site]; line < first[site + 1]; line++)
      state += c->current[line] = c->spins[line];
    lines->states[site] = (uint8_t)state;
  }
  world_lines_resize(c->ctx, lines, c->kink_count);
  for (size_t k = 0; k < c->kink_count; k++) {
    const uint32_t from = c->kinks.from[k] >> LINE_SHIFT, was_up = c->current[from];
    c->current[c->kinks.to[k]] = was_up;
    c->current[from] = !was_up;
    lines->times[k] = c->kinks.times[k];
    lines->hops[k] = c->elements.places[c->kinks.terms[k]] | (2 * was_up + 1) << HOP_SHIFT;
  }
}
