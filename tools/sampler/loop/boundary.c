#include "sampler/loop/boundary.h"

// Follows the loop that starts at the bottom end of a line. A loop with cuts must start at a
// ghost, since its flip is drawn again at each one.
static void close_loop(LoopEngine *s, uint32_t line, Coins *coins) {
  const uint32_t start = bottom_end(s, line);
  uint32_t colour = engine_loop_colour(s, s->graph.loop_count) | toss(coins), end = start;
  uint64_t length = 0, crossings = 0;
  int64_t winding = 0;
  do {
    const Passage passage = pass_through(s, end);
    s->colours[end] = s->colours[passage.far] = colour;
    length += passage.length;
    const uint32_t link = s->partner[passage.far], next = link >> LINK_SHIFT;
    s->partner[passage.far] = s->partner[end] = VISITED;
    if (link & LINK_CUT) {
      colour ^= toss(coins);
    } else {
      crossings++;
      winding += time_direction(s, next);
    }
    end = next;
  } while (end != start);
  length += crossings * s->graph.period;
  s->lengths[s->graph.loop_count++] = length & UINT64_MAX >> HEAD_BITS;
  if (s->system.field == 0)
    s->graph.winding2[AXIS_T] += (uint64_t)(winding * winding);
}

// A cut stays, as a kink, if its ghost's spins at the top and the bottom now differ.
static void flip_spins(LoopEngine *s) {
  s->kept_cuts = 0;
  for (uint32_t line = 0; line < s->first_mark_line; line++)
    s->spins[line] ^= s->colours[bottom_end(s, line)] & 1;
  for (uint32_t ghost = s->sites; ghost < s->first_mark_line; ghost++) {
    const uint32_t top = s->end_at[ghost];
    s->cut_spins[s->kept_cuts] = s->spins[ghost];
    s->kept_cuts += ((top ^ s->colours[top]) & 1) != s->spins[ghost];
  }
}

static inline void link_ends(LoopEngine *s, uint32_t top_line, uint32_t bottom_line,
                             uint32_t kind) {
  const uint32_t top = s->end_at[top_line], bottom = bottom_end(s, bottom_line);
  s->partner[top] = bottom << LINK_SHIFT | kind;
  s->partner[bottom] = top << LINK_SHIFT | kind;
}

// Joins the tops of one site's lines to their bottoms by a random permutation that keeps the spins.
static inline void link_site(LoopEngine *s, SiteLines site, Coins *coins) {
  const uint32_t first = site.first;
  if (site.count <= 2) {
    const uint32_t top = s->end_at[first] & 1, last = first + site.count - 1;
    const uint32_t swap = choose(top == (s->end_at[last] & 1), toss(coins), top ^ s->spins[first]);
    link_ends(s, first, choose(swap, last, first), 0);
    link_ends(s, last, choose(swap, first, last), 0);
    return;
  }
  uint32_t bottoms[2][MAX_TWICE_SPIN] = {0}, counts[2] = {0};
  for (uint32_t line = first; line < first + site.count; line++) { // shuffled as they come
    uint32_t *equal = bottoms[s->spins[line]];
    const uint32_t last = counts[s->spins[line]]++;
    const size_t place = random_below(coins->random, last + 1);
    equal[last] = equal[place];
    equal[place] = line;
  }
  for (uint32_t line = first; line < first + site.count; line++) {
    const uint32_t spin = s->end_at[line] & 1;
    link_ends(s, line, bottoms[spin][--counts[spin]], 0);
  }
}

static void link_boundary(LoopEngine *s, Coins *coins) {
  const Lattice *lattice = s->system.lattice;
  const bool has_higher_spins = s->has_higher_spins;
  for (uint32_t cell = 0; has_higher_spins && cell < lattice_cell_count(lattice); cell++)
    for (uint32_t site = 0; site < lattice->cell.site_count; site++)
      if (lattice_site(lattice, cell, site).count)
        link_site(s, lattice_site(lattice, cell, site), coins);
  for (uint32_t line = has_higher_spins ? s->sites : 0; line < s->first_mark_line; line++)
    link_ends(s, line, line, line >= s->sites ? LINK_CUT : 0);
}

static void freeze_marked_loops(LoopEngine *s) {
  const uint32_t first_free = engine_loop_colour(s, 0);
  for (uint32_t end = 0; end < 2 * (s->first_mark_line + 2 * s->mark_count); end++)
    s->colours[end] &= s->colours[end] < first_free ? ~1U : ~0U;
}

void boundary_close(LoopEngine *s) {
  Coins coins = {.random = &s->random};
  uint32_t *closed = s->colours + 2 * (size_t)s->lines;
  for (uint32_t loop = 0; loop < s->graph.loop_count; loop++)
    closed[loop] = engine_loop_colour(s, loop) | toss(&coins);
  link_boundary(s, &coins);
  if (s->mark_count)
    cut_at_marks(s, &coins);
  for (uint32_t line = s->first_mark_line; line--;) // ghosts first
    if (!(s->partner[bottom_end(s, line)] & VISITED))
      close_loop(s, line, &coins);
  if (s->odd_rings.is_mixing)
    freeze_marked_loops(s);
  flip_spins(s);
}
