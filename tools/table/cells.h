// From a file's bytes to lines of plain characters, and from a line to its cells.
#ifndef XY_CELLS_H
#define XY_CELLS_H

#include "base/text.h"

// Turns UTF-8, UTF-16, UTF-32 or an 8-bit code page, with any line ends, into UTF-8. A code page is
// taken for Latin-1, which can only misspell names and titles.
bool cells_decode(Context *ctx, const Text *bytes, Text *out);

typedef enum { BY_SPACE = ' ', BY_TAB = '\t', BY_COMMA = ',', BY_SEMICOLON = ';' } Delimiter;

typedef struct {
  char **items;
  size_t count;
} Cells;

Delimiter cells_guess_delimiter(Context *ctx, const char *line);
// Trimmed and unquoted, without empty cells at the end.
Cells cells_split(Context *ctx, const char *line, Delimiter delimiter);

enum { CELL_SIZE = 128 }; // no number is longer

// Also takes decimal commas, Fortran's exponents and an error in brackets. "nan", "inf" and R's
// "NA" count as numbers, and give NaN.
bool cell_number(const char *cell, double *value);
size_t cells_count_numbers(Cells cells);

#endif
