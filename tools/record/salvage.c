#include "record/salvage.h"

#include "record/samplers.h"

#include "base/file.h"
#include "stream/lines.h"
#include "stream/reader.h"

#include <inttypes.h>
#include <string.h>

bool salvage_lines(Context *ctx, FILE *torn, Writer *writer) {
  Lines *lines = lines_open(ctx, torn);
  char *line = NULL;
  bool ok = true, has_header = false;
  for (size_t length = 0; ok && lines_next(lines, &line, &length) == LINE_READ;) {
    has_header |= !strncmp(line, STREAM_COLUMNS, strlen(STREAM_COLUMNS));
    text_append(&writer->pending, line, length);
    text_append(&writer->pending, "\n", 1);
    ok = !has_header || writer->pending.size < writer->flush_size || writer_flush(writer, false);
  }
  lines_close(lines);
  return ok && (!has_header || writer_flush(writer, true));
}

static bool accept_chain(void *self, const Run *run) {
  (void)self, (void)run;
  return true;
}

static void pass_over(void *self, const Sweep *sweep) {
  (void)self, (void)sweep;
}

static bool will_be_kept(Context *ctx, const Plan *plan, uint64_t count, const Chain *chain) {
  Run ours = plan->run;
  ours.chain = chain->run.chain;
  if (run_sampler(&ours)->keep_version) // each chain goes on with the version that it began with
    run_sampler(&ours)->keep_version(ctx, chain->run.sampler_version, &ours);
  return run_check_same(ctx, &chain->run, &ours) && ours.chain - plan->run.chain < count &&
         chain->sweeps <= plan->sweeps;
}

// `whole` gets the number of its chains that have all the plan's sweeps.
static bool check_chains(Context *ctx, const Plan *plan, uint64_t count, FILE *file,
                         uint64_t *whole) {
  StreamSummary first = {0};
  if (!stream_read_file(ctx, (StreamFile){file},
                        &(StreamInput){.partial = true, .mixed = true, .any_sampler = true},
                        (Visitor){accept_chain, pass_over}, &first))
    return FAIL(ctx, "is not just these chains: %s", ctx->error);
  for (const StreamSummary *system = &first; system; system = system->next)
    for (size_t k = 0; k < system->chain_count; k++) {
      const Chain *c = &system->chains[k];
      *whole += c->finished && c->sweeps == plan->sweeps;
      if (!will_be_kept(ctx, plan, count, c))
        return FAIL(ctx,
                    "holds more than these chains: seed %" PRIu64 ", chain %" PRIu64
                    " already has %" PRIu64 " sweeps",
                    c->run.seed, c->run.chain, c->sweeps);
    }
  return true;
}

bool salvage_check_bundle(Context *ctx, const char *path, const Plan *plan, uint64_t count) {
  FILE *file = NULL;
  if (!file_open(ctx, path, &file))
    return false;
  Context own = {.out_of_memory = ctx->out_of_memory};
  uint64_t whole = 0;
  const bool ok = check_chains(&own, plan, count, file, &whole) && whole == count;
  file_close(file);
  context_release(&own);
  return ok ||
         FAIL(ctx,
              "%s is damaged, or is left from another run; move it, or use --force to overwrite it",
              path);
}

bool salvage_check_replaceable(Context *ctx, const Plan *plan, uint64_t count) {
  FILE *file = NULL;
  if (plan->force || !file_exists(plan->output) || file_is_special(plan->output))
    return true;
  if (!file_open(ctx, plan->output, &file))
    return false;
  Context own = {.out_of_memory = ctx->out_of_memory};
  const bool is_empty = ungetc(fgetc(file), file) == EOF && !ferror(file);
  const bool ok =
      is_empty || check_chains(&own, plan, count, file, &(uint64_t){0}) ||
      FAIL(ctx, "%s %s; move it, or use --force to overwrite it", plan->output, own.error);
  file_close(file);
  context_release(&own);
  return ok;
}
