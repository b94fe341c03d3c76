// One redraw in each lane, compiled once for each vector path: spins to pairings, pairings to
// loops, loops to sums and new spins.
//
// At B = 0 the spins are those of S^3, a loop's direction. In a field they are those of S^1, one
// sign a loop, which is up with probability (1 + tanh hs)/2.
#ifndef XY_REDRAW_STEP_H
#define XY_REDRAW_STEP_H

#include "sampler/loop/redraw_loops.h"

#define REAL_LANES 4
#include "base/reals.h"

typedef int32_t SignedExtent __attribute__((vector_size(16)));

// All ones in the lanes where that pairing is meant. Where neither is, the mark is idle.
typedef struct {
  Lanes bar, cross;
} Choice;

static inline void join_legs(uint32_t *ends, const uint32_t *end_at_leg, Choice choice) {
  uint32_t at[LEGS];
  Lanes end[LEGS];
  for (uint32_t leg = 0; leg < LEGS; leg++) {
    at[leg] = end_at_leg[leg];
    end[leg] = (Lanes){0} + end_at_leg[leg];
  }
  for (uint32_t leg = 0; leg < LEGS; leg++)
    lanes_store(ends + at[leg], lanes_select(choice.bar, end[leg ^ PAIR_BAR],
                                             lanes_select(choice.cross, end[leg ^ PAIR_CROSS],
                                                          end[leg ^ PAIR_IDLE])));
}

// The top bit says whether the pairing would join two ends of different spin.
static inline Lanes differ(const uint32_t *ends, const uint32_t *end_at_leg, Pairing pairing) {
  return lanes_lift(lanes_load(ends + end_at_leg[0]) ^ lanes_load(ends + end_at_leg[pairing]),
                    ENTERS);
}

// Two loops come in and two go out, so two pairings are allowed. In the XY model a coin chooses.
static void pair_by_coin(const RedrawState *state) {
  uint32_t *ends = state->ends;
  const uint32_t *legs = state->skeleton->end_at_leg;
  const size_t marks = state->skeleton->marks;
  LaneRandom random = lane_random_take(state->random);
  Lanes coins = {0};
  for (size_t mark = 0; mark < marks; mark++, legs += LEGS, coins += coins) {
    if (mark % 32 == 0)
      coins = lane_random_next(&random);
    join_legs(ends, legs,
              (Choice){lanes_spread(differ(ends, legs, PAIR_BAR) & coins),
                       lanes_spread(differ(ends, legs, PAIR_CROSS) & ~coins)});
  }
  lane_random_return(state->random, &random);
}

// Pairs the ends where the rates are unequal. A draw under its limit takes the bar, or leaves the
// cross.
static void pair_by_direction(const RedrawState *state) {
  const double cross = state->cross_rate, bar = state->bar_rate;
  const Lanes bar_or_cross = (Lanes){0} + engine_limit(bar / (bar + cross));
  const Lanes bar_or_idle = (Lanes){0} + engine_limit(bar / (bar + IDLE_RATE));
  const Lanes idle_or_cross = (Lanes){0} + engine_limit(IDLE_RATE / (IDLE_RATE + cross));
  uint32_t *ends = state->ends;
  const uint32_t *legs = state->skeleton->end_at_leg;
  const size_t marks = state->skeleton->marks;
  LaneRandom random = lane_random_take(state->random);
  for (size_t mark = 0; mark < marks; mark++, legs += LEGS) {
    const Lanes may_bar = lanes_spread(differ(ends, legs, PAIR_BAR));
    const Lanes may_cross = lanes_spread(differ(ends, legs, PAIR_CROSS));
    const Lanes limit =
        lanes_select(may_bar, lanes_select(may_cross, bar_or_cross, bar_or_idle), idle_or_cross);
    const Lanes under = lanes_spread((lane_random_next(&random) >> 1) - limit);
    join_legs(ends, legs, (Choice){may_bar & under, may_cross & ~under});
  }
  lane_random_return(state->random, &random);
}

// Four equal signs allow every pairing, and two and two only one.
static void pair_by_sign(const RedrawState *state) {
  const double total = state->bar_rate + IDLE_RATE + state->cross_rate;
  const uint32_t bar_below = engine_limit(state->bar_rate / total);
  const uint32_t cross_from = engine_limit((state->bar_rate + IDLE_RATE) / total);
  uint32_t *ends = state->ends;
  const uint32_t *legs = state->skeleton->end_at_leg;
  const size_t marks = state->skeleton->marks;
  LaneRandom random = lane_random_take(state->random);
  for (size_t mark = 0; mark < marks; mark++, legs += LEGS) {
    const Lanes draw = lane_random_next(&random) >> 1;
    const Lanes no_bar = differ(ends, legs, PAIR_BAR), no_cross = differ(ends, legs, PAIR_CROSS);
    join_legs(ends, legs,
              (Choice){lanes_spread(~no_bar & (no_cross | (draw - bar_below))),
                       lanes_spread(~no_cross & (no_bar | ~(draw - cross_from)))});
  }
  lane_random_return(state->random, &random);
}

static inline Doubles half_of(Lanes x, size_t half) {
  SignedExtent part;
  memcpy(&part, (const char *)&x + half * sizeof part, sizeof part);
  return __builtin_convertvector(part, Doubles);
}

// Draws the loops' signs, and adds length * tanh(h s) to `polarized`.
static inline Lanes draw_signs(RedrawState *state, Lanes lengths, LaneRandom *random) {
  SignedExtent limits[2];
  for (size_t half = 0; half < 2; half++) {
    const Doubles length = half_of(lengths, half), bias = reals_tanh(state->tilt * length);
    double *polarized = state->polarized + half * REAL_LANES;
    reals_store(polarized, reals_load(polarized) + length * bias);
    limits[half] = __builtin_convertvector((1 - bias) * 0x1p30, SignedExtent);
  }
  Lanes down;
  memcpy(&down, limits, sizeof down);
  return lanes_spread((lane_random_next(random) >> 1) - down) & ENTERS;
}

static void start_redraws(RedrawState *state) {
  const Skeleton *skeleton = state->skeleton;
  redraw_reserve_loops(state, skeleton->loop_count);
  LaneRandom random = lane_random_take(state->random);
  for (size_t loop = 0; loop < skeleton->loop_count; loop++)
    lanes_store(state->spins + loop * LANES,
                state->in_field
                    ? draw_signs(state, (Lanes){0} + skeleton->loop_lengths[loop], &random)
                    : lane_random_next(&random) & ENTERS);
  lane_random_return(state->random, &random);
  const uint32_t far_spin = state->in_field ? 0 : ENTERS;
  uint32_t *ends = state->ends;
  for (size_t x = 0; x < 2 * skeleton->marks; x++) {
    const Lanes spin = lanes_load(state->spins + (size_t)skeleton->loop_of[x] * LANES);
    lanes_store(ends + x * ROW, spin);
    lanes_store(ends + x * ROW + LANES, spin ^ far_spin);
  }
}

// Lengths add up over both directions, and windings cancel.
static inline __attribute__((always_inline)) void measure_loops(RedrawState *state, bool has_z) {
  const Extent against = {0, UINT32_MAX, UINT32_MAX, UINT32_MAX};
  Doubles squares[LANES] = {0}, fourth[2] = {0};
  double z_squares[LANES] = {0};
  for (size_t loop = 0; loop < state->loop_count; loop++) {
    Extent *totals = state->totals + loop * 2 * LANES;
    Lanes lengths;
#pragma GCC unroll 8
    for (size_t lane = 0; lane < LANES; lane++) {
      Extent total = totals[lane] + (totals[LANES + lane] ^ against) - against;
      if (has_z) {
        const double z = extent_take_z(&total);
        z_squares[lane] += z * z;
      }
      const Doubles parts = __builtin_convertvector((SignedExtent)total, Doubles);
      squares[lane] += parts * parts;
      lengths[lane] = total[EXTENT_LENGTH];
      totals[lane] = totals[LANES + lane] = (Extent){0};
    }
    lanes_store(state->lengths + loop * LANES, lengths);
    for (size_t half = 0; half < 2; half++) {
      const Doubles square = half_of(lengths, half) * half_of(lengths, half);
      fourth[half] += square * square;
    }
  }
  memcpy(state->squares, squares, sizeof squares);
  memcpy(state->z_squares, z_squares, sizeof z_squares);
  memcpy(state->fourth, fourth, sizeof fourth);
}

// Before measure_loops clears the totals.
static void measure_pairs_of_axes(RedrawState *state) {
  memset(state->pair_squares, 0, sizeof state->pair_squares);
  for (size_t loop = 0; loop < state->loop_count; loop++)
    for (size_t lane = 0; lane < LANES; lane++) {
      const Extent *totals = state->totals + loop * 2 * LANES + lane;
      Extent total = totals[0] - totals[LANES];
      const double z = extent_take_z(&total), x = (int32_t)total[EXTENT_X],
                   y = (int32_t)total[EXTENT_YZ];
      double *squares = state->pair_squares[lane];
      squares[0] += (x + y) * (x + y);
      squares[1] += (x + z) * (x + z);
      squares[2] += (y + z) * (y + z);
    }
}

static void add_up_riders(RedrawState *state) {
  Riders *riders = &state->riders;
  const uint32_t *row = state->ends;
  for (size_t x = 0; x < 2 * state->skeleton->marks; x++, row += ROW) {
    const Doubles wave = reals_load(riders->strands[x].parts);
#pragma GCC unroll 8
    for (size_t lane = 0; lane < LANES; lane++) {
      double *total = riders->totals[(size_t)(row[lane] / NEXT_LOOP) * LANES + lane].parts;
      reals_store(total, reals_load(total) + wave);
    }
  }
  for (size_t lane = 0; lane < LANES; lane++)
    riders->sums[lane] = riders->fixed;
  for (size_t loop = 0; loop < state->loop_count; loop++) {
    double biases[LANES] = {0};
    for (size_t half = 0; state->in_field && half < 2; half++)
      reals_store(
          biases + half * REAL_LANES,
          reals_tanh(state->tilt * half_of(lanes_load(state->lengths + loop * LANES), half)));
    for (size_t lane = 0; lane < LANES; lane++) {
      wave_sums_add(&riders->sums[lane], biases[lane], &riders->totals[loop * LANES + lane]);
      riders->totals[loop * LANES + lane] = (Wave){0};
    }
  }
}

static void hand_out_signs(RedrawState *state) {
  uint32_t *spins = state->spins;
  LaneRandom random = lane_random_take(state->random);
  for (size_t loop = 0; loop < state->loop_count; loop++)
    lanes_store(spins + loop * LANES,
                draw_signs(state, lanes_load(state->lengths + loop * LANES), &random));
  lane_random_return(state->random, &random);
  uint32_t *const stop = state->ends + 2 * state->skeleton->marks * ROW;
  for (uint32_t *row = state->ends; row < stop; row += ROW) {
    Lanes sign;
#pragma GCC unroll 8
    for (size_t lane = 0; lane < LANES; lane++)
      sign[lane] = (spins + lane)[(size_t)(row[lane] / NEXT_LOOP) * LANES];
    lanes_store(row, sign);
    lanes_store(row + LANES, sign);
  }
}

static void step_redraws(RedrawState *state) {
  if (state->in_field)
    pair_by_sign(state);
  else
    (state->cross_rate == state->bar_rate ? pair_by_coin : pair_by_direction)(state);
  find_loops(state);
  if (state->is_oblique)
    measure_pairs_of_axes(state);
  state->has_z ? measure_loops(state, true) : measure_loops(state, false);
  if (state->riders.are_wanted)
    add_up_riders(state);
  memset(state->polarized, 0, sizeof state->polarized);
  if (state->in_field)
    hand_out_signs(state);
}

#endif
