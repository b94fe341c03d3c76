#include "plot/axis.h"

#include "base/number.h"
#include "base/range.h"

#include <math.h>
#include <string.h>

static const double LARGEST = 1e300;   // beyond it gnuplot's own sums overflow
static const double NARROWEST = 1e-13; // a range, over its ends
enum { USUAL_DIGITS = 6, ENOUGH_TICS = 3 };

bool axis_parse_range(Context *ctx, const char *text, AxisRequest *request) {
  if (!interval_parse(ctx, text, &request->low, &request->high))
    return false;
  return !request->is_log || !(request->low <= 0 || request->high <= 0) ||
         FAIL(ctx, "the range %s of a logarithmic axis must be positive", text);
}

ChartAxis axis_new(char name, AxisRequest request) {
  return (ChartAxis){name, request, INFINITY, -INFINITY};
}

Objection axis_objection(const ChartAxis *axis, double value) {
  return isnan(value)                                  ? IS_MISSING
         : fabs(value) > LARGEST                       ? IS_HUGE
         : axis->request.is_log && value < 1 / LARGEST ? IS_NOT_POSITIVE
                                                       : NO_OBJECTION;
}

bool axis_covers(const ChartAxis *axis, double value) {
  return !(value < axis->request.low || value > axis->request.high);
}

void axis_hold(ChartAxis *axis, double value) {
  axis->least = fmin(axis->least, fmax(value, -LARGEST));
  axis->most = fmax(axis->most, fmin(value, LARGEST));
}

AxisRequest axis_range(const ChartAxis *axis) {
  const AxisRequest r = axis->request;
  const double low = isnan(r.low) ? axis->least : r.low, high = isnan(r.high) ? axis->most : r.high;
  const double from = r.is_log ? log(low) : low, to = r.is_log ? log(high) : high;
  const double size = r.is_log ? 10 : fmax(fabs(from), fabs(to));
  const double margin = to - from > NARROWEST * size && to - from > 1 / LARGEST ? 0.05 * (to - from)
                        : size > 1 / LARGEST                                    ? 0.05 * size
                                                                                : 0.5;
  const double below = r.is_log ? fmax(exp(from - margin), 0.1 / LARGEST) : from - margin;
  const double above = r.is_log ? fmin(exp(to + margin), 10 * LARGEST) : to + margin;
  return (AxisRequest){isnan(r.low) ? below : r.low, isnan(r.high) ? above : r.high, r.is_log};
}

// 1, 2 and 5 times the powers of ten. Returns their number.
static size_t list_round_tics(AxisRequest range, Text *list) {
  static const double MANTISSAS[] = {1, 2, 5};
  size_t count = 0;
  for (int power = (int)floor(log10(range.low)); power <= log10(range.high); power++)
    for (size_t k = 0; k < COUNT_OF(MANTISSAS); k++) {
      const double tic = MANTISSAS[k] * pow(10, power);
      if (tic >= range.low && tic <= range.high)
        text_printf(list, "%s%g", count++ ? ", " : "", tic);
    }
  return count;
}

// Two to five of them, so that long numbers have room.
static void list_even_tics(AxisRequest range, Text *list) {
  const double most = (range.high - range.low) / 2.2, decade = pow(10, floor(log10(most)));
  const double step = decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
  const double first = ceil(range.low / step);
  for (int k = 0; k < 8 && (first + k) * step <= range.high; k++)
    text_printf(list, "%s%.17g", k ? ", " : "", (first + k) * step);
}

// gnuplot's own ten or so would run into each other.
static bool has_long_numbers(AxisRequest range) {
  const double span = range.high - range.low;
  return span < 0.3 || fmax(fabs(range.low), fabs(range.high)) > 2000;
}

// gnuplot numbers a logarithmic axis only at the powers of ten, and any axis with six digits.
void axis_write(const ChartAxis *axis, bool has_words, Text *script) {
  const AxisRequest range = axis_range(axis);
  const char name = axis->name;
  text_printf(script, "set %crange [%.17g:%.17g]\n", name, range.low, range.high);
  if (range.is_log)
    text_printf(script, "set logscale %c\n", name);
  if (has_words)
    return;
  const double size = fmax(fabs(range.low), fabs(range.high));
  const int digits = (int)fmin(17, ceil(log10(size / (range.high - range.low))) + 2);
  Text list = text_new(script->ctx);
  const bool lacks_powers = range.is_log && range.high < 300 * range.low;
  if (lacks_powers && list_round_tics(range, &list) < ENOUGH_TICS)
    list.size = 0;
  if (!list.size && (lacks_powers || digits > USUAL_DIGITS ||
                     (name == 'x' && !range.is_log && has_long_numbers(range))))
    list_even_tics(range, &list);
  if (list.size)
    text_printf(script, "set format %c '%%.%dg'\nset %ctics (%s)\n", name,
                digits > USUAL_DIGITS ? digits : USUAL_DIGITS, name, list.data);
  else
    text_printf(script, "set format %c\nset %ctics autofreq\n", name, name);
}
