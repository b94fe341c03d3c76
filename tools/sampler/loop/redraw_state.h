// LANES chains of redraws on one skeleton, side by side.
#ifndef XY_REDRAW_STATE_H
#define XY_REDRAW_STATE_H

#include "sampler/loop/skeleton.h"
#include "sampler/random.h"
#include "system/wave.h"

// A strand's row in `ends`: its two ends in each lane.
enum { ROW = 2 * LANES };
// A label is the offset in bytes of a loop's totals, plus ENTERS at the end where it enters a
// strand.
enum { ENTERS = LANES * sizeof(Extent), NEXT_LOOP = 2 * ENTERS };

// With snapshots, the waves of a strand's lines ride on it through some of the redraws.
typedef struct {
  const Wave *strands;
  WaveSums fixed; // of the loops that no redraw changes
  bool are_wanted;
  Wave *totals;         // [loop][lane]; zero between redraws
  WaveSums sums[LANES]; // of the last redraw that wanted them
} Riders;

typedef struct {
  Context *ctx;
  const Skeleton *skeleton;
  Random *random;
  double cross_rate, bar_rate;
  bool in_field, has_z, is_oblique;
  double tilt; // h s for a unit of length

  // [end][lane]: in turn its spin as the bit ENTERS, LANES * the end that it joins, and its label.
  uint32_t *ends;
  size_t mark_capacity;

  size_t loop_count, loop_capacity; // the count is the most in any lane
  Extent *totals;                   // [loop][direction][lane]; zero between redraws
  uint32_t *lengths;                // [loop][lane]; 0 beyond a lane's last loop
  uint32_t *spins;                  // [loop][lane]
  Riders riders;

  // These sums are of the last redraw, in the skeleton's unit of length.
  double squares[LANES][EXTENT_PARTS], z_squares[LANES], fourth[LANES], polarized[LANES];
  double pair_squares[LANES][3]; // of the windings along xy, xz and yz; only if it is oblique
} RedrawState;

void redraw_reserve_loops(RedrawState *state, size_t loops);

typedef struct {
  void (*start)(RedrawState *state); // gives the sweep's own loops their spins, in each lane anew
  void (*step)(RedrawState *state);
} RedrawPasses;

#endif
