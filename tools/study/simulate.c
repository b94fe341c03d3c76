#include "study/simulate.h"

#include "base/file.h"
#include "study/lattices.h"
#include "study/process.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct {
  const char *whole, *part, *checkpoint;
} ChainFiles;

static ChainFiles files_in(Context *ctx, const char *folder, const char *name) {
  const char *stem = context_format(ctx, "%s/%.*s", folder, (int)strcspn(name, "."), name);
  return (ChainFiles){context_format(ctx, "%s.zst", stem), context_format(ctx, "%s.part", stem),
                      context_format(ctx, "%s.checkpoint", stem)};
}

// Moves a chain's files in an order that a crash cannot spoil: a checkpoint without its part is
// dropped.
static bool take_over(Context *ctx, ChainFiles old, ChainFiles ours) {
  Text checkpoint;
  return file_read(ctx, old.checkpoint, SIZE_MAX, &checkpoint) &&
         file_replace(ctx, ours.checkpoint, &checkpoint) &&
         file_rename_new(ctx, file_exists(old.whole) ? old.whole : old.part, ours.part) &&
         (!unlink(old.checkpoint) || errno == ENOENT ||
          FAIL(ctx, "%s: cannot remove: %s", old.checkpoint, strerror(errno)));
}

bool simulate_chain(Context *ctx, const char *stream, const char *donor, const char *const *options,
                    size_t count) {
  const char *slash = strrchr(stream, '/'), *name = slash ? slash + 1 : stream;
  const ChainFiles ours =
      files_in(ctx, slash ? context_format(ctx, "%.*s", (int)(slash - stream), stream) : ".", name);
  const ChainFiles old = files_in(ctx, donor, name);
  if (file_exists(ours.whole))
    return true;
  file_make_folders(ctx, ours.whole);
  const bool is_bundle = strchr(name, '-'); // it takes seconds, and starts over
  if (!is_bundle && !file_exists(ours.part)) {
    unlink(ours.checkpoint);
    if (file_exists(old.checkpoint) && !take_over(ctx, old, ours))
      return false;
    rmdir(donor); // if that was its last chain
  }
  const char *const own[] = {
      "xy-sim",   "--quiet",
      "--warned", "-o",
      ours.part,  is_bundle ? "--force" : context_format(ctx, "--checkpoint=%s", ours.checkpoint)};
  const char **words = NEW(ctx, const char *, COUNT_OF(own) + count + 1);
  for (size_t k = 0; k < COUNT_OF(own) + count; k++)
    words[k] = k < COUNT_OF(own) ? own[k] : options[k - COUNT_OF(own)];
  for (const char **word = words + 1; *word; word++)
    if (!strcmp(word[-1], "--lattice"))
      *word = lattices_unspell(ctx, *word);
  return (process_run(ctx, words, (Redirection){0}) &&
          file_rename_new(ctx, ours.part, ours.whole)) ||
         FAIL(ctx, "%s: %s", stream, ctx->error);
}
