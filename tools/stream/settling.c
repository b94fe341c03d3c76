#include "stream/settling.h"

#include "base/file.h"
#include "stream/copies.h"
#include "system/surprises.h"

#include <inttypes.h>
#include <math.h>

static void name_empty_chains(Context *ctx, const StreamInput *input,
                              const StreamSummary *summary) {
  for (const Chain *c = summary->chains; c < summary->chains + summary->chain_count; c++)
    if (input->skip && c->sweeps <= input->skip)
      context_warn_again(ctx,
                         "--skip %" PRIu64 " drops all %" PRIu64 " sweeps of seed %" PRIu64
                         ", chain %" PRIu64,
                         input->skip, c->sweeps, c->run.seed, c->run.chain);
}

// A pipe that was too long to keep cannot lose its start, so there the errors cover the shift.
static bool settle_start(Context *ctx, const StreamInput *input, size_t number,
                         StreamSummary *summary) {
  const Transient transient = monitor_transient(ctx, &summary->monitor);
  if (summary->skip > input->skip)
    context_remark(ctx,
                   "the first %" PRIu64
                   " sweeps of each chain are dropped, since they are not in equilibrium",
                   summary->skip);
  if (!transient.places || input->keeps_start || input->is_pilot ||
      (transient.settles && replay_ask(ctx, input->replay, number, transient.places)))
    return true;
  const uint64_t skip = summary->skip + transient.places;
  if (!transient.settles)
    return FAIL(
        ctx,
        "the chains do not reach equilibrium within their sweeps; simulate with a longer --warmup, "
        "or extend them. xy-obs --series shows their history");
  if (isinf(transient.bias))
    return FAIL(ctx,
                "the start is not in equilibrium, and the pipe was too long to read again; give "
                "--skip %" PRIu64,
                skip);
  summary->widening = hypot(1, transient.bias);
  context_remark(ctx,
                 "the start is not in equilibrium, and the errors cover that; --skip %" PRIu64
                 " would drop it",
                 skip);
  return true;
}

static void settle_blocks(Context *ctx, const StreamInput *input, StreamSummary *summary) {
  const System *system = &summary->chains->run.system;
  summary->blocks = input->is_pilot && input->blocks
                        ? input->blocks
                        : monitor_blocks(&summary->monitor, input->blocks);
  if (summary->blocks != input->blocks)
    summary->widening *= blocks_student_factor(summary->blocks);
  if (summary->blocks < input->blocks)
    context_remark(ctx, "the autocorrelation time allows only %" PRIu64 " blocks", summary->blocks);
  if (system_has_disorder(system) && summary->chain_count == 1)
    context_warn(ctx, "this is one sample of the disorder, with the error of its sweeps alone; for "
                      "the average take many --chains");
}

// A start that is about to be dropped may be all that they differ in.
static bool check_copies(Context *ctx, const StreamInput *input, const StreamSummary *summary) {
  return input->by_copy || input->is_pilot || (input->replay && input->replay->is_due) ||
         copies_check(ctx, &summary->copies, &summary->chains->run.system);
}

static bool settle(Context *ctx, const StreamInput *input, StreamSummary *summary) {
  size_t number = 0;
  for (StreamSummary *system = summary; system; system = system->next, number++) {
    const size_t earlier = ctx->warning_count;
    const char *name = system->chain_count && input->mixed
                           ? system_describe(ctx, &system->chains->run.system)
                           : "the input";
    if (!system->used)
      return FAIL(ctx, "%s has no configurations%s", name, input->skip ? " left after --skip" : "");
    system->widening = 1;
    system_warn(ctx, &system->chains->run.system);
    name_empty_chains(ctx, input, system);
    if (!settle_start(ctx, input, number, system) || !check_copies(ctx, input, system))
      return input->mixed && FAIL(ctx, "%s: %s", name, ctx->error);
    settle_blocks(ctx, input, system);
    if (input->mixed)
      context_name_warnings(ctx, earlier, name);
  }
  return true;
}

bool stream_read(Context *ctx, const StreamInput *input, Visitor visitor, StreamSummary *summary) {
  const size_t warnings = ctx->warning_count;
  *summary = (StreamSummary){0};
  for (size_t k = 0; k < input->path_count; k++) {
    StreamFile source;
    if (!replay_open(ctx, input->replay, k, input->paths[k], &source.file, &source.copy))
      return false;
    const bool ok = stream_read_file(ctx, source, input, visitor, summary);
    replay_close(input->replay, k, source.file);
    if (!ok)
      return FAIL(ctx, "%s: %s", file_display_name(input->paths[k]), ctx->error);
  }
  const bool ok = settle(ctx, input, summary);
  if (input->replay && (input->replay->is_due &= ok))
    ctx->warning_count = warnings; // the next reading has its own
  return ok && !(input->replay && input->replay->is_due);
}

bool stream_jackknife(Context *ctx, const StreamSummary *summary, const Bins *bins, double tau,
                      Jackknife *out) {
  if (!bins_jackknife(ctx, bins, summary->blocks, out))
    return false;
  const double own = blocks_widening(bins, out->blocks, tau), factor = own * summary->widening;
  if (isinf(own))
    blocks_warn_too_short(ctx, bins, "any value");
  for (size_t k = out->width; factor > 1 && k < (out->blocks + 1) * out->width; k++) {
    const double mean = out->means[k % out->width];
    out->means[k] = isinf(factor) ? NAN : mean + factor * (out->means[k] - mean);
  }
  return true;
}
