// Redraws: many graphs from one sweep, at a cost that does not grow with the volume.
//
// The pairings of a skeleton's marks have the weights of the loop model itself, so the loop
// algorithm samples them: give each loop its spins, then let each mark choose among the pairings
// that its spins allow. The marks were laid without regard to the pairings, so every redrawn graph
// is an exact sample.
#ifndef XY_REDRAW_H
#define XY_REDRAW_H

#include "loop/sampler.h"

enum { MAX_REDRAWS = 1000000, MAX_GRAPHS = 10000, MAX_MARKS = 1000000 };

typedef struct {
  uint64_t redraws; // of each sweep; 0 for none
  uint64_t marks;   // their mean number, unless the graph has fewer elements
  uint64_t graphs;  // the redraws that are listed
} Redraws;

// Stands for a member of Redraws that is left to redraws_complete.
static const uint64_t REDRAWS_AUTO = UINT64_MAX;

// Chooses what is REDRAWS_AUTO: for histograms, or for the estimators if few graphs are listed.
// Both refuse, by name, what is inconsistent or beyond the limits.
bool redraws_complete(Context *ctx, const Model *model, Redraws *redraws);
bool redraws_check(Context *ctx, const Model *model, const Redraws *redraws);

// Means over the redraws of sums over the loops through marks, with s a loop's share of Phi_1.
typedef struct {
  double winding2[AXES]; // w^2; 0 in a field
  double square, fourth; // s^2 and s^4
  double square_squared; // (sum of s^2)^2
  double phi1;           // s tanh(h s)
} MarkedMeans;

// Takes the loops through marks of one listed graph: only its lengths and period are set.
typedef struct {
  void (*add)(void *self, const Graph *graph);
  void *self;
} GraphList;

// After sampler_sweep_marked.
MarkedMeans sampler_redraw(Sampler *sampler, const Redraws *redraws, GraphList list);

#endif
