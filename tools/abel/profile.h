// An even function sampled on x >= 0, with its errors: what the Abel transforms act on.
#ifndef XY_PROFILE_H
#define XY_PROFILE_H

#include "stats/estimate.h"
#include "table/table.h"

typedef struct {
  Context *ctx;
  size_t count;
  double *x, *y;    // x rises
  double *error;    // all 0 if the table has none
  size_t blocks;    // if 0, the rows' errors are independent
  double *parts;    // [count][blocks]: each block's part of each error
  double source;    // the h that was divided out
  size_t crest;     // the row where the table itself is largest
  bool from_origin; // the rows reach down to x = 0
} Profile;

// The names that the columns may have, separated by spaces.
typedef struct {
  const char *x, *y, *error;
} ProfileColumns;

// Folds negative x onto positive x and divides by cosh(source x), up to a constant. In a field it
// keeps only the rows that the run has sampled well.
bool profile_from_table(Context *ctx, const Table *table, ProfileColumns names, double source,
                        Profile *out);

// Every result is, to first order in the errors, a weighted sum of the rows.
double profile_sum(const Profile *profile, const double *weights);
Estimate profile_estimate(const Profile *profile, double value, const double *gradient);
// The quotient of two weighted sums. Turns `top` into the quotient's gradient.
Estimate profile_ratio(const Profile *profile, double *top, const double *bottom);

#endif
