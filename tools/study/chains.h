// The chains that a run list asks for, and what of them is on disk. Nothing here writes a file.
//
// A chain lives in RAW/SAMPLER/RUN/chainK.zst, where RUN spells out the parameters. The name finds
// a stored chain, and its header must bear the name out.
#ifndef XY_CHAINS_H
#define XY_CHAINS_H

#include "study/runs.h"

typedef struct {
  const ListedRun *run;
  uint64_t number, count; // of its chains, which are several only for short samples of disorder
  const char *name;       // of its file: chainK, or chainK-L
  const char *folder;     // of the run itself, or of a longer one that has this chain
  bool exists;
  const char *donor; // a shorter run's folder that has the chain with its checkpoint, or NULL
  double seconds;    // a rough cost
  double rank;       // that of its run's first file
} PlannedChain;

typedef struct {
  PlannedChain *items; // run by run, the costliest first, so that the cores finish together
  size_t count;
} Chains;

// The chains that share a file, and the files.
uint64_t run_bundle(const ListedRun *run);
uint64_t run_files(const ListedRun *run);

// Shares each long run out over several chains, so that all cores can work on it, and then
// multiplies every run's chains. The shares do not depend on the number of cores.
bool chains_share_out(Context *ctx, RunList list, const char *raw, uint64_t factor);
bool chains_plan(Context *ctx, RunList list, const char *raw, Chains *out);

#endif
