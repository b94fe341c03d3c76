#include "sampler/cluster/elements.h"

#include <math.h>

typedef struct {
  const Hamiltonian *hamiltonian;
  Elements out;
  double *rates;
} Builder;

typedef struct {
  uint32_t from, to, place;
} Sites;

static uint32_t lines_of(const Builder *b, uint32_t site) {
  return b->hamiltonian->sites[site].states - 1;
}

static int32_t sign_of(const Builder *b, uint32_t site) {
  return b->hamiltonian->sites[site].is_opposite ? -1 : 1;
}

// `rate` is that of one line, or of one pair of lines.
static void add_term(Builder *b, Sites sites, uint32_t kind, double rate) {
  Elements *e = &b->out;
  const LineCounts counts = {lines_of(b, sites.from), kind == CUT ? 0 : lines_of(b, sites.to)};
  rate *= counts.from * (kind == CUT ? 1 : counts.to);
  if (!(rate > 0))
    return;
  const int32_t order = sign_of(b, sites.from) - (kind == CUT ? 0 : sign_of(b, sites.to));
  e->terms[e->term_count] = (ElementTerm){e->first_lines[sites.from] << LINE_SHIFT |
                                              (uint32_t)(2 + order) << ORDER_SHIFT | kind,
                                          e->first_lines[sites.to]};
  if (e->counts)
    e->counts[e->term_count] = counts;
  e->places[e->term_count] = sites.place;
  e->rate += b->rates[e->term_count++] = rate;
}

double bond_bar_share(const BondTerm *bond) {
  return bond->jxy > fabs(bond->jz) ? (1 + bond->jz / bond->jxy) / 2 : bond->jz > 0;
}

static void add_bond(Builder *b, const BondTerm *bond, uint32_t place) {
  const Sites sites = {bond->from, bond->to, place};
  add_term(b, sites, BAR, bond->jxy / 2 * bond_bar_share(bond));
  add_term(b, sites, CROSS, bond->jxy / 2 * (1 - bond_bar_share(bond)));
  add_term(b, sites, JOINS | (bond->jz > 0), (fabs(bond->jz) - bond->jxy) / 2);
  b->out.shift +=
      fmax(bond->jxy, fabs(bond->jz)) / 4 * lines_of(b, bond->from) * lines_of(b, bond->to);
}

static void add_site(Builder *b, uint32_t site) {
  const Hamiltonian *h = b->hamiltonian;
  const double single_ion = h->sites[site].single_ion, lines = lines_of(b, site);
  const Sites sites = {site, site, h->bond_count + site};
  add_term(b, sites, CUT, h->field / 2);
  b->out.shift += h->field / 2 * lines;
  if (lines > 1)
    add_term(b, sites, JOINS | (single_ion > 0), fabs(single_ion) / 2);
  b->out.shift += (lines > 1 ? fabs(single_ion) : single_ion) / 4 * lines * lines;
}

Elements elements_new(Context *ctx, const Hamiltonian *h) {
  const size_t places = (size_t)h->bond_count + h->site_count, most = 2 * places;
  Builder b = {h,
               {.first_lines = NEW(ctx, uint32_t, h->site_count + 1),
                NEW(ctx, ElementTerm, most),
                h->most_states > 2 ? NEW(ctx, LineCounts, most) : NULL,
                NEW(ctx, uint32_t, most),
                NEW(ctx, uint32_t, places)},
               NEW(ctx, double, most)};
  Elements *e = &b.out;
  for (uint32_t site = 0; site < h->site_count; site++)
    e->first_lines[site + 1] = e->line_count += lines_of(&b, site);
  for (uint32_t place = 0; place < places; place++) {
    e->first_terms[place] = e->term_count;
    if (place < h->bond_count)
      add_bond(&b, &h->bonds[place], place);
    else
      add_site(&b, place - h->bond_count);
  }
  bool are_equal = true;
  for (uint32_t k = 0; k < e->term_count; k++)
    are_equal &= b.rates[k] == b.rates[0];
  for (uint32_t k = 0; !are_equal && k < e->term_count; k++)
    b.rates[k] *= e->term_count / e->rate;
  e->aliases = are_equal ? NULL : aliases_new(ctx, b.rates, e->term_count);
  context_free(ctx, b.rates);
  return *e;
}
