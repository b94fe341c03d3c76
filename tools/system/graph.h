// A system's loop model: what a sampler gives of one graph, and a stream takes.
#ifndef XY_GRAPH_H
#define XY_GRAPH_H

#include "system/system.h"

// In the order of a stream's columns. The winding along a pair of axes is the sum of the two, whose
// square gives their product.
typedef enum { AXIS_X, AXIS_Y, AXIS_T, AXIS_Z, AXIS_XY, AXIS_XZ, AXIS_YZ, AXES } Axis;

static const Axis SPATIAL_AXES[MAX_DIMENSION] = {AXIS_X, AXIS_Y, AXIS_Z};

// Only three dimensions have z, and only an oblique box has all.
static inline Axis system_axes(const System *system) {
  return system_is_oblique(system) ? AXES : system_dimension(system) == 3 ? AXIS_XY : AXIS_Z;
}

// The index of a pair of two different spatial axes, which count from 0.
static inline Axis axis_of_pair(uint32_t a, uint32_t b) {
  return (Axis)(AXIS_XY + a + b - 1);
}

typedef struct {
  uint64_t crosses, bars;
  uint64_t winding2[AXES]; // sum of w^2 over the loops; 0 in a field
  uint64_t period;         // beta, in the unit of the lengths
  size_t loop_count;
  const uint64_t *lengths; // valid until the next sweep
} Graph;

typedef struct {
  uint64_t redraws; // of each sweep; 0 for none
  uint64_t marks;   // their mean number, unless the graph has fewer elements
  uint64_t graphs;  // the redraws that are listed
} Redraws;

static const double ELEMENT_DENSITY = 1.05; // in the XY model's ground state, per unit of V

// The rate of idle marks on a bond is ours to choose. In the XY model this makes all three pairings
// alike, so that a mark can split every loop that passes it twice.
static const double IDLE_RATE = 0.25;

// From this many marks on, every element is marked.
static inline double system_most_marks(const System *system) {
  return (ELEMENT_DENSITY + BONDS_A_SITE * IDLE_RATE) * system_square_volume(system);
}

#endif
