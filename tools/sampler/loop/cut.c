// From the strands of the ascent to those between the marks.
#include "sampler/loop/boundary.h"

#include <string.h>

static const uint64_t LENGTH_MASK = UINT64_MAX >> HEAD_BITS;

// Joins the legs as the sweep's own graph does, and ends their strands at the mark's time.
static void link_marks(const LoopEngine *s, uint32_t *legs) {
  uint32_t line = s->first_mark_line;
  for (size_t k = 0; k < s->mark_count; k++, line += 2, legs += LEGS) {
    const Mark mark = s->marks[k];
    for (uint32_t side = 0; side < 2; side++) {
      legs[side] = s->end_at[line + side];
      legs[2 + side] = bottom_end(s, line + side);
      s->strands[tail_behind(s, legs[side])] += mark.time << HEAD_BITS;
    }
    for (uint32_t leg = 0; leg < LEGS; leg++)
      s->partner[legs[leg]] = legs[leg ^ mark.pairing] << LINK_SHIFT | LINK_MARK;
  }
}

// The strands so far, and their total length, which rounding to the extents' unit then keeps.
typedef struct {
  uint32_t strand;
  uint64_t length;
} Tally;

// A walk that began at a cut ends in the middle of its first strand.
static void join_last_to_first(const LoopEngine *s, uint32_t first, uint32_t last, uint32_t entry) {
  Extent *extents = s->cut_loops.extents;
  extents[first] += extents[last];
  extents[first][EXTENT_LENGTH] &= INT32_MAX; // a part alone may be negative
  s->partner[entry] = VISITED | 2 * first;
}

// The ends since such a walk's last mark have no strand of their own.
static void recolour_trail(const LoopEngine *s, size_t count, uint32_t colour) {
  for (size_t k = 0; k < count; k++) {
    const uint32_t end = s->trail[k];
    s->colours[end] = s->colours[pass_through(s, end).far] = colour | (s->colours[end] & 1);
  }
}

// As close_loop, but each mark starts a new strand. A leg's `partner` is left as its strand's end.
// A loop without cuts starts at a tail, and so enters every strand by its tail.
static inline __attribute__((always_inline)) void
close_marked_loop(LoopEngine *s, uint32_t start, bool has_cuts, Coins *coins, Tally *total) {
  const Strands out = s->cut_loops;
  const uint32_t unit_bits = s->unit_bits;
  const uint64_t period = s->graph.period;
  uint32_t *const partner = s->partner, *const colours = s->colours;
  Tally now = *total;
  uint32_t flip = toss(coins), end = start, entry = start, winding = 0;
  uint32_t begun = (uint32_t)(now.length >> unit_bits);
  size_t trail = 0;
  do {
    const Passage passage = pass_through(s, has_cuts ? end : end & ~1U);
    const uint32_t link = partner[passage.far], at_mark = link / LINK_MARK % 2;
    const uint32_t at_cut = has_cuts ? link & LINK_CUT : 0;
    const uint64_t crosses_time = (uint64_t)(at_mark | at_cut) - 1; // a mask
    colours[end] = colours[passage.far] = now.strand << 1 | flip;
    partner[end] = VISITED | 2 * now.strand;
    partner[passage.far] = VISITED | (2 * now.strand + 1);
    if (has_cuts) {
      s->trail[trail] = end;
      trail = at_mark ? 0 : trail + 1;
    }
    end = link >> LINK_SHIFT;
    if (at_cut)
      flip ^= toss(coins);
    now.length = (now.length + passage.length + (crosses_time & period)) & LENGTH_MASK;
    winding += has_cuts ? 0 : (uint32_t)crosses_time & (uint32_t)time_direction(s, end & ~1U);
    const uint32_t reached = (uint32_t)(now.length >> unit_bits);
    out.extents[now.strand][EXTENT_LENGTH] = (reached - begun) & INT32_MAX;
    out.extents[now.strand][EXTENT_T] = winding;
    out.loop_of[now.strand] = (uint32_t)out.loop_count;
    now.strand += at_mark;
    begun = choose(at_mark, reached, begun);
    entry = choose(at_mark, end, entry);
    winding &= at_mark - 1;
  } while (end != start);
  if (has_cuts && (s->slicer || s->odd_rings.is_mixing))
    recolour_trail(s, trail,
                   now.strand == total->strand ? engine_loop_colour(s, s->graph.loop_count)
                                               : total->strand << 1);
  if (has_cuts && now.strand == total->strand) { // no mark
    s->lengths[s->graph.loop_count++] = (now.length - total->length) & LENGTH_MASK;
    return;
  }
  if (has_cuts)
    join_last_to_first(s, total->strand, now.strand, entry);
  s->cut_loops.loop_count++;
  *total = now;
}

void cut_at_marks(LoopEngine *s, Coins *coins) {
  for (s->unit_bits = 0; s->graph.period * s->sites >> s->unit_bits > INT32_MAX;)
    s->unit_bits++;
  uint32_t *legs = s->scratch;
  link_marks(s, legs);
  memset(s->cut_loops.extents, 0, (2 * s->mark_count + 1) * sizeof(Extent));
  Tally total = {0};
  for (uint32_t ghost = s->sites; ghost < s->first_mark_line; ghost++)
    if (!(s->partner[bottom_end(s, ghost)] & VISITED))
      close_marked_loop(s, bottom_end(s, ghost), true, coins, &total);
  // From tails, so that at B = 0 each strand runs as its spins do. Every loop has one at a mark.
  for (size_t leg = 0; leg < LEGS * s->mark_count; leg++)
    if (!((s->partner[legs[leg]] & VISITED) | (legs[leg] & 1)))
      close_marked_loop(s, legs[leg], false, coins, &total);
  for (uint32_t leg = 0; leg < LEGS * s->mark_count; leg++)
    s->cut_loops.leg_at_end[s->partner[legs[leg]] & ~VISITED] = leg;
}
