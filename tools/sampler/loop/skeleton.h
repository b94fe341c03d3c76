// What is left of a graph when its loops are cut at the marks.
//
//      2   3        2   3        2   3        2   3     A mark has four legs, and a pairing joins
//      |   |        '---'        |   |         \ /      leg l to leg l ^ pairing. K marks leave 2K
//      [ m ]                     |   |          X       strands, each from one leg to another.
//      |   |        .---.        |   |         / \      Strand x has the ends 2x and 2x + 1.
//      0   1        0   1        0   1        0   1
//       legs         bar          idle        cross
#ifndef XY_SKELETON_H
#define XY_SKELETON_H

#include "base/context.h"
#include "sampler/random.h"

enum { LEGS = 4 };
typedef enum { PAIR_BAR = 1, PAIR_IDLE, PAIR_CROSS } Pairing;

// A strand's length, and its windings from end 2x to end 2x + 1, modulo 2^32. In three dimensions
// that along z is added to that along y, Z_SHIFT bits up.
typedef uint32_t Extent __attribute__((vector_size(16)));
enum { EXTENT_LENGTH, EXTENT_X, EXTENT_YZ, EXTENT_T, EXTENT_PARTS, Z_SHIFT = 16 };

// Leaves the winding along y in the extent.
static inline int32_t extent_take_z(Extent *extent) {
  const int32_t z = (int32_t)((*extent)[EXTENT_YZ] + (1 << (Z_SHIFT - 1))) >> Z_SHIFT;
  (*extent)[EXTENT_YZ] -= (uint32_t)z << Z_SHIFT;
  return z;
}

// The strands in the order in which the sweep's own loops run through them.
typedef struct {
  Extent *extents;
  uint32_t *loop_of;    // by strand
  uint32_t *leg_at_end; // LEGS * mark + leg
  uint32_t *joined;     // by strand: the skeleton's strand that it is part of, or one beyond those
  size_t loop_count;
} Strands;

// The marks that are worth redrawing, and the strands between them. Mark m starts 2m and 2m + 1.
typedef struct {
  size_t marks, loop_count;
  uint32_t *end_at_leg; // [marks][LEGS], times LANES as the redraws index it
  Extent *extents;
  uint32_t *loop_of;      // by strand: the sweep's own loop
  uint32_t *loop_lengths; // of those loops
} Skeleton;

#endif
