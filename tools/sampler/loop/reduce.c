// Leaves out the marks that are not worth redrawing.
//
//      .--.
//      |  |      At about half of the marks a short strand leads from one leg straight back to
//      [ m]      another. Such a mark can only shed that strand or take it up, and splits no long
//      |  |      loop. It keeps its pairing. The choice is made from the strands alone, whatever
//                the pairings, so the redraws stay exact.
#include "sampler/loop/engine.h"

#include <string.h>

enum { SHORT_STRAND = 2 }; // times shorter than the mean

// Numbers the marks that stay, in order of time. The others all get the number after the last.
static uint32_t number_marks(const LoopEngine *s, uint32_t *number) {
  const Strands *all = &s->cut_loops;
  const size_t marks = s->mark_count;
  const uint32_t limit =
      (uint32_t)((s->graph.period * s->sites >> s->unit_bits) / (2 * marks * SHORT_STRAND));
  memset(number, 0, marks * sizeof *number);
  for (size_t x = 0; x < 2 * marks; x++) {
    const uint32_t from = all->leg_at_end[2 * x] / LEGS, to = all->leg_at_end[2 * x + 1] / LEGS;
    number[choose((from == to) & (all->extents[x][EXTENT_LENGTH] < limit), from, (uint32_t)marks)] =
        1;
  }
  uint32_t kept = 0, next = 0;
  for (size_t mark = 0; mark < marks; mark++)
    kept += !number[mark];
  for (size_t mark = 0; mark < marks; mark++) {
    const bool keep = !number[mark];
    number[mark] = choose(keep, next, kept);
    next += keep;
  }
  return kept;
}

// The skeleton's strand that starts at this leg, or 2 * kept or more at a mark that is left out.
static inline uint32_t strand_from(const LoopEngine *s, const uint32_t *number, uint32_t leg) {
  const uint32_t side = leg % LEGS, pairing = s->marks[leg / LEGS].pairing;
  return 2 * number[leg / LEGS] + ((side != 0) & (side != pairing));
}

// A loop's first strands belong with its last one. If it keeps no mark, they go beyond the
// skeleton.
static void join_strands(LoopEngine *s, const uint32_t *number, uint32_t *last_of_loop) {
  const Strands all = s->cut_loops;
  const Skeleton out = s->skeleton;
  const uint32_t kept = 2 * (uint32_t)out.marks, count = 2 * (uint32_t)s->mark_count;
  for (uint32_t loop = 0; loop < all.loop_count; loop++)
    last_of_loop[loop] = kept + loop;
  for (uint32_t x = 0; x < count; x++) {
    const uint32_t strand = strand_from(s, number, all.leg_at_end[2 * (size_t)x]);
    last_of_loop[choose(strand < kept, all.loop_of[x], (uint32_t)all.loop_count)] = strand;
  }
  memset(out.extents, 0, (kept + all.loop_count) * sizeof *out.extents);
  for (uint32_t x = 0, now = 0, loop = UINT32_MAX; x < count; loop = all.loop_of[x++]) {
    const uint32_t from = all.leg_at_end[2 * (size_t)x], to = all.leg_at_end[2 * (size_t)x + 1];
    const uint32_t strand = strand_from(s, number, from);
    now = choose(strand < kept, strand,
                 choose(all.loop_of[x] == loop, now, last_of_loop[all.loop_of[x]]));
    all.joined[x] = now;
    out.extents[now] += all.extents[x];
    out.loop_of[now] = all.loop_of[x];
    out.end_at_leg[LEGS * number[from / LEGS] + from % LEGS] = 2 * now * LANES;
    out.end_at_leg[LEGS * number[to / LEGS] + to % LEGS] = (2 * now + 1) * LANES;
  }
}

// Moves the loops without a mark to the graph, and numbers the others anew.
static void sort_out_loops(LoopEngine *s, uint32_t *last_of_loop) {
  Skeleton *out = &s->skeleton;
  Graph graph = s->graph;
  const size_t kept = 2 * out->marks;
  const Axis axes = system_axes(&s->system);
  uint32_t *number = last_of_loop, loops = 0;
  for (size_t loop = 0; loop < s->cut_loops.loop_count; loop++) {
    const bool is_fixed = last_of_loop[loop] >= kept;
    Extent extent = out->extents[kept + loop]; // zero unless it is fixed
    s->lengths[graph.loop_count] = (uint64_t)extent[EXTENT_LENGTH] << s->unit_bits;
    graph.loop_count += is_fixed;
    const int64_t z = axes > AXIS_Z ? extent_take_z(&extent) : 0;
    const int64_t x = (int32_t)extent[EXTENT_X], y = (int32_t)extent[EXTENT_YZ];
    const int64_t windings[AXES] = {x, y, (int32_t)extent[EXTENT_T], z, x + y, x + z, y + z};
    for (Axis axis = 0; axis < axes && s->system.field == 0; axis++)
      graph.winding2[axis] += (uint64_t)(windings[axis] * windings[axis]);
    number[loop] = loops;
    loops += !is_fixed;
  }
  s->graph = graph;
  out->loop_count = loops;
  memset(out->loop_lengths, 0, loops * sizeof *out->loop_lengths);
  for (size_t x = 0; x < kept; x++) {
    out->loop_of[x] = number[out->loop_of[x]];
    out->loop_lengths[out->loop_of[x]] += out->extents[x][EXTENT_LENGTH];
  }
}

void skeleton_build(LoopEngine *s) {
  uint32_t *number = s->scratch, *last_of_loop = number + s->mark_count + 1;
  s->skeleton.marks = s->mark_count ? number_marks(s, number) : 0;
  join_strands(s, number, last_of_loop);
  sort_out_loops(s, last_of_loop);
}
