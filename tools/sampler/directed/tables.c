#include "sampler/directed/tables.h"

#include "base/key_list.h"
#include "stream/passages.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The kinds of bonds so far. They are told apart by their bytes, so a zero of the other sign only
// adds a kind.
typedef struct {
  Context *ctx;
  Tables *tables;
  KeyList known;
} KindFinder;

static void add_bond(KindFinder *f, uint32_t from, uint32_t to, const BondKind *kind) {
  Tables *t = f->tables;
  const uint32_t count = f->known.count,
                 number = key_list_add(f->ctx, &f->known, kind, sizeof *kind);
  if (number == count) {
    if (!(count & (count - 1)))
      RESIZE(f->ctx, t->kinds, 2 * (size_t)count + 1);
    t->kinds[number] = *kind;
  }
  t->bonds[t->bond_count++] =
      (BondEntry){from, to, number * t->most_states * t->most_states * TYPE_SIZE, number};
}

static void share_site(const SiteTerm *site, double share, size_t side, BondKind *kind) {
  kind->field3[side] = share * site->field3;
  kind->single_ion[side] = share * site->single_ion;
  kind->states[side] = site->states;
}

// On the triangular lattice the supersolid needs a slack of 1, and its plateau coarsens eight times
// as fast with 4. Near a spin flop or a thermal transition, more than a quarter only costs time.
static double slack_for(const Hamiltonian *h) {
  return h->is_frustrated ? 4 : h->has_competition ? 0.25 : 0;
}

// A site's terms go to its bonds in proportion to their strength. Returns the number of kinds.
static uint32_t list_bonds(Context *ctx, const Hamiltonian *h, Tables *t) {
  const size_t most = (size_t)h->bond_count + h->site_count;
  KindFinder finder = {ctx, t};
  double *strengths = NEW(ctx, double, h->site_count);
  t->bonds = context_alloc_aligned(ctx, most, sizeof *t->bonds);
  for (const BondTerm *bond = h->bonds; bond < h->bonds + h->bond_count; bond++) {
    strengths[bond->from] += bond->jxy + fabs(bond->jz);
    strengths[bond->to] += bond->jxy + fabs(bond->jz);
  }
  for (const BondTerm *bond = h->bonds; bond < h->bonds + h->bond_count; bond++) {
    BondKind kind = {bond->jxy, bond->jz, .has_odd_ring = h->has_odd_ring, .slack = slack_for(h)};
    const double strength = bond->jxy + fabs(bond->jz);
    memcpy(kind.wraps, bond->wraps, sizeof kind.wraps);
    share_site(&h->sites[bond->from], strength / strengths[bond->from], 0, &kind);
    share_site(&h->sites[bond->to], strength / strengths[bond->to], 1, &kind);
    add_bond(&finder, bond->from, bond->to, &kind);
  }
  for (uint32_t site = 0; site < h->site_count; site++) {
    BondKind kind = {.states = {0, 1}, .field = h->field};
    share_site(&h->sites[site], strengths[site] == 0, 0, &kind);
    if (strengths[site] == 0 || h->field > 0)
      add_bond(&finder, site, h->site_count, &kind);
  }
  context_free(ctx, strengths);
  const uint32_t count = finder.known.count;
  key_list_free(ctx, &finder.known);
  return count;
}

static uint32_t limit_of(double probability) {
  return (uint32_t)(0x1p31 * fmin(1, probability) + 0.5);
}

static uint32_t start_limit(const Tables *t, uint32_t states, int32_t state, uint32_t leg) {
  const double element = raising_element(states, leg & UPPER_LEG ? state - 1 : state);
  return limit_of(element * element / worm_norm(t->most_states - 1));
}

static int32_t hop_of(VertexState vertex) {
  return vertex.states[UPPER_LEG] - vertex.states[0];
}

static uint32_t type_of(const Tables *t, uint32_t kind, VertexState vertex) {
  const uint32_t pair = (kind * t->most_states + (uint32_t)vertex.states[0]) * t->most_states +
                        (t->kinds[kind].field > 0 ? 0 : (uint32_t)vertex.states[1]);
  return pair * TYPE_SIZE + hop_offset(t, hop_of(vertex));
}

static Scattering scattering_of(const Tables *t, uint32_t kind, VertexState vertex,
                                uint32_t entrance, const Exits *exits) {
  Scattering s = {0};
  double sums[LEGS], sum = 0;
  for (uint32_t leg = 0; leg < LEGS; leg++) {
    sums[leg] = sum += exits->flows[leg];
    if (exits->flows[leg] == 0)
      continue;
    s.types[leg] = type_of(t, kind, exits->after[leg]);
    s.turns[leg] = ((leg ^ entrance) & UPPER_LEG ? 0 : leg & UPPER_LEG ? -1 : 1);
    s.tallies[leg][TALLY_HOPS] = (int16_t)(abs(hop_of(exits->after[leg])) - abs(hop_of(vertex)));
    for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
      s.tallies[leg][TALLY_WINDINGS + axis] =
          (int16_t)((hop_of(exits->after[leg]) - hop_of(vertex)) * t->kinds[kind].wraps[axis]);
  }
  for (uint32_t leg = 0; leg + 1 < LEGS; leg++) // so an exit that cannot occur never does
    s.limits[leg] = limit_of(sums[leg] / sum);
  return s;
}

static void tabulate_vertex(Tables *t, uint32_t kind, WeightScale scale, VertexState vertex) {
  const BondKind *bond = &t->kinds[kind];
  const double weight = vertex_weight(bond, scale, vertex);
  if (!(weight > 0))
    return;
  const uint32_t type = type_of(t, kind, vertex);
  if (!hop_of(vertex))
    t->keep_limits[type / TYPE_SIZE] = limit_of(weight / scale.top);
  for (uint32_t leg = 0; leg < LEGS; leg++) {
    const size_t entry = type / sizeof(Scattering) + leg;
    Exits exits;
    if (!vertex_exits(bond, scale, vertex, leg, &exits))
      continue;
    t->scatterings[entry] = scattering_of(t, kind, vertex, leg, &exits);
    t->start_limits[entry] = start_limit(t, bond->states[leg % 2], vertex.states[leg], leg);
  }
}

static WeightScale tabulate_kind(Tables *t, uint32_t kind) {
  const BondKind *bond = &t->kinds[kind];
  const WeightScale scale = bond_scale(bond);
  for (int32_t a = 0; a < (int32_t)bond->states[0]; a++)
    for (int32_t b = 0; b < (int32_t)bond->states[1]; b++)
      for (int32_t hop = -1; hop <= 1; hop++)
        tabulate_vertex(t, kind, scale, (VertexState){{a, b, a + hop, b - hop}});
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
    t->most_wraps = (uint32_t)size_max(t->most_wraps, (size_t)abs(bond->wraps[axis]));
  return scale;
}

// A head that enters the spare leg 3 leaves there and changes nothing, which serves to park it.
static void tabulate_gates(Tables *t, uint32_t first_type, uint32_t states) {
  for (uint32_t state = 0; state < states; state++) {
    const uint32_t type = first_type + state * TYPE_SIZE, always = limit_of(1);
    const size_t entry = type / sizeof(Scattering);
    t->scatterings[entry] = (Scattering){
        {0, 0, always}, .types[UPPER_LEG] = type + TYPE_SIZE, .tallies[UPPER_LEG] = {1, 1}};
    t->scatterings[entry + UPPER_LEG] =
        (Scattering){{always, always, always}, .types[0] = type - TYPE_SIZE, .tallies[0] = {-1, 1}};
    t->scatterings[entry + 3].types[3] = type;
    if (states == 1) { // The ghost stays as it is.
      t->scatterings[entry] = (Scattering){{0, 0, always}, .types[UPPER_LEG] = type};
      t->scatterings[entry + UPPER_LEG] = (Scattering){{always, always, always}, .types[0] = type};
    }
    for (uint32_t leg = 0; leg < LEGS; leg += UPPER_LEG)
      t->start_limits[entry + leg] = start_limit(t, states, (int32_t)state, leg);
  }
}

static void sum_over_bonds(Context *ctx, const WeightScale *scales, Tables *t) {
  double *shares = NEW(ctx, double, t->bond_count);
  bool are_equal = true;
  for (uint32_t k = 0; k < t->bond_count; k++) {
    const BondKind *kind = &t->kinds[t->bonds[k].kind];
    t->shift += scales[t->bonds[k].kind].shift;
    t->top += shares[k] = scales[t->bonds[k].kind].top;
    t->most_hopping += (kind->jxy * kind->states[1] / 4 + kind->field / 2) * kind->states[0];
    are_equal &= shares[k] == shares[0];
  }
  for (uint32_t k = 0; !are_equal && k < t->bond_count; k++)
    shares[k] *= t->bond_count / t->top;
  t->aliases = are_equal ? NULL : aliases_new(ctx, shares, t->bond_count);
  context_free(ctx, shares);
}

bool tables_new(Context *ctx, const Hamiltonian *h, Tables *out) {
  enum { LARGEST_REGION = 1 << 30 };
  Tables t = {h->site_count, .most_states = h->most_states, .most_wraps = 1,
              .kinds = NEW(ctx, BondKind, 1)};
  const uint32_t kinds = list_bonds(ctx, h, &t), row = t.most_states * TYPE_SIZE;
  const uint32_t most_kinds = (uint32_t)(LARGEST_REGION / ((double)t.most_states * row)) - 1;
  if (kinds > most_kinds)
    return FAIL(
        ctx, "directed loops take at most %u different bonds at this spin, and the lattice has %u",
        most_kinds, kinds);
  const uint32_t first_gate = kinds * t.most_states * row; // the gates follow as one more kind
  t.region = first_gate + t.most_states * row;
  t.scatterings = context_alloc_aligned(ctx, 3 * (size_t)t.region, 1);
  t.start_limits = NEW(ctx, uint32_t, 3 * (size_t)t.region / sizeof(Scattering));
  t.keep_limits = NEW(ctx, uint32_t, t.region / TYPE_SIZE);
  WeightScale *scales = NEW(ctx, WeightScale, kinds);
  for (uint32_t kind = 0; kind < kinds; kind++)
    scales[kind] = tabulate_kind(&t, kind);
  sum_over_bonds(ctx, scales, &t);
  context_free(ctx, scales);
  for (uint32_t states = 1; states <= t.most_states; states++)
    tabulate_gates(&t, first_gate + (states - 1) * row, states);
  t.gates = NEW(ctx, uint32_t, h->site_count + 1);
  for (uint32_t site = 0; site <= h->site_count; site++)
    t.gates[site] = first_gate + (site < h->site_count ? h->sites[site].states - 1 : 0) * row;
  *out = t;
  return true;
}
