// A file that one run writes alone.
//
// The first guard is flock. Where the file system has none, it is a file NAME.lock that names the
// owner. Since locks may also hold on one node only, the writer checks before each write that the
// file is as it left it, and reads it all back before it reports success.
#ifndef XY_LOCKED_FILE_H
#define XY_LOCKED_FILE_H

#include "base/checksum.h"
#include "base/context.h"

#include <stdio.h>

typedef struct {
  Context *ctx;
  const char *path;
  int descriptor;
  const char *owner_file; // NULL unless it stands in for flock
} LockedFile;

// Opens a regular file for reading and writing, with further flags of open(2), and locks it.
bool locked_file_open(Context *ctx, const char *path, int flags, LockedFile *out);
// Where locks are mandatory, as on SMB, only the lock's own descriptor can read the file. These
// fail if that cannot either. The first reads up to `*size` bytes, and says how many it got.
bool locked_file_read(const LockedFile *locked, uint64_t offset, char *bytes, size_t *size);
bool locked_file_as_stream(const LockedFile *locked, uint64_t offset, FILE **stream);
// Whether the file starts with the bytes of this checksum.
bool locked_file_starts_with(const LockedFile *locked, Checksum expected, bool *does);
// Fails unless the path still names this file, and it has this size.
bool locked_file_check(const LockedFile *locked, uint64_t size);
// Puts the file on disk, and fails unless it holds just what was written.
bool locked_file_verify(const LockedFile *locked, Checksum written);
bool locked_file_close(LockedFile *locked);

// Fails if a run that is under way has locked the file.
bool locked_file_is_free(Context *ctx, const char *path);

#endif
