// A study's runs, with nothing left open.
#ifndef XY_RUNS_H
#define XY_RUNS_H

#include "study/request.h"

typedef struct {
  RunRequest request;      // with its setting and its sweeps
  Run run;                 // complete, for chain 0
  uint64_t sweeps, chains; // the sweeps are those of each chain
  const char *options;     // for xy-sim, but for the sweeps and the chain
  const char *prefix;      // of its name, before the sweeps
  size_t wave_count;       // of its correlations in time
} ListedRun;

typedef struct {
  ListedRun *items; // by size, and otherwise as listed
  size_t count;
} RunList;

typedef struct {
  double scale;     // multiplies the sweeps, down to the fewest that still give a result
  uint64_t replica; // adds that many times REPLICA_STRIDE to the seeds
} Variation;

enum { REPLICA_STRIDE = 1000000000 };

// The request must have its setting. One without a seed gets one from its other parameters.
bool run_of_request(Context *ctx, const RunRequest *request, Variation variation, ListedRun *out);
// Fails if the list has that chain already.
bool runs_add(Context *ctx, ListedRun run, RunList *list);

static inline bool run_is_cubic(const ListedRun *run) {
  return run->request.beta_source == BY_PAPERS_VELOCITY || run->request.beta_source == BY_VELOCITY;
}

// Then its delta follows from its cell, and is no option.
static inline bool run_has_own_deltas(const ListedRun *run) {
  return unit_cell_has_own_deltas(&run->run.system.lattice->cell);
}

// As xy-sim is given them: with REDRAWS_AUTO for what only it can choose, which `run` guesses.
Redraws run_listed_redraws(const ListedRun *run);
const char *redraws_word(Context *ctx, uint64_t count);

const char *runs_name(Context *ctx, const ListedRun *run, uint64_t sweeps);
// What tells it from the other runs of its roles, for a legend.
const char *runs_label(Context *ctx, RunList list, const ListedRun *run);

// The rough cost of one chain, which is the same on every machine.
typedef struct {
  double simulating, folding, bytes; // the first two in CPU seconds
} Cost;

Cost run_cost(const ListedRun *run);
// Writes a duration as in "3 minutes".
const char *duration_text(Context *ctx, double seconds);

#endif
