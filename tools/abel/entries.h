// A table's rows as points of a curve, on both sides of the axis.
#ifndef XY_ENTRIES_H
#define XY_ENTRIES_H

#include "abel/columns.h"

typedef struct {
  double x, y, error;
  double *parts; // each jackknife block's part of the error
  size_t line;
} Entry;

typedef struct {
  Entry *items; // x rises
  size_t count, blocks;
  bool has_errors;    // or else they are all 0
  bool lacks_samples; // the rows are of one run, and so correlated in an unknown way
} Entries;

bool entries_read(Context *ctx, const Table *table, RoleNames names, Entries *out);

// The curve at an x within its range: a row itself if one is there, and else interpolated. The
// caller provides `out->parts`.
void entries_at(const Entries *entries, double x, Entry *out);
// The curve's value at an x, without its errors.
double entries_value_at(const Entries *entries, double x);

#endif
