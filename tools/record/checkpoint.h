// The bytes of a checkpoint. data/FORMATS.md has the format.
#ifndef XY_CHECKPOINT_H
#define XY_CHECKPOINT_H

#include "base/checksum.h"
#include "record/samplers.h"

enum { CHECKPOINT_VERSION = 1 };

typedef struct {
  uint64_t sweeps; // done so far, warm-up included
  bool plain;
  Checksum text, bytes; // of the stream so far, before and after compression
  Bytes state;          // the sampler's own
} Checkpoint;

void checkpoint_encode(const Run *run, const Checkpoint *checkpoint, Text *out);
// Fails if the bytes are damaged, or belong to a run with other parameters, which it names.
// The state points into the bytes.
bool checkpoint_decode(Context *ctx, const Run *run, const Text *bytes, Checkpoint *out);

// Reads the run of a checkpoint, also of one for several chains.
bool checkpoint_read_run(Context *ctx, const Text *bytes, Run *out);

// A chain goes on with the version of its algorithm that began it, even where a new chain would get
// another. This tells the sampler that of the checkpoint at `path`, if there is one.
void checkpoint_keep_version(Context *ctx, const char *path, Run *run);

#endif
