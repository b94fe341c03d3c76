#include "stream/decimals.h"

#include "base/digits.h"

#include <math.h>

// printf would take a tenth of a small lattice's time.
static char *put_decimal(char *out, double value, double least, size_t most_decimals) {
  size_t decimals = 0;
  double scale = 1;
  for (; value > 0 && value * scale < least && decimals < most_decimals; decimals++)
    scale *= 10;
  char digits[DECIMAL_LENGTH];
  const size_t count = (size_t)(digits_put(digits, (uint64_t)(value * scale + 0.5)) - digits);
  for (size_t place = size_max(count, decimals + 1); place; place--) {
    if (place == decimals)
      *out++ = '.';
    *out++ = (char)(place > count ? '0' : digits[count - place]);
  }
  return out;
}

char *decimal_put(char *out, double value) {
  *out++ = ' ';
  return put_decimal(out, value, 1e7, MAX_DECIMALS);
}

char *decimal_put_signed(char *out, double value, double least) {
  *out++ = ' ';
  *out = '-';
  return put_decimal(out + (value < 0), fabs(value), least, MAX_DECIMALS);
}

char *decimal_put_short(char *out, double value) {
  enum { MOST_DECIMALS = 16 };
  const double size = fmin(fabs(value), 1e18);
  *out = '-';
  out += value <= -0.5e-16; // Anything smaller is written as 0.
  if (size == floor(size) || size >= 1e9)
    return put_decimal(out, size, 0, 0);
  out = put_decimal(out, size, 1e9, MOST_DECIMALS);
  while (out[-1] == '0')
    out--;
  return out - (out[-1] == '.');
}

static bool take_decimal(const char **cursor, double *value) {
  uint64_t whole = 0;
  if (!digits_take(cursor, &whole))
    return false;
  double digits = (double)whole, scale = 1;
  if (**cursor == '.') {
    const char *const point = *cursor, *at = point + 1;
    for (; *at >= '0' && *at <= '9' && at - point <= MAX_DECIMALS; at++, scale *= 10)
      digits = 10 * digits + (*at - '0');
    *cursor = at;
  }
  *value = digits / scale;
  return true;
}

bool decimal_take(const char **cursor, double *value) {
  if (**cursor != ' ')
    return false;
  ++*cursor;
  return take_decimal(cursor, value);
}

bool decimal_take_short(const char **cursor, double *value) {
  const bool is_negative = **cursor == '-';
  *cursor += is_negative;
  if (!take_decimal(cursor, value))
    return false;
  *value = is_negative ? -*value : *value;
  return true;
}

bool decimal_take_signed(const char **cursor, double *value) {
  if (**cursor != ' ')
    return false;
  ++*cursor;
  return decimal_take_short(cursor, value);
}
