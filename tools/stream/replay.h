// A second reading of streams, without a start that the first has found out of equilibrium. A file
// is read again. A pipe cannot be, so its bytes are copied to a temporary file as they pass.
#ifndef XY_REPLAY_H
#define XY_REPLAY_H

#include "base/context.h"

#include <stdint.h>
#include <stdio.h>

typedef struct {
  FILE *copy; // of a pipe; NULL for a file, or if it was too long to keep
  long start; // of a file; -1 for a pipe
} Replayed;

// It starts from zero.
typedef struct {
  Replayed *inputs; // as the paths
  size_t input_count;
  uint64_t *drops; // by system: the sweeps to drop from each chain, beyond those asked for
  size_t system_count;
  bool is_due; // the last reading has raised those
} Replay;

// Opens input number `index`, or in a later reading its copy. In the first, `copy` gets the place
// of the file that its bytes must be written to, and else NULL. `replay` may be NULL.
bool replay_open(Context *ctx, Replay *replay, size_t index, const char *path, FILE **file,
                 FILE ***copy);
void replay_close(const Replay *replay, size_t index, FILE *file);
// Writes to such a copy. One that gets too long for that, or for its disk, is closed and set to
// NULL.
void replay_copy(FILE **copy, const void *bytes, size_t size);

uint64_t replay_drop(const Replay *replay, size_t system);
// False if an input cannot be read again.
bool replay_ask(Context *ctx, Replay *replay, size_t system, uint64_t more);

#endif
