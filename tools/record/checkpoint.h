// The bytes of a checkpoint. data/README.md has the format.
#ifndef XY_CHECKPOINT_H
#define XY_CHECKPOINT_H

#include "base/checksum.h"
#include "loop/sampler.h"
#include "stream/run.h"

enum { CHECKPOINT_VERSION = 1 };

typedef struct {
  uint64_t sweeps; // done so far, warm-up included
  bool plain;
  Checksum text, bytes; // of the stream so far, before and after compression
  SamplerState state;
} Checkpoint;

void checkpoint_encode(const Run *run, const Checkpoint *checkpoint, Text *out);
// Fails if the bytes are damaged, or belong to a run with other parameters, which it names.
bool checkpoint_decode(Context *ctx, const Run *run, const Text *bytes, Checkpoint *out);

// A chain goes on with the sampler that began it, even where a new one would get another. This
// gives the run that of the checkpoint at `path`, if there is one, and warns of the difference.
void checkpoint_keep_sampler(Context *ctx, const char *path, Run *run);

#endif
