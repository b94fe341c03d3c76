// Ranges of numbers, as options and run lists write them.
#ifndef XY_RANGE_H
#define XY_RANGE_H

#include "base/context.h"

typedef bool NumberParser(const char *text, double *value);

typedef struct {
  double first, last, step;
  bool is_geometric; // The step is a factor.
} Range;

// Reads FIRST:LAST:STEP or FIRST:LAST:*FACTOR, which must rise.
bool range_parse(Context *ctx, const char *text, NumberParser *parse, Range *out);
// The number of its values. It is a double, since a user can ask for any number.
double range_count(Range range);
// Its value number k, rounded so that 0.1 + 0.2 is 0.3 and -0.3 + 3 * 0.1 is 0.
double range_value(Range range, size_t k);

// Reads A:B with A < B. An end that is left out keeps its value.
bool interval_parse(Context *ctx, const char *text, double *low, double *high);

#endif
