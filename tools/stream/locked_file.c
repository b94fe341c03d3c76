#include "stream/locked_file.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

// A lock of another node, whose process we cannot ask, lapses after this. A run writes every few
// seconds.
static const double SILENT_SECONDS = 300;

static bool system_error(const LockedFile *locked, const char *action) {
  return FAIL(locked->ctx, "%s: cannot %s: %s", locked->path, action, strerror(errno));
}

static bool is_recent(const char *path) {
  struct stat status;
  return !stat(path, &status) && difftime(time(NULL), status.st_mtime) < SILENT_SECONDS;
}

// The owner file holds "PID HOST".
static bool owner_is_alive(const LockedFile *locked, const char *owner_file, const char *host) {
  Text owner;
  if (!file_read(locked->ctx, owner_file, 1024, &owner))
    return file_exists(owner_file);
  char *rest = NULL;
  const long pid = strtol(owner.data, &rest, 10);
  if (pid > 0 && !strcmp(rest, host))
    return !kill((pid_t)pid, 0) || errno == EPERM;
  return is_recent(owner_file) || is_recent(locked->path);
}

static bool take_owner_file(LockedFile *locked) {
  Context *ctx = locked->ctx;
  char name[256] = "";
  gethostname(name, sizeof name - 1);
  const char *host = context_format(ctx, " %s\n", name);
  const char *path = context_format(ctx, "%s.lock", locked->path);
  if (file_exists(path) && !owner_is_alive(locked, path, host))
    unlink(path);
  Text owner = text_new(ctx);
  text_printf(&owner, "%ld%s", (long)getpid(), host);
  if (!file_create(ctx, path, &owner))
    return file_exists(path) && // or else the reason stands
           FAIL(ctx, "%s: another xy-sim is writing it; if none is, remove %s", locked->path, path);
  locked->owner_file = path;
  return true;
}

static bool is_named(const LockedFile *locked) {
  struct stat ours, named;
  return !fstat(locked->descriptor, &ours) && !stat(locked->path, &named) &&
         ours.st_ino == named.st_ino;
}

bool locked_file_open(Context *ctx, const char *path, int flags, LockedFile *out) {
  *out = (LockedFile){ctx, path, open(path, O_RDWR | flags, 0666)};
  if (out->descriptor < 0)
    return system_error(out, "open");
  const bool locked = !flock(out->descriptor, LOCK_EX | LOCK_NB) ||
                      (errno == EWOULDBLOCK ? FAIL(ctx, "%s: another xy-sim is writing it", path)
                                            : take_owner_file(out));
  // Its last owner may have given it its final name while we opened it.
  if (locked && (is_named(out) || FAIL(ctx, "%s: another xy-sim has just finished it", path)))
    return true;
  if (out->owner_file)
    unlink(out->owner_file);
  close(out->descriptor);
  return false;
}

bool locked_file_read(const LockedFile *locked, uint64_t offset, char *bytes, size_t *size) {
  size_t done = 0;
  for (ssize_t got = 1; got && done<*size; done += got> 0 ? (size_t)got : 0)
    if ((got = pread(locked->descriptor, bytes + done, *size - done, (off_t)(offset + done))) < 0 &&
        errno != EINTR)
      return system_error(locked, "read");
  *size = done;
  return true;
}

bool locked_file_as_stream(const LockedFile *locked, uint64_t offset, FILE **stream) {
  *stream = fdopen(dup(locked->descriptor), "rb");
  return (*stream && !fseeko(*stream, (off_t)offset, SEEK_SET)) || system_error(locked, "read");
}

bool locked_file_starts_with(const LockedFile *locked, Checksum expected, bool *does) {
  char buffer[1 << 14];
  Checksum sum = {0};
  for (size_t got = 1; got; checksum_add(&sum, buffer, got)) {
    got = size_min(sizeof buffer, expected.size - sum.size);
    if (!locked_file_read(locked, sum.size, buffer, &got))
      return false;
  }
  *does = sum.size == expected.size && sum.crc == expected.crc;
  return true;
}

static bool disturbed(const LockedFile *locked) {
  return FAIL(locked->ctx, "%s: another program has changed or removed it during this run",
              locked->path);
}

bool locked_file_check(const LockedFile *locked, uint64_t size) {
  struct stat status;
  return (is_named(locked) && !stat(locked->path, &status) && (uint64_t)status.st_size == size) ||
         disturbed(locked);
}

bool locked_file_verify(const LockedFile *locked, Checksum written) {
  if (fsync(locked->descriptor))
    return system_error(locked, "write");
  bool is_whole = false;
  return locked_file_check(locked, written.size) &&
         locked_file_starts_with(locked, written, &is_whole) && (is_whole || disturbed(locked));
}

bool locked_file_close(LockedFile *locked) {
  if (locked->owner_file)
    unlink(locked->owner_file);
  locked->owner_file = NULL;
  return !close(locked->descriptor) || system_error(locked, "write");
}

bool locked_file_is_free(Context *ctx, const char *path) {
  LockedFile locked;
  return access(path, R_OK | W_OK) ||
         (locked_file_open(ctx, path, 0, &locked) && locked_file_close(&locked));
}
