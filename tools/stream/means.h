// The text of a sweep's mean: a blank and eight digits, with a point and no exponent.
#ifndef XY_MEANS_H
#define XY_MEANS_H

#include "base/context.h"

enum { MAX_DECIMALS = 22, MEAN_LENGTH = 2 * MAX_DECIMALS };

// Returns the place after it.
char *mean_put(char *out, double value);
bool mean_take(const char **cursor, double *value);

// Writes a mean with a sign. Without the point its digits make a number of at least `least`.
char *mean_put_signed(char *out, double value, double least);
bool mean_take_signed(const char **cursor, double *value);

#endif
