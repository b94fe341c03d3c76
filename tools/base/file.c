#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *file_display_name(const char *path) {
  return strcmp(path, "-") ? path : "standard input";
}

bool file_open(Context *ctx, const char *path, FILE **file) {
  *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
  return *file || FAIL(ctx, "%s: cannot open: %s", path, strerror(errno));
}

void file_close(FILE *file) {
  if (file && file != stdin)
    fclose(file);
}

bool file_read_open(Context *ctx, FILE *file, const char *name, size_t max_size, Text *contents) {
  *contents = text_new(ctx);
  char buffer[1 << 16];
  for (size_t got = 1; got && contents->size <= max_size;) {
    got = fread(buffer, 1, sizeof buffer, file);
    text_append(contents, buffer, got);
  }
  if (ferror(file))
    return FAIL(ctx, "%s: cannot read: %s", name, strerror(errno));
  return contents->size <= max_size ||
         FAIL(ctx, "%s: larger than the limit of %zu MiB", name, max_size >> 20);
}

bool file_read(Context *ctx, const char *path, size_t max_size, Text *contents) {
  FILE *file = NULL;
  const bool ok = file_open(ctx, path, &file) &&
                  file_read_open(ctx, file, file_display_name(path), max_size, contents);
  file_close(file);
  return ok;
}

bool file_exists(const char *path) {
  return access(path, F_OK) == 0 || (errno != ENOENT && errno != ENOTDIR);
}

static bool same_node(const struct stat *a, const struct stat *b) {
  return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool file_same(const char *path, const char *other) {
  struct stat a, b;
  return !strcmp(path, other) || (!stat(path, &a) && !stat(other, &b) && same_node(&a, &b));
}

bool file_is_standard_output(const char *path) {
  struct stat a, b;
  return !strcmp(path, "-") ||
         (!stat(path, &a) && !fstat(STDOUT_FILENO, &b) && same_node(&a, &b) && !S_ISCHR(a.st_mode));
}

const char *file_follow_links(Context *ctx, const char *path) {
  enum { MAX_LINKS = 40 };
  char target[PATH_MAX];
  for (int step = 0; step < MAX_LINKS && !file_is_special(path); step++) {
    const ssize_t length = readlink(path, target, sizeof target);
    if (length <= 0)
      break;
    const char *slash = strrchr(path, '/');
    const int folder = *target != '/' && slash ? (int)(slash + 1 - path) : 0;
    path = context_format(ctx, "%.*s%.*s", folder, path, (int)length, target);
  }
  return path;
}

bool file_is_special(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && !S_ISREG(status.st_mode);
}

static bool cannot_write(Context *ctx, const char *name) {
  return FAIL(ctx, "%s: cannot write: %s", name, strerror(errno));
}

bool file_write_all(Context *ctx, int descriptor, const char *name, const Text *contents) {
  for (size_t done = 0; done < contents->size;) {
    const ssize_t written = write(descriptor, contents->data + done, contents->size - done);
    if (written < 0 && errno != EINTR)
      return cannot_write(ctx, name);
    done += written < 0 ? 0 : (size_t)written;
  }
  return true;
}

bool file_rename(Context *ctx, const char *from, const char *path) {
  struct stat old;
  if (!stat(path, &old)) {
    // Only root may give a file away, but its group may be ours to keep. Without it, drop its
    // rights.
    const bool same_group =
        !chown(from, old.st_uid, old.st_gid) || !chown(from, (uid_t)-1, old.st_gid);
    chmod(from, old.st_mode & (same_group ? 0777 : 0707));
  }
  return !rename(from, path) || cannot_write(ctx, path);
}

// link(2) refuses an existing name in one step. Some file systems have no links.
bool file_rename_new(Context *ctx, const char *from, const char *path) {
  if (!link(from, path))
    return !unlink(from) || cannot_write(ctx, from);
  if (errno == EEXIST || file_exists(path))
    return FAIL(ctx, "%s has appeared meanwhile, and is not overwritten", path);
  return file_rename(ctx, from, path);
}

static bool write_and_close(Context *ctx, int descriptor, const char *path, const Text *contents) {
  if (descriptor < 0)
    return cannot_write(ctx, path);
  const bool ok = file_write_all(ctx, descriptor, path, contents) &&
                  (file_is_special(path) || !fsync(descriptor) || cannot_write(ctx, path));
  return (!close(descriptor) || cannot_write(ctx, path)) && ok;
}

static bool write_beside(Context *ctx, const char *path, const Text *contents,
                         bool (*move)(Context *, const char *, const char *)) {
  path = file_follow_links(ctx, path);
  if (file_is_special(path))
    return write_and_close(ctx, open(path, O_WRONLY), path, contents);
  char *temporary = NULL;
  int descriptor = -1;
  // Another node may have a process of our number.
  for (long number = getpid(); !temporary || (descriptor < 0 && errno == EEXIST); number++) {
    context_free(ctx, temporary);
    temporary = context_format(ctx, "%s.%ld.tmp", path, number);
    descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL, 0666);
  }
  const bool ok = write_and_close(ctx, descriptor, path, contents) && move(ctx, temporary, path);
  if (!ok && descriptor >= 0)
    unlink(temporary);
  context_free(ctx, temporary);
  return ok;
}

bool file_replace(Context *ctx, const char *path, const Text *contents) {
  return write_beside(ctx, path, contents, file_rename);
}

bool file_create(Context *ctx, const char *path, const Text *contents) {
  return write_beside(ctx, path, contents, file_rename_new);
}

bool file_write_plainly(Context *ctx, const char *path, const Text *contents) {
  const int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
  if (descriptor < 0)
    return FAIL(ctx, "%s: cannot write: %s", path, strerror(errno));
  const bool ok = file_write_all(ctx, descriptor, path, contents);
  return (!close(descriptor) || FAIL(ctx, "%s: cannot write: %s", path, strerror(errno))) && ok;
}

void file_make_folders(Context *ctx, const char *path) {
  for (const char *slash = path; (slash = strchr(slash + 1, '/'));)
    mkdir(context_format(ctx, "%.*s", (int)(slash - path), path), 0777);
}
