#include "stream/destination.h"

#include "base/file.h"
#include "base/magic.h"
#include "stream/lines.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define PART ".part"

// A run killed before its first sweeps leaves at most its header, which is no loss.
typedef enum { NO_DATA, SAME_RUN, OTHER_DATA, UNREADABLE } Contents;

// For UNREADABLE, the context has the reason.
static Contents contents_of(const LockedFile *file, const Text *header) {
  size_t size = header->size + 1;
  char *start = NEW(file->ctx, char, size);
  if (!locked_file_read(file, 0, start, &size))
    return UNREADABLE;
  if (memcmp(start, header->data, size_min(size, header->size)) != 0)
    return OTHER_DATA;
  return size > header->size ? SAME_RUN : NO_DATA;
}

static Contents contents_at(Context *ctx, const char *path, const Text *header) {
  const LockedFile file = {ctx, path, open(path, O_RDONLY)};
  if (file.descriptor < 0) {
    context_error(ctx, "%s: cannot open: %s", path, strerror(errno));
    return file_exists(path) ? UNREADABLE : NO_DATA;
  }
  const Contents contents = contents_of(&file, header);
  close(file.descriptor);
  return contents;
}

static bool check_target(Context *ctx, OutputRequest target, Contents contents) {
  return target.force || contents == NO_DATA ||
         (contents != UNREADABLE &&
          FAIL(ctx, "%s exists%s; use --force to overwrite it", target.path,
               target.in_place ? " and its checkpoint does not" : ""));
}

// What an earlier try of the same run left is kept too: this one takes FILE.2.part, and so on.
static bool claim_part(Context *ctx, const Text *header, Destination *d) {
  for (unsigned try = 1;; try++) {
    const char *path = try == 1 ? context_format(ctx, "%s" PART, d->target.path)
                                : context_format(ctx, "%s.%u" PART, d->target.path, try);
    if (!locked_file_open(ctx, path, O_CREAT, &d->locked))
      return false;
    const Contents contents = contents_of(&d->locked, header);
    if (d->target.force || contents == NO_DATA)
      return true;
    locked_file_close(&d->locked);
    if (contents != SAME_RUN)
      return contents == OTHER_DATA &&
             FAIL(ctx, "%s holds another run that did not finish; move it, or use --force", path);
    context_warn(ctx, "%s is left from an earlier try of this run, and is kept", path);
  }
}

static bool claim_in_place(Context *ctx, const Text *header, Destination *d) {
  if (!locked_file_open(ctx, d->target.path, O_CREAT, &d->locked))
    return false;
  // Again, now that no other run can be starting.
  if (check_target(ctx, d->target, contents_of(&d->locked, header)))
    return true;
  locked_file_close(&d->locked);
  return false;
}

bool destination_create(Context *ctx, OutputRequest target, const Text *header, Destination *out) {
  *out = (Destination){target, false, {ctx, "standard output", STDOUT_FILENO}, text_new(ctx)};
  text_append(&out->header, header->data, header->size);
  if (!target.path)
    return true;
  if (file_is_special(target.path)) {
    if (target.in_place)
      return FAIL(ctx, "%s: --checkpoint needs a regular file", target.path);
    out->locked = (LockedFile){ctx, target.path, open(target.path, O_WRONLY)};
    return out->locked.descriptor >= 0 ||
           FAIL(ctx, "%s: cannot open: %s", target.path, strerror(errno));
  }
  if (!(target.in_place || locked_file_is_free(ctx, target.path)) ||
      !check_target(ctx, target, contents_at(ctx, target.path, header)))
    return false;
  out->is_file = target.in_place ? claim_in_place(ctx, header, out) : claim_part(ctx, header, out);
  return out->is_file && destination_cut_back(out, 0);
}

bool destination_reopen(Context *ctx, OutputRequest target, Destination *out) {
  *out = (Destination){target};
  return out->is_file = locked_file_open(ctx, target.path, 0, &out->locked);
}

bool destination_cut_back(const Destination *d, uint64_t size) {
  return (!ftruncate(d->locked.descriptor, (off_t)size) &&
          lseek(d->locked.descriptor, (off_t)size, SEEK_SET) >= 0) ||
         FAIL(d->locked.ctx, "%s: cannot truncate: %s", d->locked.path, strerror(errno));
}

// Another run may have taken the name meanwhile.
static bool publish(const Destination *d) {
  Context *ctx = d->locked.ctx;
  const char *path = d->target.path, *part = d->locked.path;
  const bool may_replace =
      d->target.force || (file_exists(path) && contents_at(ctx, path, &d->header) == NO_DATA);
  return (may_replace ? locked_file_is_free(ctx, path) && file_rename(ctx, part, path)
                      : file_rename_new(ctx, part, path)) ||
         FAIL(ctx, "%s; this run's whole stream is in %s", ctx->error, part);
}

bool destination_finish(Destination *d, Checksum written) {
  if (!d->is_file)
    return true;
  if (!locked_file_verify(&d->locked, written) || !(d->target.in_place || publish(d)))
    return false;
  d->is_file = false;
  return locked_file_close(&d->locked);
}

void destination_abandon(Destination *d) {
  if (d->is_file)
    locked_file_close(&d->locked);
  d->is_file = false;
}

// What cannot be unpacked may be a stream, and is taken for one.
static const char *kind_of_data(Context *ctx, FILE *file) {
  Lines *lines = lines_open(ctx, file);
  char *line = NULL;
  size_t length = 0;
  const LineStatus status = lines_next(lines, &line, &length);
  const char *kind = NULL;
  if (status == LINE_READ && !strncmp(line, STREAM_MARK, strlen(STREAM_MARK)))
    kind = "a cluster stream";
  else if (status == LINE_READ && !strncmp(line, CHECKPOINT_MARK, strlen(CHECKPOINT_MARK)))
    kind = "a checkpoint";
  lines_close(lines);
  char start[8];
  if (status != LINE_READ && !fseek(file, 0, SEEK_SET) &&
      magic_packer(start, fread(start, 1, sizeof start, file)))
    kind = "compressed, perhaps a cluster stream";
  return kind;
}

bool destination_check_replaceable(Context *ctx, const char *path) {
  FILE *file = NULL;
  if (!file_exists(path) || file_is_special(path))
    return true;
  const char *kind = file_open(ctx, path, &file) ? kind_of_data(ctx, file) : NULL;
  const bool is_read = file && !ferror(file);
  file_close(file);
  if (!is_read)
    return FAIL(ctx, "%s may hold data, and is not overwritten: %s", path, ctx->error);
  const size_t length = strlen(path);
  if (!kind && length > strlen(PART) && !strcmp(path + length - strlen(PART), PART))
    kind = "a run's unfinished stream";
  return !kind || FAIL(ctx, "%s is %s, and is not overwritten", path, kind);
}
