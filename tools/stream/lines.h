// The lines of a file, in which plain text and Zstandard frames may alternate.
#ifndef XY_LINES_H
#define XY_LINES_H

#include "base/text.h"

#include <stdio.h>

typedef enum {
  LINE_READ,
  LINE_END,   // the file ends after a whole line and a whole frame
  LINE_TORN,  // it ends inside a line or a frame
  LINE_ERROR, // the context has the reason
} LineStatus;

typedef struct Lines Lines;

Lines *lines_open(Context *ctx, FILE *file);
// From now on, the bytes that it reads also go to replay_copy with this.
void lines_copy_to(Lines *lines, FILE **copy);
// The line lacks its newline, may be changed, and lasts until the next call. DIGITS_PADDING bytes
// beyond its end may be read.
LineStatus lines_next(Lines *lines, char **line, size_t *length);
void lines_close(Lines *lines);

#endif
