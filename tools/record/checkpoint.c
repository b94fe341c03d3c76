#include "record/checkpoint.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  uint64_t sweeps, plain, text_crc, text_size, bytes_crc, bytes_size, kink_count;
  Random random;
} Record;

void checkpoint_encode(const Run *run, const Checkpoint *c, Text *out) {
  const SamplerState *state = &c->state;
  const Record record = {c->sweeps,    c->plain,      c->text.crc,       c->text.size,
                         c->bytes.crc, c->bytes.size, state->kink_count, state->random};
  text_printf(out, CHECKPOINT_MARK "%d\n", CHECKPOINT_VERSION);
  run_write_header(run, out);
  text_append(out, &record, sizeof record);
  text_append(out, state->spins, system_lines(&run->system));
  text_append(out, state->kinks, state->kink_count * sizeof *state->kinks);
  if (run->system.slices)
    text_append(out, state->kink_times, state->kink_count * sizeof *state->kink_times);
  if (run->system.delta != 0) {
    const uint64_t places = state->place_count;
    text_append(out, &places, sizeof places);
    text_append(out, state->was_kink, (places + 7) / 8);
  }
  const uint32_t checksum = checksum_of(out->data, out->size);
  text_append(out, &checksum, sizeof checksum);
}

typedef struct {
  const char *at, *end;
} Cursor;

static bool check_envelope(Context *ctx, const Text *bytes, Cursor *body) {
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
  *body = (Cursor){after + 1, bytes->data + bytes->size - sizeof checksum};
  memcpy(&checksum, body->end, sizeof checksum);
  return (body->at <= body->end &&
          checksum == checksum_of(bytes->data, bytes->size - sizeof checksum)) ||
         FAIL(ctx, "damaged checkpoint: wrong checksum");
}

// By the digits of the streams' versions.
static const char *other_kind(char ours, char its) {
  return its == '3'    ? "on another lattice, or with --snapshots"
         : ours == '3' ? "on the paper's lattice, without --snapshots"
         : ours == '2' ? "without --redraws and --delta"
                       : "with --redraws or --delta";
}

static bool check_parameters(Context *ctx, const Run *run, Cursor *body) {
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

// A copy, since the arrays in the file are not aligned. Beyond the end it leaves the cursor NULL.
static void *take(Context *ctx, Cursor *body, uint64_t count, size_t size) {
  if (!body->at || count > (size_t)(body->end - body->at) / size) {
    body->at = NULL;
    return context_alloc(ctx, 1, size);
  }
  void *copy = memcpy(context_alloc(ctx, count, size), body->at, count * size);
  body->at += count * size;
  return copy;
}

bool checkpoint_decode(Context *ctx, const Run *run, const Text *bytes, Checkpoint *out) {
  Cursor body;
  if (!check_envelope(ctx, bytes, &body) || !check_parameters(ctx, run, &body))
    return false;
  const Record *record = take(ctx, &body, 1, sizeof *record);
  *out = (Checkpoint){record->sweeps,
                      record->plain != 0,
                      {(uint32_t)record->text_crc, record->text_size},
                      {(uint32_t)record->bytes_crc, record->bytes_size},
                      {.random = record->random, .kink_count = record->kink_count}};
  SamplerState *state = &out->state;
  state->spins = take(ctx, &body, system_lines(&run->system), 1);
  state->kinks = take(ctx, &body, record->kink_count, sizeof(uint32_t));
  if (run->system.slices)
    state->kink_times = take(ctx, &body, record->kink_count, sizeof(uint32_t));
  if (run->system.delta != 0) {
    const uint64_t *places = take(ctx, &body, 1, sizeof *places);
    state->place_count = *places;
    state->was_kink = take(ctx, &body, *places / 8 + (*places % 8 != 0), 1);
  }
  return body.at == body.end || FAIL(ctx, "damaged checkpoint: wrong size");
}

void checkpoint_keep_sampler(Context *ctx, const char *path, Run *run) {
  FILE *file = run->sampler == MIXING_AT_ALL_SCALES ? fopen(path, "rb") : NULL;
  if (!file) // whoever reads it next says why
    return;
  char start[1024] = "";
  start[fread(start, 1, sizeof start - 1, file)] = '\0';
  fclose(file);
  if (!strstr(start, context_format(ctx, "\n# sampler: %d\n", MIXING_USUAL)))
    return;
  run->sampler = MIXING_USUAL;
  context_warn(ctx,
               "%s goes on with sampler %d, which is too slow to change the parities of these odd "
               "rings, so its results can be wrong; start a new run",
               path, MIXING_USUAL);
}
