// Where a run's stream goes: a pipe, FILE.part and then FILE, or with a checkpoint FILE itself.
// No data that is there already is overwritten unless `force` says so.
#ifndef XY_DESTINATION_H
#define XY_DESTINATION_H

#include "base/text.h"
#include "stream/locked_file.h"

typedef struct {
  const char *path; // NULL for standard output
  bool in_place, force;
} OutputRequest;

typedef struct {
  OutputRequest target;
  bool is_file; // or else only `locked`'s descriptor and path are set
  LockedFile locked;
  Text header; // of a new run
} Destination;

// Opens the destination of a new run, whose stream starts with these bytes.
bool destination_create(Context *ctx, OutputRequest target, const Text *header, Destination *out);
// Opens the destination of a run that goes on in place.
bool destination_reopen(Context *ctx, OutputRequest target, Destination *out);
// Drops what follows so many bytes, and goes on writing there.
bool destination_cut_back(const Destination *destination, uint64_t size);
// Verifies the file, and gives it its final name.
bool destination_finish(Destination *destination, Checksum written);
// Leaves it unfinished.
void destination_abandon(Destination *destination);

// Fails if the path holds a stream, whole or not, or a checkpoint: a table must not replace those.
bool destination_check_replaceable(Context *ctx, const char *path);

#endif
