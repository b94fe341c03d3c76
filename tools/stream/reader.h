// Reads cluster streams to their end, and refuses whatever is cut, damaged, repeated or mixed.
#ifndef XY_READER_H
#define XY_READER_H

#include "stream/copies.h"
#include "stream/monitor.h"
#include "stream/replay.h"

#include <stdio.h>

typedef struct {
  const char *const *paths; // "-" is standard input
  size_t path_count;
  uint64_t skip;    // sweeps to drop from the start of each chain
  uint64_t limit;   // sweeps to use from the start of each chain, with those; 0 for all
  uint64_t blocks;  // the most for the errors; 0 chooses from the length
  Replay *replay;   // NULL if the streams are not to be read again
  bool keeps_start; // even if it is out of equilibrium
  bool is_pilot;    // it keeps its start, and has all of those blocks
  bool partial;     // accept chains that have no end yet
  bool mixed;       // accept different systems, with a summary for each
  bool snapshots;   // need them, and do not pass over them
  bool times;       // likewise, the correlations in time
  bool any_sampler; // accept directed loops too, whose sweeps list no loops
  bool by_copy;     // the copies are measured apart, and so may disagree
} StreamInput;

// With disorder, each chain's run has its own sample, which lasts until the next chain begins.
// Damage may only show at a chain's end, so a visitor's sums count only if the reading succeeds.
typedef struct {
  bool (*begin_chain)(void *self, const Run *run);
  void (*add)(void *self, const Sweep *sweep);
  void *self;
} Visitor;

// A chain that is longer than the limit is described as if it had ended there.
typedef struct {
  Run run;
  uint64_t sweeps;
  uint32_t checksum; // of the text before the end line
  bool finished;
} Chain;

typedef struct StreamSummary {
  Chain *chains;
  size_t chain_count;
  uint64_t highest_chain;
  uint64_t used;              // sweeps that the visitor was given
  uint64_t skip;              // sweeps that were dropped from each chain
  Monitor monitor;            // of those that were used
  Bins copies;                // likewise, with directed loops
  uint64_t blocks;            // for every jackknife of them
  double widening;            // for every error: for few blocks, and for a start that is kept
  struct StreamSummary *next; // of another system
} StreamSummary;

// As the line `stream` of a table's header has it.
const char *chain_describe(Context *ctx, const Chain *chain);
// The run_id that system/origin.h gives to a table with those lines.
const char *stream_run_id(Context *ctx, const StreamSummary *summary);

typedef struct {
  FILE *file, **copy; // the second is as for lines_copy_to, or NULL
} StreamFile;

// One open file, added to a summary that starts from zero. settling.h reads all of an input.
bool stream_read_file(Context *ctx, StreamFile source, const StreamInput *input, Visitor visitor,
                      StreamSummary *summary);

#endif
