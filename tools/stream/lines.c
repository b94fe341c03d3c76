#include "stream/lines.h"

#include "base/digits.h"
#include "stream/run.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <zstd.h>

enum { READ_SIZE = 1 << 16 };

struct Lines {
  Context *ctx;
  FILE *file;
  ZSTD_DCtx *zstd; // NULL for plain text
  ZSTD_inBuffer input;
  uint64_t offset; // of `input` in the file
  bool in_frame, output_pending, started;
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

void lines_close(Lines *lines) {
  ZSTD_freeDCtx(lines->zstd);
  context_free(lines->ctx, lines->text.data);
  context_free(lines->ctx, lines);
}

static bool is_compressed(const uint8_t *bytes, size_t size) {
  uint32_t magic = 0;
  memcpy(&magic, bytes, size_min(size, sizeof magic));
  return magic == ZSTD_MAGICNUMBER ||
         (magic & ZSTD_MAGIC_SKIPPABLE_MASK) == ZSTD_MAGIC_SKIPPABLE_START;
}

static LineStatus read_raw(Lines *lines) {
  lines->offset += lines->input.size;
  lines->input = (ZSTD_inBuffer){lines->raw, fread(lines->raw, 1, READ_SIZE, lines->file), 0};
  if (ferror(lines->file)) {
    context_error(lines->ctx, "cannot read: %s", strerror(errno));
    return LINE_ERROR;
  }
  if (!lines->started && is_compressed(lines->raw, lines->input.size))
    lines->zstd = context_require(lines->ctx, ZSTD_createDCtx());
  lines->started = true;
  if (lines->input.size)
    return LINE_READ;
  return lines->in_frame || lines->text.size ? LINE_TORN : LINE_END;
}

static LineStatus decompress(Lines *lines) {
  ZSTD_outBuffer output = {text_reserve(&lines->text, READ_SIZE), READ_SIZE, 0};
  const size_t hint = ZSTD_decompressStream(lines->zstd, &output, &lines->input);
  if (ZSTD_isError(hint)) {
    context_error(lines->ctx, "damaged compressed data after byte %" PRIu64 ": %s",
                  lines->offset + lines->input.pos, ZSTD_getErrorName(hint));
    return LINE_ERROR;
  }
  lines->text.size += output.pos;
  lines->in_frame = hint != 0;
  lines->output_pending = hint != 0 && output.pos == output.size;
  return LINE_READ;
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
  if (lines->input.pos == lines->input.size && !lines->output_pending) {
    const LineStatus status = read_raw(lines);
    if (status != LINE_READ)
      return status;
  }
  if (lines->zstd)
    return decompress(lines);
  text_append(text, lines->raw, lines->input.size);
  lines->input.pos = lines->input.size;
  return LINE_READ;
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
      return LINE_READ;
    }
    const LineStatus status = refill(lines);
    if (status != LINE_READ)
      return status;
    memset(text_reserve(&lines->text, DIGITS_PADDING), 0, DIGITS_PADDING);
  }
}
