// Strict conversions between numbers and text. No tool calls setlocale, so the C locale holds.
#ifndef XY_NUMBER_H
#define XY_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

// The whole text as a finite decimal number.
bool number_parse_real(const char *text, double *value);
// The whole text as a count: a whole number up to 2^64 - 1, in digits or in a form like 2.5e6.
bool number_parse_count(const char *text, uint64_t *value);

typedef struct {
  char text[32];
} NumberText;

// The fewest digits that read back as the same double.
NumberText number_exact(double value);

#endif
