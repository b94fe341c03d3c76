// The text of a stream's real numbers: digits with a point, and no exponent. Each function that
// writes one returns the place after it.
#ifndef XY_DECIMALS_H
#define XY_DECIMALS_H

#include "base/context.h"

enum { MAX_DECIMALS = 22, DECIMAL_LENGTH = 2 * MAX_DECIMALS };

// A number that is not negative has a blank before it, and eight digits.
char *decimal_put(char *out, double value);
bool decimal_take(const char **cursor, double *value);

// A number with a sign has a blank before it too. Without the point its digits make a number of at
// least `least`.
char *decimal_put_signed(char *out, double value, double least);
bool decimal_take_signed(const char **cursor, double *value);

// A short number has a sign, at most ten digits, no zeros at the end, and no blank before it.
char *decimal_put_short(char *out, double value);
bool decimal_take_short(const char **cursor, double *value);

#endif
