#include "stream/recorder.h"

#include "base/file.h"
#include "stream/checkpoint.h"
#include "stream/lines.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static const double SAVE_VOLUME = 1e9; // about ten seconds, yet the same bytes on any machine

static bool system_error(const Recorder *r, const char *action) {
  return FAIL(r->ctx, "%s: cannot %s: %s", r->writer.name, action, strerror(errno));
}

static bool open_locked(Recorder *r, const char *path, int flags) {
  r->writer.name = path;
  r->writer.descriptor = open(path, flags, 0666);
  if (r->writer.descriptor < 0)
    return system_error(r, "open");
  // Some cluster file systems have no locks; only a lock that is held stops the run.
  if (!file_is_special(path) && flock(r->writer.descriptor, LOCK_EX | LOCK_NB) &&
      errno == EWOULDBLOCK)
    return FAIL(r->ctx, "%s: another xy-sim is writing it", path);
  return true;
}

static bool cut_back(const Recorder *r, uint64_t size) {
  return (!ftruncate(r->writer.descriptor, (off_t)size) &&
          lseek(r->writer.descriptor, (off_t)size, SEEK_SET) >= 0) ||
         system_error(r, "truncate");
}

// A run killed before its first checkpoint leaves at most its header, which is no loss.
static bool may_overwrite(const Recorder *r) {
  const Text *header = &r->writer.packed;
  Text old;
  if (r->plan.force || !file_exists(r->plan.output) ||
      (file_read(r->ctx, r->plan.output, header->size, &old) &&
       !memcmp(old.data, header->data, old.size)))
    return true;
  return FAIL(r->ctx, "%s exists%s; use --force to overwrite it", r->plan.output,
              r->plan.checkpoint ? " and its checkpoint does not" : "");
}

static bool open_output(Recorder *r) {
  const Plan *plan = &r->plan;
  if (!plan->output) {
    r->writer.descriptor = STDOUT_FILENO;
    r->writer.name = "standard output";
    return true;
  }
  if (file_is_special(plan->output))
    return plan->checkpoint ? FAIL(r->ctx, "%s: --checkpoint needs a regular file", plan->output)
                            : open_locked(r, plan->output, O_WRONLY);
  const char *path =
      plan->checkpoint ? plan->output : context_format(r->ctx, "%s.part", plan->output);
  return may_overwrite(r) && open_locked(r, path, O_WRONLY | O_CREAT) && cut_back(r, 0);
}

static bool start(Recorder *r) {
  run_write_header(&r->plan.run, &r->writer.pending);
  return writer_pack(&r->writer, true) && open_output(r) && recorder_save(r);
}

static bool stream_matches(FILE *stream, Checksum expected) {
  char buffer[1 << 16];
  Checksum sum = {0};
  for (size_t got = 1; got;) {
    got = fread(buffer, 1, size_min(sizeof buffer, expected.size - sum.size), stream);
    checksum_add(&sum, buffer, got);
  }
  return sum.size == expected.size && sum.crc == expected.crc;
}

// What follows the checkpoint is dropped, which is safe only if this run will write it again.
static bool tail_is_repeatable(const Recorder *r, FILE *stream) {
  uint64_t sweeps = r->done > r->plan.run.warmup ? r->done : r->plan.run.warmup;
  bool other_chain = false;
  Lines *lines = lines_open(r->ctx, stream);
  char *line = NULL;
  for (size_t length = 0; lines_next(lines, &line, &length) == LINE_READ;) {
    sweeps += *line != '#' && *line != GRAPH_MARK;
    other_chain |= !strncmp(line, STREAM_MARK, strlen(STREAM_MARK));
  }
  lines_close(lines);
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
      sampler_restore(r->source.sampler, &checkpoint->state);
  context_free(r->ctx, bytes.data);
  return ok || FAIL(r->ctx, "%s: %s", r->plan.checkpoint, r->ctx->error);
}

static bool resume(Recorder *r) {
  Checkpoint checkpoint;
  FILE *stream = NULL;
  if (!open_locked(r, r->plan.output, O_WRONLY))
    return FAIL(r->ctx, "cannot continue from %s: %s", r->plan.checkpoint, r->ctx->error);
  if (!load_checkpoint(r, &checkpoint) || !file_open(r->ctx, r->plan.output, &stream))
    return false;
  r->done = checkpoint.sweeps;
  r->writer.text = checkpoint.text;
  r->writer.bytes = checkpoint.bytes;
  const bool ok = (stream_matches(stream, checkpoint.bytes) ||
                   FAIL(r->ctx, "%s is damaged, or is not the stream of checkpoint %s",
                        r->plan.output, r->plan.checkpoint)) &&
                  tail_is_repeatable(r, stream);
  file_close(stream);
  return ok && cut_back(r, checkpoint.bytes.size);
}

// In units of the volume.
static double work_of_a_sweep(const Run *run) {
  const Model *model = &run->model;
  const double marks = fmin((double)run->redraws.marks, sampler_most_marks(model));
  return model_volume(model) + model_source(model) + model_sites(model) + 10.0 * model->slices +
         100 + (marks + 20) * (double)run->redraws.redraws / 4 + 100 * (double)run->redraws.graphs;
}

bool recorder_open(Context *ctx, const Plan *plan, Recorder *r) {
  *r = (Recorder){.ctx = ctx, .plan = *plan, .writer = writer_new(ctx, plan->plain)};
  const Run *run = &plan->run;
  if (run->redraws.redraws) // other streams keep the very bytes of the first release
    writer_use_little_memory(&r->writer);
  if (plan->output)
    r->plan.output = file_follow_links(ctx, plan->output);
  if (!plan->save_every)
    r->plan.save_every = (uint64_t)(SAVE_VOLUME / work_of_a_sweep(run)) + 1;
  if (!source_new(ctx, run, plan->path, &r->source))
    return false;
  return plan->checkpoint && file_exists(plan->checkpoint) ? resume(r) : start(r);
}

bool recorder_sweep(Recorder *r) {
  if (r->done++ < r->plan.run.warmup)
    sampler_sweep(r->source.sampler);
  else
    source_sweep(&r->source, &r->writer.pending);
  if (r->done % r->plan.save_every == 0)
    return recorder_save(r);
  return r->writer.pending.size < r->writer.flush_size || writer_flush(&r->writer, false);
}

bool recorder_save(Recorder *r) {
  if (!writer_flush(&r->writer, true))
    return false;
  if (!r->plan.checkpoint)
    return true;
  if (fsync(r->writer.descriptor))
    return system_error(r, "write");
  const Checkpoint checkpoint = {r->done, r->plan.plain, r->writer.text, r->writer.bytes,
                                 sampler_state(r->source.sampler)};
  Text bytes = text_new(r->ctx);
  checkpoint_encode(&r->plan.run, &checkpoint, &bytes);
  const bool ok = file_replace(r->ctx, r->plan.checkpoint, &bytes);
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
  if (!writer_flush(writer, true))
    return false;
  writer_free(writer);
  if (!r->plan.output || file_is_special(r->plan.output))
    return true;
  if (fsync(writer->descriptor))
    return system_error(r, "write");
  if (!r->plan.checkpoint && rename(writer->name, r->plan.output))
    return system_error(r, "rename");
  return !close(writer->descriptor) || system_error(r, "write");
}
