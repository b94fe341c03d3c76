// What every reader of a stream must decide alike, since joint fits need equal blocks: how many
// sweeps the start of its chains takes to reach equilibrium, and how many blocks its slowest
// quantity allows.
#ifndef XY_MONITOR_H
#define XY_MONITOR_H

#include "stats/drift.h"
#include "stats/ensemble.h"
#include "stream/sweep.h"

// It starts from zero.
typedef struct {
  Ensemble slow; // the energy, the order, the windings and the magnetization
  Drift elements, order;
  bool has_clusters; // Then the energy stands for the elements, whose number depends on the worms'
                     // slack.
  uint64_t longest;  // of the chains so far
} Monitor;

void monitor_begin_chain(Context *ctx, Monitor *monitor, const Run *run);
// `place` counts the chain's sweeps that are used, from 0.
void monitor_add(Monitor *monitor, const Run *run, const Sweep *sweep, uint64_t place);

// These come after the last sweep.
Transient monitor_transient(Context *ctx, Monitor *monitor);
// The autocorrelation time of the order in the plane; 0 over samples of disorder.
double monitor_order_tau(const Monitor *monitor);
// That of the order along S^3, likewise.
double monitor_axial_tau(const Monitor *monitor);
// The number of blocks is `wanted`, or with 0 the default, and fewer if they would be too short.
uint64_t monitor_blocks(const Monitor *monitor, uint64_t wanted);

#endif
