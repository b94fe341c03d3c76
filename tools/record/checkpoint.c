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

bool checkpoint_decode(Context *ctx, const Run *run, const Text *bytes, Checkpoint *out) {
  Bytes body;
  Run stored;
  if (!check_envelope(ctx, bytes, &body) || !run_read_header(ctx, &body, &stored))
    return false;
  if (!run_check_same(ctx, &stored, run))
    return FAIL(ctx, "parameters changed: %s", ctx->error);
  const Record *record = bytes_take(ctx, &body, 1, sizeof *record);
  *out = (Checkpoint){record->sweeps,
                      record->plain != 0,
                      {(uint32_t)record->text_crc, record->text_size},
                      {(uint32_t)record->bytes_crc, record->bytes_size},
                      body};
  return body.at || FAIL(ctx, "damaged checkpoint: wrong size");
}

bool checkpoint_read_run(Context *ctx, const Text *bytes, Run *out) {
  Bytes rest = {strstr(bytes->data, STREAM_MARK), bytes->data + bytes->size};
  return rest.at ? run_read_header(ctx, &rest, out) : FAIL(ctx, "it has no header");
}

// Whoever reads the checkpoint next says what is wrong with it.
void checkpoint_keep_version(Context *ctx, const char *path, Run *run) {
  const SamplerType *type = run_sampler(run);
  Context own = {.out_of_memory = ctx->out_of_memory};
  const size_t earlier = ctx->warning_count;
  Text bytes;
  Run stored;
  if (type->keep_version && !file_is_special(path) && file_read(&own, path, SIZE_MAX, &bytes) &&
      checkpoint_read_run(&own, &bytes, &stored))
    type->keep_version(ctx, stored.sampler_version, run);
  context_name_warnings(ctx, earlier, path);
  context_release(&own);
}
