#include "sampler/directed/flips.h"

// Only the field's term changes. A piece keeps its sum of S^3 in time, so with one field on all its
// sites that term is known from time 0. Leaves 1 for the pieces that flip, and 0 for the others.
static void choose_pieces(Engine *e, const Copy *copy, double *pieces) {
  const Hamiltonian *h = &e->hamiltonian;
  memset(pieces, 0, h->piece_count * sizeof *pieces);
  for (uint32_t site = 0; site < h->site_count; site++)
    pieces[h->labels[site].piece] +=
        h->sites[site].field3 *
        spin_of_state(h->sites[site].states, (int32_t)(copy->states[site] / TYPE_SIZE));
  for (double *piece = pieces; piece < pieces + h->piece_count; piece++)
    *piece = random_word(&e->random) >> 63 &&
             random_survives(&e->random, 2 * e->run.system.beta * *piece);
}

void flip_pieces(Engine *e, Copy *copy, uint32_t count) {
  const Hamiltonian *h = &e->hamiltonian;
  double *flips = e->piece_fields;
  choose_pieces(e, copy, flips);
  if (h->piece_count == 1 && *flips == 0)
    return;
  for (uint32_t site = 0; site < h->site_count; site++)
    if (flips[h->labels[site].piece] != 0)
      copy->states[site] = (h->sites[site].states - 1) * TYPE_SIZE - copy->states[site];
  for (uint32_t *event = e->hops; event < e->hops + count; event++) {
    const BondEntry *bond = &e->tables.bonds[*event & ((1U << HOP_SHIFT) - 1)];
    if (flips[h->labels[bond->from].piece] == 0)
      continue;
    *event ^= 2U << HOP_SHIFT;
    for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
      copy->tallies[TALLY_WINDINGS + axis] +=
          (int64_t)2 * ((int32_t)*event >> HOP_SHIFT) * e->tables.kinds[bond->kind].wraps[axis];
  }
}
