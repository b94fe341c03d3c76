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
static Contents contents_of(const Claim *file, const Text *header) {
  size_t size = header->size + 1;
  char *start = NEW(file->ctx, char, size);
  if (!claim_read(file, 0, start, &size))
    return UNREADABLE;
  if (memcmp(start, header->data, size_min(size, header->size)) != 0)
    return OTHER_DATA;
  return size > header->size ? SAME_RUN : NO_DATA;
}

static Contents contents_at(Context *ctx, const char *path, const Text *header) {
  const Claim file = {ctx, path, open(path, O_RDONLY)};
  if (file.descriptor < 0) {
    context_error(ctx, "%s: cannot open: %s", path, strerror(errno));
    return file_exists(path) ? UNREADABLE : NO_DATA;
  }
  const Contents contents = contents_of(&file, header);
  close(file.descriptor);
  return contents;
}

static bool check_target(Context *ctx, Target target, Contents contents) {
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
    if (!claim_open(ctx, path, O_CREAT, &d->claim))
      return false;
    const Contents contents = contents_of(&d->claim, header);
    if (d->target.force || contents == NO_DATA)
      return true;
    claim_close(&d->claim);
    if (contents != SAME_RUN)
      return contents == OTHER_DATA &&
             FAIL(ctx, "%s holds another run that did not finish; move it, or use --force", path);
    context_warn(ctx, "%s is left from an earlier try of this run, and is kept", path);
  }
}

static bool claim_in_place(Context *ctx, const Text *header, Destination *d) {
  if (!claim_open(ctx, d->target.path, O_CREAT, &d->claim))
    return false;
  // Again, now that no other run can be starting.
  if (check_target(ctx, d->target, contents_of(&d->claim, header)))
    return true;
  claim_close(&d->claim);
  return false;
}

bool destination_create(Context *ctx, Target target, const Text *header, Destination *out) {
  *out = (Destination){target, false, {ctx, "standard output", STDOUT_FILENO}, text_new(ctx)};
  text_append(&out->header, header->data, header->size);
  if (!target.path)
    return true;
  if (file_is_special(target.path)) {
    if (target.in_place)
      return FAIL(ctx, "%s: --checkpoint needs a regular file", target.path);
    out->claim = (Claim){ctx, target.path, open(target.path, O_WRONLY)};
    return out->claim.descriptor >= 0 ||
           FAIL(ctx, "%s: cannot open: %s", target.path, strerror(errno));
  }
  if (!(target.in_place || claim_is_free(ctx, target.path)) ||
      !check_target(ctx, target, contents_at(ctx, target.path, header)))
    return false;
  out->is_file = target.in_place ? claim_in_place(ctx, header, out) : claim_part(ctx, header, out);
  return out->is_file && destination_cut_back(out, 0);
}

bool destination_reopen(Context *ctx, Target target, Destination *out) {
  *out = (Destination){target};
  return out->is_file = claim_open(ctx, target.path, 0, &out->claim);
}

bool destination_cut_back(const Destination *d, uint64_t size) {
  return (!ftruncate(d->claim.descriptor, (off_t)size) &&
          lseek(d->claim.descriptor, (off_t)size, SEEK_SET) >= 0) ||
         FAIL(d->claim.ctx, "%s: cannot truncate: %s", d->claim.path, strerror(errno));
}

// Another run may have taken the name meanwhile.
static bool publish(const Destination *d) {
  Context *ctx = d->claim.ctx;
  const char *path = d->target.path, *part = d->claim.path;
  const bool may_replace =
      d->target.force || (file_exists(path) && contents_at(ctx, path, &d->header) == NO_DATA);
  return (may_replace ? claim_is_free(ctx, path) && file_rename(ctx, part, path)
                      : file_rename_new(ctx, part, path)) ||
         FAIL(ctx, "%s; this run's whole stream is in %s", ctx->error, part);
}

bool destination_finish(Destination *d, Checksum written) {
  if (!d->is_file)
    return true;
  if (!claim_verify(&d->claim, written) || !(d->target.in_place || publish(d)))
    return false;
  d->is_file = false;
  return claim_close(&d->claim);
}

void destination_abandon(Destination *d) {
  if (d->is_file)
    claim_close(&d->claim);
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
