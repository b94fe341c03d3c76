// Finds the loops of LANES redrawn skeletons at once, with no walk and no branch.
//
//     u --(2x)===(2x+1)-- v        u ------- v      Going down, each strand x is taken out of its
//                                                   loop, and its neighbours u and v are joined.
//
// Its own row keeps u and v, which are earlier strands, unless x was the last of its loop and so
// its own neighbour. Going up, such a strand takes a new label, and any other that of u.
#ifndef XY_REDRAW_LOOPS_H
#define XY_REDRAW_LOOPS_H

#include "sampler/loop/chunk.h"

enum { AT_ONCE = 4 }; // lanes whose loads go before their stores

RECURRENCE void take_out_strands(uint32_t *ends, size_t strands) {
  for (const uint32_t *row = ends + strands * ROW; row > ends;) {
    row -= ROW;
#pragma GCC unroll 8
    for (size_t first = 0; first < LANES; first += AT_ONCE) {
      uint32_t u[AT_ONCE], v[AT_ONCE];
#pragma GCC unroll 8
      for (size_t k = 0; k < AT_ONCE; k++) {
        u[k] = row[first + k];
        v[k] = row[LANES + first + k];
      }
#pragma GCC unroll 8
      for (size_t k = 0; k < AT_ONCE; k++) {
        (ends + first + k)[u[k]] = v[k];
        (ends + first + k)[v[k]] = u[k];
      }
    }
  }
}

// A new loop runs either way, by a coin: at B = 0 that is its flip.
RECURRENCE void label_strands(RedrawState *state, size_t strands) {
  uint32_t *ends = state->ends, *row = ends;
  LaneRandom random = lane_random_take(state->random);
  Lanes next_label = {0}, coins = {0}, own_far_end = (Lanes){0} + LANES;
  for (size_t x = 0; x < strands; x++, row += ROW, own_far_end += ROW, coins >>= 1) {
    if (x % 16 == 0)
      coins = lane_random_next(&random);
    const Lanes is_last = (Lanes)(lanes_load(row) == own_far_end);
    Lanes label;
#pragma GCC unroll 8
    for (size_t lane = 0; lane < LANES; lane++)
      label[lane] = (ends + lane)[row[lane]];
    label = lanes_select(is_last, next_label | (coins & ENTERS), label);
    next_label += is_last & NEXT_LOOP;
    lanes_store(row, label ^ ENTERS);
    lanes_store(row + LANES, label);
  }
  lane_random_return(state->random, &random);
  state->loop_count = 0;
  for (size_t lane = 0; lane < LANES; lane++)
    state->loop_count = size_max(state->loop_count, next_label[lane] / NEXT_LOOP);
}

RECURRENCE void add_up_strands(const RedrawState *state, size_t strands) {
  const uint32_t *row = state->ends;
  const Extent *extents = state->skeleton->extents;
  char *totals = (char *)state->totals;
  for (size_t x = 0; x < strands; x++, row += ROW) {
    const Extent extent = extents[x];
    Extent *total[LANES], sum[LANES];
#pragma GCC unroll 8
    for (size_t lane = 0; lane < LANES; lane++) {
      total[lane] = (Extent *)(totals + row[lane]) + lane;
      sum[lane] = *total[lane] + extent;
    }
#pragma GCC unroll 8
    for (size_t lane = 0; lane < LANES; lane++)
      *total[lane] = sum[lane];
  }
}

static void find_loops(RedrawState *state) {
  const size_t strands = 2 * state->skeleton->marks;
  take_out_strands(state->ends, strands);
  label_strands(state, strands);
  redraw_reserve_loops(state, state->loop_count);
  add_up_strands(state, strands);
}

#endif
