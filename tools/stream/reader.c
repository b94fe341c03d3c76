#include "stream/reader.h"

#include "base/checksum.h"
#include "base/file.h"
#include "base/number.h"
#include "stream/lines.h"

#include <inttypes.h>
#include <string.h>

typedef enum { BETWEEN_CHAINS, IN_HEADER, IN_BODY } Place;

typedef struct {
  Context *ctx;
  const StreamInput *input;
  Visitor visitor;
  StreamSummary *summary;
  Place place;
  uint64_t line_number;
  RunParser header;
  Checksum text;
  Configuration configuration;
} Reader;

static const char *after(const char *line, const char *prefix) {
  return strncmp(line, prefix, strlen(prefix)) ? NULL : line + strlen(prefix);
}

static Chain *current(const Reader *r) {
  return &r->summary->chains[r->summary->chain_count - 1];
}

static bool read_mark(Reader *r, const char *line) {
  const char *text = after(line, STREAM_MARK);
  uint64_t version = 0;
  if (after(line, "# xy-table") || (!text && r->line_number == 1 && strchr(line, '\t')))
    return FAIL(r->ctx, "this is a table, not a cluster stream from xy-sim");
  if (!text || !number_parse_count(text, &version) || !version)
    return FAIL(r->ctx, r->line_number == 1 ? "not a cluster stream from xy-sim, or a damaged one"
                                            : "unexpected text after the end line");
  if (version > STREAM_VERSION)
    return FAIL(r->ctx, "stream format version %" PRIu64 " is newer than this tool's %d; upgrade",
                version, STREAM_VERSION);
  r->header = (RunParser){0};
  r->place = IN_HEADER;
  return true;
}

static bool begin_chain(Reader *r) {
  StreamSummary *summary = r->summary;
  const Run *run = &r->header.run;
  if (!run_parse_finish(r->ctx, &r->header) ||
      (summary->chain_count && !run_check_same_system(r->ctx, &summary->chains[0].run, run)))
    return false;
  for (size_t k = 0; k < summary->chain_count; k++)
    if (summary->chains[k].run.seed == run->seed && summary->chains[k].run.chain == run->chain)
      return FAIL(r->ctx, "the same chain is given twice (seed %" PRIu64 ", chain %" PRIu64 ")",
                  run->seed, run->chain);
  RESIZE(r->ctx, summary->chains, ++summary->chain_count);
  *current(r) = (Chain){.run = *run};
  r->place = IN_BODY;
  return r->visitor.begin_chain(r->visitor.self, run);
}

static bool end_chain(Reader *r, const char *text) {
  Chain *chain = current(r);
  chain->checksum = checksum_value(r->text);
  char expected[48];
  snprintf(expected, sizeof expected, "%" PRIu64 " %" PRIu32, chain->configurations,
           chain->checksum);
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
  if (r->place == IN_BODY)
    current(r)->checksum = checksum_value(r->text);
  context_warn(r->ctx, "partial: a chain is unfinished; its whole configurations are used");
  r->place = BETWEEN_CHAINS;
  return true;
}

static bool read_configuration(Reader *r, const char *line) {
  if (!configuration_parse(r->ctx, &r->header.run, line, &r->configuration))
    return false;
  if (current(r)->configurations++ >= r->input->skip) {
    r->visitor.add(r->visitor.self, &r->configuration);
    r->summary->used++;
  }
  return true;
}

static bool read_line(Reader *r, char *line, size_t length) {
  if (r->place == IN_BODY && *line == '#') {
    if (after(line, STREAM_END) && strlen(line) == length)
      return end_chain(r, after(line, STREAM_END));
    if (after(line, STREAM_MARK) && !end_unfinished(r))
      return false;
  }
  if (r->place == BETWEEN_CHAINS)
    r->text = (Checksum){0};
  line[length] = '\n';
  checksum_add(&r->text, line, length + 1);
  line[length] = '\0';
  if (r->place == BETWEEN_CHAINS)
    return read_mark(r, line);
  if (strlen(line) != length)
    return FAIL(r->ctx, "damaged: a zero byte in the text");
  if (r->place == IN_BODY)
    return read_configuration(r, line);
  return after(line, STREAM_COLUMNS) ? begin_chain(r) : run_parse_line(r->ctx, &r->header, line);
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
    return FAIL(r->ctx, "empty input; expected a cluster stream from xy-sim");
  return (status == LINE_END && r->place == BETWEEN_CHAINS) || end_unfinished(r);
}

bool stream_read_file(Context *ctx, FILE *file, const StreamInput *input, Visitor visitor,
                      StreamSummary *summary) {
  Reader reader = {.ctx = ctx, .input = input, .visitor = visitor, .summary = summary};
  Lines *lines = lines_open(ctx, file);
  const bool ok = read_lines(&reader, lines);
  lines_close(lines);
  context_free(ctx, reader.configuration.clusters);
  return ok || FAIL(ctx, "line %" PRIu64 ": %s", reader.line_number, ctx->error);
}

bool stream_read(Context *ctx, const StreamInput *input, Visitor visitor, StreamSummary *summary) {
  *summary = (StreamSummary){0};
  for (size_t k = 0; k < input->path_count; k++) {
    FILE *file = NULL;
    if (!file_open(ctx, input->paths[k], &file))
      return false;
    const bool ok = stream_read_file(ctx, file, input, visitor, summary);
    file_close(file);
    if (!ok)
      return FAIL(ctx, "%s: %s", file_display_name(input->paths[k]), ctx->error);
  }
  return summary->used ||
         FAIL(ctx, "the input has no configurations%s", input->skip ? " left after --skip" : "");
}
