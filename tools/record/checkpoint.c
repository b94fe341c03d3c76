#include "record/checkpoint.h"

#include "base/file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  uint64_t sweeps, plain, text_crc, text_size, bytes_crc, bytes_size;
} Record;

void checkpoint_encode(const Run *run, const Checkpoint *c, Text *out) {
  const Record record = {c->sweeps,    c->plain,     c->text.crc,
                         c->text.size, c->bytes.crc, c->bytes.size};
  text_printf(out, CHECKPOINT_MARK "%d\n", CHECKPOINT_VERSION);
  run_write_header(run, out);
  text_append(out, &record, sizeof record);
  text_append(out, c->state.at, (size_t)(c->state.end - c->state.at));
  const uint32_t checksum = checksum_of(out->data, out->size);
  text_append(out, &checksum, sizeof checksum);
}

static bool check_envelope(Context *ctx, const Text *bytes, Bytes *body) {
  uint32_t checksum = 0;
  if (bytes->size < strlen(CHECKPOINT_MARK) + sizeof checksum ||
      strncmp(bytes->data, CHECKPOINT_MARK, strlen(CHECKPOINT_MARK)) != 0)
    return FAIL(ctx, "not a checkpoint, or a damaged one");
  if (bytes->data[strlen(CHECKPOINT_MARK)] == 'c')
    return FAIL(ctx, "parameters changed: it is the checkpoint of a run with --chains");
  char *after = NULL;
  const long version = strtol(bytes->data + strlen(CHECKPOINT_MARK), &after, 10);
  if (version > CHECKPOINT_VERSION)
    return FAIL(ctx, "checkpoint format version %ld is newer than this tool's %d; upgrade", version,
                CHECKPOINT_VERSION);
  *body = (Bytes){after + 1, bytes->data + bytes->size - sizeof checksum};
  memcpy(&checksum, body->end, sizeof checksum);
  return (body->at <= body->end &&
          checksum == checksum_of(bytes->data, bytes->size - sizeof checksum)) ||
         FAIL(ctx, "damaged checkpoint: wrong checksum");
}

// Says how two runs differ, by the digits of their streams' versions.
static const char *other_kind(char ours, char its) {
  return its == '5'    ? "with directed loops and --times"
         : ours == '5' ? "without directed loops or --times"
         : its == '4'  ? "with directed loops, disorder, --times or another cell"
         : ours == '4' ? "with loops, and without disorder, --times, --field3 and --single-ion; or "
                         "with another cell"
         : its == '3'  ? "on another lattice, or with --snapshots"
         : ours == '3' ? "on the paper's lattice, without --snapshots"
         : ours == '2' ? "without --redraws and --delta"
                       : "with --redraws or --delta";
}

static bool check_parameters(Context *ctx, const Run *run, Bytes *body) {
  Text header = text_new(ctx);
  run_write_header(run, &header);
  for (const char *line = header.data; *line;) {
    const size_t length = strcspn(line, "\n") + 1, left = (size_t)(body->end - body->at);
    if (line == header.data && length <= left && memcmp(line, body->at, length) != 0)
      return FAIL(ctx, "parameters changed: the checkpoint is of a run %s",
                  other_kind(line[length - 2], body->at[length - 2]));
    if (length > left || memcmp(line, body->at, length) != 0)
      return FAIL(ctx, "parameters changed: the checkpoint has '%.*s' and this command '%.*s'",
                  (int)size_min(strcspn(body->at, "\n"), 60), body->at, (int)length - 1, line);
    line += length;
    body->at += length;
  }
  return true;
}

bool checkpoint_decode(Context *ctx, const Run *run, const Text *bytes, Checkpoint *out) {
  Bytes body;
  if (!check_envelope(ctx, bytes, &body) || !check_parameters(ctx, run, &body))
    return false;
  const Record *record = bytes_take(ctx, &body, 1, sizeof *record);
  *out = (Checkpoint){record->sweeps,
                      record->plain != 0,
                      {(uint32_t)record->text_crc, record->text_size},
                      {(uint32_t)record->bytes_crc, record->bytes_size},
                      body};
  return body.at || FAIL(ctx, "damaged checkpoint: wrong size");
}

void checkpoint_keep_version(Context *ctx, const char *path, Run *run) {
  static const char KEY[] = "\n# sampler: ";
  const SamplerType *type = run_sampler(run);
  FILE *file = type->keep_version && !file_is_special(path) ? fopen(path, "rb") : NULL;
  if (!file) // whoever reads it next says why
    return;
  char start[1024] = "";
  start[fread(start, 1, sizeof start - 1, file)] = '\0';
  fclose(file);
  const char *line = strstr(start, KEY);
  const size_t earlier = ctx->warning_count;
  if (line)
    type->keep_version(ctx, strtoull(line + strlen(KEY), NULL, 10), run);
  context_name_warnings(ctx, earlier, path);
}
