// The one order and equality of cells, for filters, groups, joins, sorts and plots.
#ifndef XY_VALUE_H
#define XY_VALUE_H

#include "base/context.h"

// A cell keeps its text, so that no digit changes on the way.
typedef struct {
  double number;    // NaN for a word and for a missing value
  const char *text; // NULL for a number that was computed
} Value;

// A computed number has 12 digits, and a whole one all of them.
const char *value_text(Context *ctx, Value value);
bool value_is_missing(Value value);
bool value_is_word(Value value);
// A whole number with more digits than `number` holds.
bool value_is_too_long(Value value);

// Numbers come first, then words, and missing values last, which are all equal. Numbers count to 12
// digits, as computed ones are printed, but their whole part to its last digit. Words count
// without the case of A to Z.
int value_compare(Value a, Value b);

static inline bool value_equal(Value a, Value b) {
  return value_compare(a, b) == 0;
}

// Whether a reader would take two equal values for different ones.
bool value_looks_different(Value a, Value b);

#endif
