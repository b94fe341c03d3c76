#include "base/range.h"

#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double ROUNDING = 1e-9; // in steps

bool range_parse(Context *ctx, const char *text, NumberParser *parse, Range *out) {
  double *const parts[] = {&out->first, &out->last, &out->step};
  char *rest = context_format(ctx, "%s", text);
  bool ok = true;
  for (size_t k = 0; ok && k < COUNT_OF(parts); k++) {
    out->is_geometric = rest && parts[k] == &out->step && *rest == '*';
    ok = rest && parse(strsep(&rest, ":") + out->is_geometric, parts[k]);
  }
  return (ok && !rest && out->last >= out->first &&
          (out->is_geometric ? out->step > 1 && out->first > 0 : out->step > 0)) ||
         FAIL(ctx,
              "a range is FIRST:LAST:STEP, rising, or FIRST:LAST:*FACTOR above 0, and not '%.40s'",
              text);
}

double range_count(Range range) {
  if (range.is_geometric)
    return floor(log(range.last / range.first) / log(range.step) + ROUNDING) + 1;
  return floor((range.last - range.first) / range.step + ROUNDING) + 1;
}

double range_value(Range range, size_t k) {
  const double offset = range.is_geometric ? 0 : (double)k * range.step,
               value = range.is_geometric ? range.first * pow(range.step, (double)k)
                                          : range.first + offset;
  if (!k)
    return value;
  if (!range.is_geometric && fabs(value) < ROUNDING * range.step)
    return 0;
  // The sum is only as sharp as its larger term.
  const int lost = (int)fmax(0, log10(fmax(fabs(range.first), offset) / fabs(value)) + 0.5);
  char text[32];
  snprintf(text, sizeof text, "%.*g", range.is_geometric ? 12 : 15 - lost, value);
  return strtod(text, NULL);
}

bool interval_parse(Context *ctx, const char *text, double *low, double *high) {
  char *second = context_format(ctx, "%s", text);
  const char *first = strsep(&second, ":");
  return (second && (!*first || number_parse_real(first, low)) &&
          (!*second || number_parse_real(second, high)) && !(*low >= *high)) ||
         FAIL(ctx, "a range is A:B with A < B, and not '%.40s'", text);
}
