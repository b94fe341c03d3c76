// The text of a sweep's mean: a blank and eight digits, with a point and no exponent.
#ifndef XY_DECIMALS_H
#define XY_DECIMALS_H

#include "base/context.h"

enum { MAX_DECIMALS = 22, DECIMAL_LENGTH = 2 * MAX_DECIMALS };

// Returns the place after it.
char *decimal_put(char *out, double value);
bool decimal_take(const char **cursor, double *value);

// Writes a mean with a sign. Without the point its digits make a number of at least `least`.
char *decimal_put_signed(char *out, double value, double least);
bool decimal_take_signed(const char **cursor, double *value);

#endif
