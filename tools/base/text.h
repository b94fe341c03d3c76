// A growing buffer of bytes, always followed by a NUL.
#ifndef XY_TEXT_H
#define XY_TEXT_H

#include "base/context.h"

typedef struct {
  Context *ctx;
  char *data;
  size_t size, capacity;
} Text;

Text text_new(Context *ctx);
// Makes room for `extra` more bytes and returns where they go.
char *text_reserve(Text *text, size_t extra);
void text_append(Text *text, const void *bytes, size_t size);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2);

// Counts the characters of a string in UTF-8.
size_t text_characters(const char *text);

#endif
