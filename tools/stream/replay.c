#include "stream/replay.h"

#include "base/file.h"

#include <stdlib.h>
#include <unistd.h>

static const long LONGEST_COPY = 1L << 30; // bytes; the folder for it may be in memory

static FILE *open_nameless(Context *ctx) {
  const char *chosen = getenv("TMPDIR");
  char *name = context_format(ctx, "%s/xy-stream.XXXXXX", chosen && *chosen ? chosen : "/tmp");
  const int descriptor = mkstemp(name);
  return descriptor < 0 || unlink(name) ? NULL : fdopen(descriptor, "w+b");
}

bool replay_open(Context *ctx, Replay *replay, size_t index, const char *path, FILE **file,
                 FILE ***copy) {
  *copy = NULL;
  if (replay && index < replay->input_count) {
    const Replayed *input = &replay->inputs[index];
    *file = input->copy;
    return (*file || file_open(ctx, path, file)) &&
           (!fseek(*file, input->copy ? 0 : input->start, SEEK_SET) ||
            FAIL(ctx, "%s: cannot be read again", path));
  }
  if (!file_open(ctx, path, file))
    return false;
  if (!replay)
    return true;
  RESIZE(ctx, replay->inputs, ++replay->input_count);
  Replayed *input = &replay->inputs[index];
  input->start = ftell(*file);
  input->copy = input->start < 0 ? open_nameless(ctx) : NULL;
  *copy = &input->copy;
  return true;
}

void replay_close(const Replay *replay, size_t index, FILE *file) {
  if (!replay || file != replay->inputs[index].copy)
    file_close(file);
}

void replay_copy(FILE **copy, const void *bytes, size_t size) {
  if (*copy &&
      (fwrite(bytes, 1, size, *copy) < size || fflush(*copy) || ftell(*copy) > LONGEST_COPY)) {
    fclose(*copy);
    *copy = NULL;
  }
}

uint64_t replay_drop(const Replay *replay, size_t system) {
  return replay && system < replay->system_count ? replay->drops[system] : 0;
}

bool replay_ask(Context *ctx, Replay *replay, size_t system, uint64_t more) {
  for (size_t k = 0; replay && k < replay->input_count; k++)
    if (replay->inputs[k].start < 0 && !replay->inputs[k].copy)
      return false;
  if (!replay)
    return false;
  for (; replay->system_count <= system; replay->system_count++) {
    RESIZE(ctx, replay->drops, replay->system_count + 1);
    replay->drops[replay->system_count] = 0;
  }
  replay->drops[system] += more;
  return replay->is_due = true;
}
