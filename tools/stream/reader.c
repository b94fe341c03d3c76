#include "stream/reader.h"

#include "base/checksum.h"
#include "base/number.h"
#include "stream/lines.h"

#include <inttypes.h>
#include <string.h>

enum { BULK = 2048 };

typedef enum { BETWEEN_CHAINS, IN_HEADER, IN_BODY } Place;

typedef struct {
  Context *ctx;
  const StreamInput *input;
  Visitor visitor;
  StreamSummary *systems, *summary; // all, and that of the present chain
  uint64_t sweeps;                  // of that chain so far
  Place place;
  uint64_t line_number;
  RunParser header;
  Run sample; // the header's run, with its sample
  Checksum text;
  Text unsummed; // lines wait here, since the checksum is faster in bulk
  Text arranged; // a line whose columns were in another order
  Sweep sweep;
  size_t sweep_lines; // of it, read so far
} Reader;

static const char *after(const char *line, const char *prefix) {
  return strncmp(line, prefix, strlen(prefix)) ? NULL : line + strlen(prefix);
}

static Chain *current(const Reader *r) {
  return &r->summary->chains[r->summary->chain_count - 1];
}

static uint32_t sum_text(Reader *r) {
  checksum_add(&r->text, r->unsummed.data, r->unsummed.size);
  r->unsummed.size = 0;
  return checksum_value(r->text);
}

static bool read_mark(Reader *r, const char *line) {
  const char *text = after(line, STREAM_MARK);
  uint64_t version = 0;
  if (after(line, "# xy-table") || (!text && r->line_number == 1 && strchr(line, '\t')))
    return FAIL(r->ctx, "this is a table, not a cluster stream from xy-sim");
  if (after(line, "# xy-checkpoint"))
    return FAIL(r->ctx, "this is a checkpoint; give the stream that its run wrote with -o");
  if (!text || !number_parse_count(text, &version) || !version)
    return FAIL(r->ctx, r->line_number == 1 ? "not a cluster stream from xy-sim, or a damaged one"
                                            : "unexpected text after the end line");
  if (version > STREAM_VERSION)
    return FAIL(r->ctx, "stream format version %" PRIu64 " is newer than this tool's %d; upgrade",
                version, STREAM_VERSION);
  r->header = (RunParser){.version = version};
  r->place = IN_HEADER;
  return true;
}

static bool find_system(Reader *r, const Run *run) {
  size_t number = 0;
  for (r->summary = r->systems; r->summary->chain_count; r->summary = r->summary->next, number++) {
    if (run_check_same_system(r->ctx, &r->summary->chains[0].run, run))
      return true;
    if (!r->input->mixed)
      return false;
    if (!r->summary->next)
      r->summary->next = NEW(r->ctx, StreamSummary, 1);
  }
  r->summary->skip = r->input->skip + replay_drop(r->input->replay, number);
  return true;
}

static bool prepare_sweep(Reader *r, const Run *run) {
  if (run_is_directed(run) && !r->input->any_sampler)
    return FAIL(r->ctx, "this stream is of directed loops, which have no loops of S1 to fold or to "
                        "reweight; xy-obs, xy-corr and xy-hist --of order read it");
  if (r->input->snapshots && !run->snapshots)
    return FAIL(r->ctx, "this stream has no snapshots; simulate with xy-sim --snapshots%s",
                run->times ? ", or read its correlations in time with --time" : "");
  if (r->input->times && !run->times)
    return FAIL(r->ctx, "this stream has no correlations in time; simulate with xy-sim --times N");
  if (!times_check(r->ctx, run))
    return FAIL(r->ctx, "damaged header: %s", r->ctx->error);
  sweep_free(r->ctx, &r->sweep);
  r->sweep = sweep_new(r->ctx, run);
  r->sweep.columns = r->header.columns;
  if (r->input->times)
    r->sweep.times = times_new(r->ctx, run);
  if (r->input->snapshots && run_is_directed(run))
    r->sweep.passages = passages_new(r->ctx, system_sites(&run->system));
  else if (r->input->snapshots)
    r->sweep.snapshot = snapshot_new(r->ctx, run);
  return true;
}

static bool begin_chain(Reader *r, const char *columns) {
  const Run *run = &r->header.run;
  if (!run_parse_finish(r->ctx, &r->header, columns) || !find_system(r, run))
    return false;
  disorder_free_sample(r->ctx, &r->sample.system);
  r->sample = run_with_sample(r->ctx, run);
  if (!prepare_sweep(r, &r->sample))
    return false;
  StreamSummary *summary = r->summary;
  const bool is_beyond_all = summary->chain_count && run->chain > summary->highest_chain;
  summary->highest_chain = size_max(summary->highest_chain, run->chain);
  for (size_t k = 0; !is_beyond_all && k < summary->chain_count; k++)
    if (summary->chains[k].run.seed == run->seed && summary->chains[k].run.chain == run->chain)
      return FAIL(r->ctx, "the same chain is given twice (seed %" PRIu64 ", chain %" PRIu64 ")",
                  run->seed, run->chain);
  if (summary->chain_count &&
      memcmp(&summary->chains[0].run.redraws, &run->redraws, sizeof(Redraws)) != 0)
    context_remark(r->ctx, "the chains differ in their redraws; every sweep counts alike, so the "
                           "errors can be larger than those of the best chains alone");
  r->sweep_lines = r->sweeps = 0;
  if (!(summary->chain_count & (summary->chain_count - 1))) // doubles
    RESIZE(r->ctx, summary->chains, 2 * summary->chain_count + 1);
  summary->chain_count++;
  *current(r) = (Chain){.run = *run};
  r->place = IN_BODY;
  monitor_begin_chain(r->ctx, &summary->monitor, run);
  return r->visitor.begin_chain(r->visitor.self, &r->sample);
}

static bool is_beyond_limit(const Reader *r) {
  return r->input->limit && r->sweeps >= r->input->limit;
}

static bool end_chain(Reader *r, const char *text) {
  Chain *chain = current(r);
  if (r->sweep_lines || r->sweep.has_clusters)
    return FAIL(r->ctx, "damaged: the chain ends inside a sweep");
  const uint32_t checksum = sum_text(r);
  if (!is_beyond_limit(r))
    chain->checksum = checksum;
  char expected[48];
  snprintf(expected, sizeof expected, "%" PRIu64 " %" PRIu32, r->sweeps, checksum);
  if (strcmp(text, expected) != 0)
    return FAIL(r->ctx, "damaged: the end line has count and checksum '%.40s', the chain '%s'",
                text, expected);
  chain->finished = true;
  r->place = BETWEEN_CHAINS;
  return true;
}

static bool end_unfinished(Reader *r) {
  if (!r->input->partial)
    return FAIL(r->ctx, "the stream is cut off; if its run is still under way, use --partial");
  if (r->place == IN_BODY && !is_beyond_limit(r))
    current(r)->checksum = sum_text(r);
  context_warn(r->ctx, "partial: a chain is unfinished; its whole configurations are used");
  r->place = BETWEEN_CHAINS;
  return true;
}

static void use_sweep(Reader *r) {
  const Run *run = &r->sample;
  if (++r->sweeps > r->input->limit && r->input->limit)
    return;
  if (r->sweeps == r->input->limit)
    current(r)->checksum = sum_text(r);
  if (current(r)->sweeps++ < r->summary->skip)
    return;
  r->visitor.add(r->visitor.self, &r->sweep);
  r->summary->used++;
  if (r->sweep.columns.count)
    copies_add(r->ctx, &r->summary->copies, &run->system, &r->sweep);
  monitor_add(&r->summary->monitor, run, &r->sweep, current(r)->sweeps - 1 - r->summary->skip);
}

static bool read_sweep_line(Reader *r, const char *line) {
  const Run *run = &r->sample;
  if (*line == CLUSTER_MARK && r->sweep.columns.count && !r->sweep_lines && !r->sweep.has_clusters)
    return r->sweep.has_clusters =
               cluster_line_parse(r->ctx, &run->system, line, r->sweep.clusters);
  if (r->header.loop_columns.count && !r->sweep_lines) {
    loop_columns_arrange(&r->header.loop_columns, line, &r->arranged);
    line = r->arranged.data;
  }
  if (!sweep_parse_line(r->ctx, run, line, r->sweep_lines, &r->sweep))
    return false;
  if (++r->sweep_lines == run_lines_of_a_sweep(run)) {
    use_sweep(r);
    r->sweep_lines = 0;
    r->sweep.has_clusters = false;
  }
  return true;
}

static bool take_line(Reader *r, char *line, size_t length) {
  const bool has_zero = strlen(line) != length;
  if (r->place == BETWEEN_CHAINS || r->unsummed.size > BULK)
    sum_text(r);
  if (r->place == BETWEEN_CHAINS)
    r->text = (Checksum){0};
  text_append(&r->unsummed, line, length + 1);
  r->unsummed.data[r->unsummed.size - 1] = '\n';
  if (r->place == BETWEEN_CHAINS)
    return read_mark(r, line);
  if (has_zero)
    return FAIL(r->ctx, "damaged: a zero byte in the text");
  if (r->place == IN_BODY)
    return read_sweep_line(r, line);
  const char *columns = after(line, STREAM_COLUMNS);
  return columns ? begin_chain(r, columns) : run_parse_line(r->ctx, &r->header, line);
}

static bool read_line(Reader *r, char *line, size_t length) {
  if (r->place == BETWEEN_CHAINS && !length && r->line_number > 1) // joined with an empty line
    return true;
  if (r->place == IN_BODY && *line == '#' && after(line, STREAM_END) && strlen(line) == length)
    return end_chain(r, after(line, STREAM_END));
  // A chain that was stopped, perhaps in the middle of a line, may have another joined to it.
  char *mark = r->place == BETWEEN_CHAINS ? NULL : memchr(line, '#', length);
  if (mark && after(mark, STREAM_MARK))
    return end_unfinished(r) && take_line(r, mark, length - (size_t)(mark - line));
  return take_line(r, line, length);
}

static bool read_lines(Reader *r, Lines *lines) {
  char *line = NULL;
  size_t length = 0;
  LineStatus status = LINE_READ;
  while (r->line_number++, (status = lines_next(lines, &line, &length)) == LINE_READ)
    if (!read_line(r, line, length))
      return false;
  if (status == LINE_ERROR)
    return false;
  if (status == LINE_END && r->line_number == 1)
    return FAIL_AS(r->ctx, FAILURE_EMPTY_INPUT,
                   "empty input; expected a cluster stream from xy-sim");
  return (status == LINE_END && r->place == BETWEEN_CHAINS) || end_unfinished(r);
}

bool stream_read_file(Context *ctx, StreamFile source, const StreamInput *input, Visitor visitor,
                      StreamSummary *summary) {
  Reader reader = {.ctx = ctx,
                   .input = input,
                   .visitor = visitor,
                   .systems = summary,
                   .unsummed = text_new(ctx),
                   .arranged = text_new(ctx)};
  Lines *lines = lines_open(ctx, source.file);
  lines_copy_to(lines, source.copy);
  const bool ok = read_lines(&reader, lines);
  lines_close(lines);
  context_free(ctx, reader.unsummed.data);
  sweep_free(ctx, &reader.sweep);
  return ok || FAIL(ctx, "line %" PRIu64 ": %s", reader.line_number, ctx->error);
}

const char *chain_describe(Context *ctx, const Chain *c) {
  return context_format(ctx,
                        "seed %" PRIu64 " chain %" PRIu64 " warmup %" PRIu64 " sweeps %" PRIu64
                        " cksum %" PRIu32 "%s",
                        c->run.seed, c->run.chain, c->run.warmup, c->sweeps, c->checksum,
                        c->finished ? "" : " unfinished");
}

const char *stream_run_id(Context *ctx, const StreamSummary *summary) {
  Text all = text_new(ctx);
  for (size_t k = 0; k < summary->chain_count; k++)
    text_printf(&all, "%s", chain_describe(ctx, &summary->chains[k]));
  text_printf(&all, "%" PRIu64, summary->used);
  return context_format(ctx, "%" PRIu32, checksum_of(all.data, all.size));
}
