#include "record/recorder.h"

#include "base/file.h"
#include "record/checkpoint.h"
#include "stream/lines.h"
#include "stream/sweep.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

static const double SAVE_VOLUME = 1e9; // about ten seconds, yet the same bytes on any machine

static OutputRequest target_of(const Plan *plan) {
  return (OutputRequest){plan->output, plan->checkpoint != NULL, plan->force};
}

// The header is packed before this, since its bytes tell which run a file on disk belongs to.
static void connect_writer(Recorder *r) {
  if (r->plan.run.redraws.redraws)
    writer_seek_few_matches(&r->writer);
  r->writer.descriptor = r->destination.locked.descriptor;
  r->writer.name = r->destination.locked.path;
}

static bool flush(Recorder *r, bool end_frame) {
  return (!r->destination.is_file ||
          locked_file_check(&r->destination.locked, r->writer.bytes.size)) &&
         writer_flush(&r->writer, end_frame);
}

static Writer writer_for(Context *ctx, const Plan *plan) {
  Writer writer = writer_new(ctx, plan->plain);
  if (plan->run.redraws.redraws)
    writer_use_little_memory(&writer);
  return writer;
}

bool recorder_header(Context *ctx, const Plan *plan, Text *out) {
  Writer writer = writer_for(ctx, plan);
  run_write_header(&plan->run, &writer.pending);
  const bool ok = writer_pack(&writer, true);
  *out = text_new(ctx);
  text_append(out, writer.packed.data, writer.packed.size);
  writer_free(&writer);
  return ok;
}

static bool start(Recorder *r) {
  run_write_header(&r->plan.run, &r->writer.pending);
  if (!writer_pack(&r->writer, true) ||
      !destination_create(r->ctx, target_of(&r->plan), &r->writer.packed, &r->destination))
    return false;
  connect_writer(r);
  return recorder_save(r);
}

// What follows the checkpoint is dropped, which is safe only if this run will write it again.
static bool tail_is_repeatable(const Recorder *r, FILE *stream) {
  uint64_t sweeps = r->done > r->plan.run.warmup ? r->done : r->plan.run.warmup;
  bool other_chain = false;
  Lines *lines = lines_open(r->ctx, stream);
  char *line = NULL;
  for (size_t length = 0; lines_next(lines, &line, &length) == LINE_READ;) {
    sweeps += *line != '#' && *line != GRAPH_MARK && *line != SNAPSHOT_MARK &&
              *line != TIMES_MARK && *line != CLUSTER_MARK;
    other_chain |= !strncmp(line, STREAM_MARK, strlen(STREAM_MARK));
  }
  lines_close(lines);
  if (ferror(stream)) // other damage is what a crash leaves
    return FAIL(r->ctx, "%s: %s", r->plan.output, r->ctx->error);
  if (other_chain)
    return FAIL(r->ctx, "%s: another chain was appended to it, and would be lost", r->plan.output);
  return sweeps <= recorder_total(r) ||
         FAIL(r->ctx, "%s already has %" PRIu64 " sweeps, more than --sweeps asks for",
              r->plan.output, sweeps - r->plan.run.warmup);
}

static bool load_checkpoint(Recorder *r, Checkpoint *checkpoint) {
  Text bytes;
  if (!file_read(r->ctx, r->plan.checkpoint, SIZE_MAX, &bytes))
    return false;
  const bool ok =
      checkpoint_decode(r->ctx, &r->plan.run, &bytes, checkpoint) &&
      (checkpoint->plain == r->plan.plain || FAIL(r->ctx, "parameters changed: --plain")) &&
      r->sampler->restore(r->chain, checkpoint->state);
  r->has_checkpoint = true;
  r->checkpoint_checksum = checksum_of(bytes.data, bytes.size);
  context_free(r->ctx, bytes.data);
  return ok || FAIL(r->ctx, "%s: %s", r->plan.checkpoint, r->ctx->error);
}

static bool resume(Recorder *r) {
  Checkpoint checkpoint;
  FILE *stream = NULL;
  if (!destination_reopen(r->ctx, target_of(&r->plan), &r->destination))
    return FAIL(r->ctx, "cannot continue from %s: %s", r->plan.checkpoint, r->ctx->error);
  if (!load_checkpoint(r, &checkpoint))
    return false;
  connect_writer(r);
  r->done = checkpoint.sweeps;
  r->writer.text = checkpoint.text;
  r->writer.bytes = checkpoint.bytes;
  const LockedFile *locked = &r->destination.locked;
  bool is_ours = false;
  const bool ok = locked_file_starts_with(locked, checkpoint.bytes, &is_ours) &&
                  (is_ours || FAIL(r->ctx, "%s is damaged, or is not the stream of checkpoint %s",
                                   r->plan.output, r->plan.checkpoint)) &&
                  locked_file_as_stream(locked, checkpoint.bytes.size, &stream) &&
                  tail_is_repeatable(r, stream);
  file_close(stream);
  return ok && destination_cut_back(&r->destination, checkpoint.bytes.size);
}

bool recorder_open(Context *ctx, const Plan *plan, Recorder *r) {
  *r = (Recorder){.ctx = ctx, .plan = *plan, .writer = writer_for(ctx, plan)};
  const Run *run = &plan->run;
  if (plan->output)
    r->plan.output = file_follow_links(ctx, plan->output);
  if (!plan->save_every)
    r->plan.save_every = (uint64_t)(SAVE_VOLUME / run_work(run)) + 1;
  r->sampler = run_sampler(run);
  const Run sample = run_with_sample(ctx, run);
  if (!r->sampler->start(ctx, &sample, plan->path, &r->chain))
    return false;
  return plan->checkpoint && file_exists(plan->checkpoint) ? resume(r) : start(r);
}

bool recorder_sweep(Recorder *r) {
  if (r->done >= r->plan.run.warmup && r->sampler->is_warm && !r->sampler->is_warm(r->chain)) {
    r->sampler->warm_up(r->chain);
    return ++r->further % r->plan.save_every != 0 || recorder_save(r);
  }
  if (r->done++ < r->plan.run.warmup)
    r->sampler->warm_up(r->chain);
  else
    r->sampler->sweep(r->chain, &r->writer.pending);
  if (r->done % r->plan.save_every == 0)
    return recorder_save(r);
  return r->writer.pending.size < r->writer.flush_size || flush(r, false);
}

// Two runs may have been given one name.
static bool checkpoint_is_ours(const Recorder *r) {
  Text bytes;
  if (!file_exists(r->plan.checkpoint))
    return true;
  if (!file_read(r->ctx, r->plan.checkpoint, SIZE_MAX, &bytes))
    return false;
  const bool same = checksum_of(bytes.data, bytes.size) == r->checkpoint_checksum;
  context_free(r->ctx, bytes.data);
  return same || FAIL(r->ctx, "%s: another run has written it, and it is not overwritten",
                      r->plan.checkpoint);
}

bool recorder_save(Recorder *r) {
  if (!flush(r, true))
    return false;
  if (!r->plan.checkpoint)
    return true;
  if (fsync(r->writer.descriptor))
    return FAIL(r->ctx, "%s: cannot write: %s", r->writer.name, strerror(errno));
  if (r->has_checkpoint && !checkpoint_is_ours(r))
    return false;
  Text state = text_new(r->ctx), bytes = text_new(r->ctx);
  r->sampler->save(r->chain, &state);
  const Checkpoint checkpoint = {r->done,
                                 r->plan.plain,
                                 r->writer.text,
                                 r->writer.bytes,
                                 {state.data, state.data + state.size}};
  checkpoint_encode(&r->plan.run, &checkpoint, &bytes);
  context_free(r->ctx, state.data);
  const bool ok =
      (r->has_checkpoint ? file_replace : file_create)(r->ctx, r->plan.checkpoint, &bytes);
  r->has_checkpoint = true;
  r->checkpoint_checksum = checksum_of(bytes.data, bytes.size);
  context_free(r->ctx, bytes.data);
  return ok;
}

bool recorder_finish(Recorder *r) {
  Writer *writer = &r->writer;
  // The end line has a frame of its own, after the last checkpoint, so the run can be extended.
  if (!recorder_save(r))
    return false;
  text_printf(&writer->pending, STREAM_END "%" PRIu64 " %" PRIu32 "\n", r->plan.sweeps,
              checksum_value(writer->text));
  if (!flush(r, true))
    return false;
  writer_free(writer);
  return destination_finish(&r->destination, writer->bytes);
}

void recorder_abandon(Recorder *r) {
  writer_free(&r->writer);
  destination_abandon(&r->destination);
}
