// One axis of a chart: what it can show, its range, and numbers along it.
#ifndef XY_AXIS_H
#define XY_AXIS_H

#include "base/text.h"

typedef struct {
  double low, high; // NaN for an end that follows the data
  bool is_log;
} AxisRequest;

typedef struct {
  char name; // x or y
  AxisRequest request;
  double least, most; // of what it was asked to hold
} ChartAxis;

typedef enum { NO_OBJECTION, IS_MISSING, IS_HUGE, IS_NOT_POSITIVE, OBJECTIONS } Objection;

// A:B, where either may be left out.
bool axis_parse_range(Context *ctx, const char *text, AxisRequest *request);

ChartAxis axis_new(char name, AxisRequest request);
// Why it has no place for this number.
Objection axis_objection(const ChartAxis *axis, double value);
// Whether the requested range has it.
bool axis_covers(const ChartAxis *axis, double value);
void axis_hold(ChartAxis *axis, double value);
// The range has a margin, which also keeps that of a single value from being empty.
AxisRequest axis_range(const ChartAxis *axis);
// Writes the axis's range and scale, and at least two different numbers unless it `has_words`.
void axis_write(const ChartAxis *axis, bool has_words, Text *script);

#endif
