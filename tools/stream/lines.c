#include "stream/lines.h"

#include "base/digits.h"
#include "stream/replay.h"
#include "stream/run.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <zstd.h>
#include <zstd_errors.h>

enum { READ_SIZE = 1 << 16, MAGIC_SIZE = 6 };

struct Lines {
  Context *ctx;
  FILE *file, **copy;
  ZSTD_DCtx *zstd; // NULL until a frame comes
  ZSTD_inBuffer input;
  uint64_t offset; // of `input` in the file
  bool in_frame, output_pending;
  Text text;
  size_t next, searched; // in `text`: the next line, and how far it is known to have no newline
  uint8_t raw[READ_SIZE];
};

Lines *lines_open(Context *ctx, FILE *file) {
  Lines *lines = NEW(ctx, Lines, 1);
  lines->ctx = ctx;
  lines->file = file;
  lines->text = text_new(ctx);
  return lines;
}

void lines_copy_to(Lines *lines, FILE **copy) {
  lines->copy = copy;
}

void lines_close(Lines *lines) {
  ZSTD_freeDCtx(lines->zstd);
  context_free(lines->ctx, lines->text.data);
  context_free(lines->ctx, lines);
}

// Keeps what is left, so that a magic number is never split.
static bool read_raw(Lines *lines) {
  const size_t left = lines->input.size - lines->input.pos;
  memmove(lines->raw, lines->raw + lines->input.pos, left);
  lines->offset += lines->input.pos;
  const size_t got = fread(lines->raw + left, 1, READ_SIZE - left, lines->file);
  if (lines->copy)
    replay_copy(lines->copy, lines->raw + left, got);
  lines->input = (ZSTD_inBuffer){lines->raw, left + got, 0};
  return !ferror(lines->file) || FAIL(lines->ctx, "cannot read: %s", strerror(errno));
}

static bool explain(const Lines *lines, size_t code) {
  switch (ZSTD_getErrorCode(code)) {
  case ZSTD_error_memory_allocation:
    return FAIL(lines->ctx, "out of memory for the window that it was compressed with");
  case ZSTD_error_dictionary_wrong:
    return FAIL(lines->ctx, "it was compressed with a dictionary; pipe it through zstd -dc -D");
  default:
    return FAIL(lines->ctx, "damaged compressed data after byte %" PRIu64 ": %s",
                lines->offset + lines->input.pos, ZSTD_getErrorName(code));
  }
}

static bool decompress(Lines *lines) {
  if (!lines->zstd) { // with the largest window, which `zstd --long=31` uses
    lines->zstd = context_require(lines->ctx, ZSTD_createDCtx());
    ZSTD_DCtx_setParameter(lines->zstd, ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }
  ZSTD_outBuffer output = {text_reserve(&lines->text, READ_SIZE), READ_SIZE, 0};
  const size_t hint = ZSTD_decompressStream(lines->zstd, &output, &lines->input);
  if (ZSTD_isError(hint))
    return explain(lines, hint);
  lines->text.size += output.pos;
  lines->in_frame = hint != 0;
  lines->output_pending = hint != 0 && output.pos == output.size;
  return true;
}

// Between frames, and at the start of every plain line, either form may follow.
static bool take_input(Lines *lines) {
  const uint8_t *next = lines->raw + lines->input.pos;
  const size_t left = lines->input.size - lines->input.pos;
  const char *tool = lines->in_frame ? "zstd" : magic_packer(next, left);
  if (tool)
    return strcmp(tool, "zstd") ? FAIL(lines->ctx, "this is not Zstandard; pipe it through %s %s",
                                       tool, *tool == 'u' ? "-p" : "-dc")
                                : decompress(lines);
  const uint8_t *end = memchr(next, '\n', left);
  const size_t size = end ? (size_t)(end + 1 - next) : left;
  text_append(&lines->text, next, size);
  lines->input.pos += size;
  return true;
}

static LineStatus refill(Lines *lines) {
  Text *text = &lines->text;
  text->size -= lines->next;
  if (lines->next)
    memmove(text->data, text->data + lines->next, text->size);
  lines->next = 0;
  lines->searched = text->size;
  if (text->size > MAX_LINE_LENGTH) {
    context_error(lines->ctx, "a line is longer than the limit of %d MiB", MAX_LINE_LENGTH >> 20);
    return LINE_ERROR;
  }
  if (lines->input.size - lines->input.pos < MAGIC_SIZE && !lines->output_pending) {
    if (!read_raw(lines))
      return LINE_ERROR;
    if (!lines->input.size)
      return lines->in_frame || text->size ? LINE_TORN : LINE_END;
  }
  return take_input(lines) ? LINE_READ : LINE_ERROR;
}

LineStatus lines_next(Lines *lines, char **line, size_t *length) {
  for (;;) {
    char *data = lines->text.data;
    char *end = memchr(data + lines->searched, '\n', lines->text.size - lines->searched);
    if (end) {
      *end = '\0';
      *line = data + lines->next;
      *length = (size_t)(end - *line);
      lines->searched = lines->next += *length + 1;
      if (*length && end[-1] == '\r') // a copy that went through Windows
        (*line)[--*length] = '\0';
      return LINE_READ;
    }
    const LineStatus status = refill(lines);
    if (status != LINE_READ)
      return status;
    memset(text_reserve(&lines->text, DIGITS_PADDING), 0, DIGITS_PADDING);
  }
}
