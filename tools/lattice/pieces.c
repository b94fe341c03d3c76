// Union-find over the sites. Each site keeps the way to its parent, so a bond within one tree
// closes a ring whose length and windings are known.
#include "lattice/pieces.h"

enum { HOPS = MAX_DIMENSION }; // only their parity counts

// The crossings of the seam along each axis, and then the changes of colour. Sums wrap around.
typedef uint32_t Way __attribute__((vector_size(4 * sizeof(uint32_t)), aligned(sizeof(uint32_t))));

typedef struct {
  Way to_parent;
  uint32_t parent;
  uint8_t
      rings; // at a root: a bit for each axis that a ring winds around, and at HOPS for an odd one
} Node;

typedef struct {
  Node *nodes;
  ColourRule rule;
  bool skips_seam;
} Forest;

// Adds the way there to `way`, and halves that way for the next time.
static uint32_t root_of(const Forest *forest, uint32_t site, Way *way) {
  for (Node *node = &forest->nodes[site]; node->parent != site; node = &forest->nodes[site]) {
    const Node *parent = &forest->nodes[node->parent];
    *way += node->to_parent += parent->to_parent;
    site = node->parent = parent->parent;
  }
  return site;
}

static void add_bond(void *self, const Bond *bond) {
  const Forest *forest = self;
  const Demand demand = forest->rule(bond);
  if (demand == ANY_COLOURS ||
      (forest->skips_seam && (bond->wraps[0] || bond->wraps[1] || bond->wraps[2])))
    return;
  Way back = {0}, on = {(uint32_t)bond->wraps[0], (uint32_t)bond->wraps[1],
                        (uint32_t)bond->wraps[2], demand == OTHER_COLOUR};
  const uint32_t from = root_of(forest, bond->from.site, &back),
                 to = root_of(forest, bond->to.site, &on);
  const Way way = on - back; // from the one root to the other
  Node *low = &forest->nodes[from < to ? from : to], *high = &forest->nodes[from < to ? to : from];
  if (from == to) {
    for (uint32_t k = 0; k <= HOPS; k++)
      low->rings |= (uint8_t)((k < HOPS ? way[k] != 0 : way[k] & 1) << k);
    return;
  }
  low->rings |= high->rings;
  *high = (Node){from < to ? -way : way, low->parent};
}

static Pieces count_pieces(const Lattice *lattice, Forest forest) {
  Pieces pieces = {0};
  for (uint32_t site = 0; site < lattice->sites; site++)
    forest.nodes[site] = (Node){.parent = site};
  lattice_each_bond(lattice, add_bond, &forest);
  for (uint32_t site = 0; site < lattice->sites; site++) {
    if (forest.nodes[site].parent != site)
      continue;
    const uint32_t rings = forest.nodes[site].rings, axes = rings & ((1U << HOPS) - 1);
    pieces.count++;
    pieces.with_odd_ring += rings >> HOPS;
    pieces.spanning += axes == lattice->periodic;
    pieces.winding_axes |= axes;
  }
  return pieces;
}

static Pieces pieces_by(Context *ctx, const Lattice *lattice, ColourRule rule, bool skips_seam) {
  Node *nodes = NEW(ctx, Node, lattice->sites);
  const Pieces pieces = count_pieces(lattice, (Forest){nodes, rule, skips_seam});
  context_free(ctx, nodes);
  return pieces;
}

bool pieces_are_frustrated(Context *ctx, const Lattice *lattice, ColourRule rule) {
  return pieces_by(ctx, lattice, rule, false).with_odd_ring;
}

bool pieces_are_frustrated_inside(Context *ctx, const Lattice *lattice, ColourRule rule) {
  return pieces_by(ctx, lattice, rule, true).with_odd_ring;
}

Demand rule_of_sublattices(const Bond *bond) {
  (void)bond;
  return OTHER_COLOUR;
}

Demand rule_of_order3(const Bond *bond) {
  return bond->exchange.jz > 0 ? OTHER_COLOUR : bond->exchange.jz < 0 ? SAME_COLOUR : ANY_COLOURS;
}

static Demand rule_of_hops(const Bond *bond) {
  return bond->coupling > 0 ? OTHER_COLOUR : ANY_COLOURS;
}

Pieces pieces_find(Context *ctx, const Lattice *lattice) {
  Pieces pieces = pieces_by(ctx, lattice, rule_of_hops, false);
  pieces.odd_rings_wind =
      pieces.with_odd_ring && !pieces_are_frustrated_inside(ctx, lattice, rule_of_hops);
  const Pieces by_all =
      lattice->cell.is_textbook ? pieces_by(ctx, lattice, rule_of_sublattices, false) : pieces;
  pieces.count = by_all.count; // a bond may have Jz alone
  pieces.spanning_with_jz = by_all.spanning;
  for (uint32_t site = 0; site < lattice->sites; site++)
    pieces.count -= !lattice_lines_of(lattice, site).count; // a vacancy is none
  return pieces;
}

// A piece's root is its lowest site.
SiteLabel *pieces_label_sites(Context *ctx, const Lattice *lattice, ColourRule rule) {
  const Forest forest = {NEW(ctx, Node, lattice->sites), rule};
  SiteLabel *labels = NEW(ctx, SiteLabel, lattice->sites);
  count_pieces(lattice, forest);
  for (uint32_t site = 0, count = 0; site < lattice->sites; site++) {
    Way way = {0};
    const uint32_t root = root_of(&forest, site, &way);
    labels[site] = (SiteLabel){root == site ? count++ : labels[root].piece, way[HOPS] & 1};
  }
  context_free(ctx, forest.nodes);
  return labels;
}
