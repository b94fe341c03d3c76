#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

Text text_new(Context *ctx) {
  enum { FIRST_CAPACITY = 256 };
  return (Text){ctx, NEW(ctx, char, FIRST_CAPACITY), 0, FIRST_CAPACITY};
}

char *text_reserve(Text *text, size_t extra) {
  if (text->size + extra >= text->capacity) {
    text->capacity = size_max(2 * text->capacity, text->size + extra + 1);
    RESIZE(text->ctx, text->data, text->capacity);
  }
  return text->data + text->size;
}

void text_append(Text *text, const void *bytes, size_t size) {
  if (size)
    memcpy(text_reserve(text, size), bytes, size);
  text->size += size;
  text->data[text->size] = '\0';
}

void text_printf(Text *text, const char *format, ...) {
  for (size_t room = 64;;) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(text_reserve(text, room), room + 1, format, arguments);
    va_end(arguments);
    if (size <= room) {
      text->size += size;
      return;
    }
    room = size;
  }
}

size_t text_characters(const char *text) {
  size_t count = 0;
  for (; *text; text++)
    count += (*text & 0xc0) != 0x80;
  return count;
}
