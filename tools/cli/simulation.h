// Runs the chains of xy-sim. It shows their progress, and stops them at a signal or a time limit.
#ifndef XY_SIMULATION_H
#define XY_SIMULATION_H

#include "cli/cli.h"
#include "record/recorder.h"

typedef struct {
  Plan plan;             // that of the first chain
  uint64_t chains, jobs; // 0 jobs stand for all cores
  double time_limit;     // in seconds; 0 for none
  bool quiet;
} Simulation;

// Returns the exit status.
int simulation_run(const Cli *cli, const Simulation *simulation);

#endif
