// Decimal digits eight at a time. A stream's numbers vary in length, and a loop over their digits
// would spend its time on mispredicted branches.
#ifndef XY_DIGITS_H
#define XY_DIGITS_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

// Text is read and written up to DIGITS_PADDING bytes beyond a number.
enum { DIGITS_PADDING = 8, MAX_DIGITS = 18 };

static const uint64_t EIGHT_ZEROS = 0x3030303030303030, EIGHT_DIGITS = 100000000;

// A digit a byte, the leading one lowest, for a value below 10^8.
static inline uint64_t digits_spread(uint64_t value) {
  const uint64_t fours = value / 10000 | value % 10000 << 32;
  const uint64_t hundreds = fours * 10486 >> 20 & 0x7f0000007f;
  const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
  const uint64_t tens = twos * 103 >> 10 & 0xf000f000f000f;
  return tens | (twos - 10 * tens) << 8;
}

static inline char *digits_put_eight(char *out, uint64_t value) {
  const uint64_t text = digits_spread(value) | EIGHT_ZEROS;
  memcpy(out, &text, sizeof text);
  return out + sizeof text;
}

static inline char *digits_put_leading(char *out, uint64_t value) {
  const uint64_t digits = digits_spread(value);
  const int zeros = __builtin_ctzll(digits | UINT64_C(1) << 56) / 8;
  const uint64_t text = (digits | EIGHT_ZEROS) >> 8 * zeros;
  memcpy(out, &text, sizeof text);
  return out + 8 - zeros;
}

// Returns the place after the number.
static inline char *digits_put(char *out, uint64_t value) {
  if (value < EIGHT_DIGITS)
    return digits_put_leading(out, value);
  const uint64_t high = value / EIGHT_DIGITS;
  out = high < EIGHT_DIGITS
            ? digits_put_leading(out, high)
            : digits_put_eight(digits_put_leading(out, high / EIGHT_DIGITS), high % EIGHT_DIGITS);
  return digits_put_eight(out, value % EIGHT_DIGITS);
}

// Reads 1 to MAX_DIGITS digits, and moves the cursor past them.
static inline bool digits_take(const char **cursor, uint64_t *value) {
  const char *const start = *cursor;
  uint64_t word = 0;
  memcpy(&word, start, sizeof word);
  word ^= EIGHT_ZEROS;
  const uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
  const int count = others ? __builtin_ctzll(others) / 8 : 8;
  word <<= (64 - 8 * count) & 63;
  word = (word * (1 + (10 << 8)) >> 8) & 0xff00ff00ff00ff;
  word = (word * (1 + (100 << 16)) >> 16) & 0xffff0000ffff;
  word = word * (1 + (UINT64_C(10000) << 32)) >> 32;
  const char *at = start + count;
  for (; *at >= '0' && *at <= '9'; at++)
    word = 10 * word + (uint64_t)(*at - '0');
  *value = word;
  *cursor = at;
  return count && at - start <= MAX_DIGITS;
}

// Reads a separator and then a number.
static inline bool digits_take_after(const char **cursor, char before, uint64_t *value) {
  if (**cursor != before)
    return false;
  ++*cursor;
  return digits_take(cursor, value);
}

#endif
