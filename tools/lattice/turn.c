#include "lattice/turn.h"

#include "lattice/pieces.h"

static Demand rule_of_turn(const Bond *bond) {
  return bond->exchange.jxy > 0 ? OTHER_COLOUR : bond->exchange.jxy < 0 ? SAME_COLOUR : ANY_COLOURS;
}

int8_t *turn_signs(Context *ctx, const Lattice *lattice) {
  SiteLabel *labels = lattice->terms.is_turned
                          ? pieces_label_sites(ctx, lattice_clean(lattice), rule_of_turn)
                          : NULL;
  int8_t *signs = NEW(ctx, int8_t, lattice->sites);
  for (uint32_t site = 0; site < lattice->sites; site++)
    signs[site] = (int8_t)(labels && labels[site].is_odd ? -1 : 1);
  context_free(ctx, labels);
  return signs;
}

// Each site has a list of its bonds' far ends. Entry 0 ends every list.
typedef struct {
  uint32_t site, next;
  bool is_positive;
} Neighbour;

typedef struct {
  uint32_t first_neighbour;
  uint32_t parent, depth; // in a search; the depth counts from 1
  bool is_turned;
} Visit;

typedef struct {
  Visit *sites;
  Neighbour *neighbours;
  uint32_t count, *queue;
  bool skips_seam;
} Search;

static void list_bond(void *self, const Bond *bond) {
  Search *s = self;
  const uint32_t ends[] = {bond->from.site, bond->to.site};
  if (bond->coupling == 0 ||
      (s->skips_seam && (bond->wraps[0] || bond->wraps[1] || bond->wraps[2])))
    return;
  for (size_t k = 0; k < 2; k++) {
    s->neighbours[++s->count] =
        (Neighbour){ends[1 - k], s->sites[ends[k]].first_neighbour, bond->exchange.jxy > 0};
    s->sites[ends[k]].first_neighbour = s->count;
  }
}

// Breadth first, so that the ring is short. Leaves the two sites of the bond that closes it.
static bool find_conflict(const Search *s, uint32_t root, uint32_t ends[2]) {
  s->sites[root].depth = 1;
  *s->queue = root;
  for (size_t next = 0, end = 1; next < end; next++) {
    const Visit *here = &s->sites[ends[0] = s->queue[next]];
    for (uint32_t k = here->first_neighbour; k; k = s->neighbours[k].next) {
      Visit *there = &s->sites[ends[1] = s->neighbours[k].site];
      const bool is_turned = here->is_turned != s->neighbours[k].is_positive;
      if (there->depth && there->is_turned != is_turned)
        return true;
      if (!there->depth) {
        *there = (Visit){there->first_neighbour, ends[0], here->depth + 1, is_turned};
        s->queue[end++] = ends[1];
      }
    }
  }
  return false;
}

// Goes up from both ends until the two ways meet. The ring's sites take the place of the queue.
static uint32_t trace_ring(const Search *s, const uint32_t ends[2]) {
  uint32_t a = ends[0], b = ends[1], length = 1;
  for (; a != b; length++) {
    uint32_t *deeper = s->sites[a].depth >= s->sites[b].depth ? &a : &b;
    *deeper = s->sites[*deeper].parent;
  }
  uint32_t first = 0, last = length - 1;
  for (uint32_t site = ends[0]; site != a; site = s->sites[site].parent)
    s->queue[first++] = site;
  for (uint32_t site = ends[1]; site != a; site = s->sites[site].parent)
    s->queue[last--] = site;
  s->queue[first] = a;
  return length;
}

// With its cell, if the box has several.
static void write_site(const Lattice *lattice, uint32_t site, Text *text) {
  unit_cell_write_name(&lattice->cell, site % lattice->cell.site_count, text);
  uint32_t cell = site / lattice->cell.site_count;
  for (uint32_t axis = 0; lattice_cell_count(lattice) > 1 && axis < lattice->cell.dimension;
       axis++) {
    text_printf(text, "%s%u%s", axis ? "," : "(", cell % lattice->cells[axis],
                axis + 1 == lattice->cell.dimension ? ")" : "");
    cell /= lattice->cells[axis];
  }
}

static const char *name_ring(Context *ctx, const Lattice *lattice, bool is_inside) {
  enum { SHOWN = 12 };
  Search s = {NEW(ctx, Visit, lattice->sites), NEW(ctx, Neighbour, 2 * lattice->line_bonds + 1),
              .queue = NEW(ctx, uint32_t, lattice->sites), is_inside};
  lattice_each_bond(lattice, list_bond, &s);
  uint32_t ends[2] = {0}, root = 0;
  while (s.sites[root].depth || !find_conflict(&s, root, ends))
    root++;
  const uint32_t length = trace_ring(&s, ends);
  Text text = text_new(ctx);
  text_printf(&text, "of %u bonds, ", length);
  for (uint32_t k = 0; k < size_min(length, SHOWN); k++) {
    write_site(lattice, s.queue[k], &text);
    text_printf(&text, k + 1 == SHOWN && length > SHOWN ? " - ... - " : " - ");
  }
  write_site(lattice, *s.queue, &text);
  return text.data;
}

bool turn_check(Context *ctx, const Lattice *lattice) {
  if (!lattice->terms.is_turned || !pieces_are_frustrated(ctx, lattice, rule_of_turn))
    return true;
  const bool is_inside = pieces_are_frustrated_inside(ctx, lattice, rule_of_turn);
  return FAIL(ctx,
              "the frustrated ring %s, has an odd number of %s, which no turn of sites takes away: "
              "that is the sign problem%s",
              name_ring(ctx, lattice, is_inside),
              lattice->cell.is_textbook ? "positive jxy" : "negative couplings",
              is_inside ? ""
                        : ". It crosses the box's seam, so other cells or open ends may avoid it");
}
