#include "import/decode.h"

#include <iconv.h>
#include <string.h>

// The name by which iconv knows the encoding that the text's byte-order mark declares, or NULL. The
// mark of UTF-32 starts as that of UTF-16 does, and so comes first.
static const char *declared_encoding(const Text *bytes) {
  static const struct {
    const char *mark, *name;
    size_t size;
  } MARKS[] = {{"\xff\xfe\0\0", "UTF-32", 4},
               {"\0\0\xfe\xff", "UTF-32", 4},
               {"\xff\xfe", "UTF-16", 2},
               {"\xfe\xff", "UTF-16", 2}};
  for (size_t k = 0; k < COUNT_OF(MARKS); k++)
    if (bytes->size >= MARKS[k].size && !memcmp(bytes->data, MARKS[k].mark, MARKS[k].size))
      return MARKS[k].name;
  return NULL;
}

static bool convert(Context *ctx, const char *encoding, const Text *bytes, Text *out) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return FAIL(ctx, "this C library cannot read %s", encoding);
  size_t unread = bytes->size, room = 2 * unread;
  char *from = bytes->data, *to = text_reserve(out, room);
  const bool ok = iconv(converter, &from, &unread, &to, &room) != (size_t)-1;
  iconv_close(converter);
  out->size = (size_t)(to - out->data);
  *to = '\0';
  return ok || FAIL(ctx, "byte %zu: cut off inside a character, or not the %s that it claims to be",
                    bytes->size - unread + 1, encoding);
}

// The length of what a reader does not see: a byte-order mark, a zero-width space, DOS's end of
// file, or the carriage return before a line feed.
static size_t unseen_length(const char *text) {
  if (!strncmp(text, "\xef\xbb\xbf", 3) || !strncmp(text, "\xe2\x80\x8b", 3))
    return 3;
  return *text == '\x1a' || (text[0] == '\r' && text[1] == '\n');
}

static bool tidy(Context *ctx, Text *text) {
  char *out = text->data;
  size_t line = 1;
  for (const char *at = text->data; at < text->data + text->size;) {
    if (!*at)
      return FAIL(ctx, "line %zu: binary data, not a table; UTF-16 needs its byte-order mark",
                  line);
    const size_t unseen = *at >= ' ' && *at <= '~' ? 0 : unseen_length(at);
    if (!unseen) {
      *out = (char)(*at == '\r' ? '\n' : *at);
      line += *out++ == '\n';
    }
    at += size_max(1, unseen);
  }
  *out = '\0';
  text->size = (size_t)(out - text->data);
  return true;
}

bool decode_text(Context *ctx, const Text *bytes, Text *out) {
  const char *encoding = declared_encoding(bytes);
  *out = text_new(ctx);
  if (!encoding)
    text_append(out, bytes->data, bytes->size);
  return (!encoding || convert(ctx, encoding, bytes, out)) && tidy(ctx, out);
}
