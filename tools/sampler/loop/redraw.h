// Redraws: many graphs from one sweep, at a cost that does not grow with the volume.
//
// The pairings of a skeleton's marks have the weights of the loop model itself, so the loop
// algorithm samples them: give each loop its spins, then let each mark choose among the pairings
// that its spins allow. The marks were laid without regard to the pairings, so every redrawn graph
// is an exact sample.
#ifndef XY_REDRAW_H
#define XY_REDRAW_H

#include "sampler/loop/loops.h"
#include "system/wave.h"

// Means over the redraws of sums over the loops through marks, with s a loop's share of Phi_1.
typedef struct {
  double winding2[AXES];      // w^2; 0 in a field
  double square, fourth;      // s^2 and s^4
  double square_squared;      // (sum of s^2)^2
  double phi1;                // s tanh(h s)
  StructureFactors structure; // of all loops; only after sampler_slice
} MarkedMeans;

// Takes the loops through marks of one listed graph: only its lengths and period are set.
typedef struct {
  void (*add)(void *self, const Graph *graph);
  void *self;
} GraphList;

// Call this after sampler_sweep_marked.
MarkedMeans loops_redraw(LoopEngine *engine, const Redraws *redraws, GraphList list);

#endif
