// An even function sampled on x >= 0, with its errors: what the Abel transforms act on.
#ifndef XY_PROFILE_H
#define XY_PROFILE_H

#include "abel/sharpen.h"
#include "stats/estimate.h"

typedef struct Profile {
  Context *ctx;
  size_t count;
  double *x, *y;               // x rises
  bool has_errors;             // or else every result's error is NaN
  double *error;               // all 0 if the table has none
  size_t blocks;               // if 0, the rows' errors are independent
  double *parts;               // [count][blocks]: each block's part of each error
  double source;               // the h that was divided out
  double smoothing;            // the standard deviation that bins or smoothing have added
  size_t crest;                // the row where the table itself is largest
  bool is_spherical;           // Phi has three components, not two
  bool from_origin;            // the rows reach down to x = 0, or nearly
  double *doubts;              // [count][DOUBTS], which bound the bias of missing modes; or NULL
  const struct Profile *sharp; // the same rows with the smoothing undone; or NULL
  bool lacks_samples; // then the rows' errors may be correlated, and add up without squares
} Profile;

typedef struct {
  RoleNames names;
  Resolution resolution;
  double axis;        // the x that counts as 0
  bool is_radial;     // it is p(Phi), which may well have a hill away from 0
  bool may_be_signed; // then a hill away from 0 is possible too, and only warned of
  bool is_spherical;
  bool must_end; // at 0, as moments need; otherwise a clipped tail or a baseline is only warned of
} ProfileOptions;

// Folds negative x onto positive x and divides by cosh(source x), up to a constant. In a field it
// keeps only the rows that the run has sampled well.
bool profile_from_table(Context *ctx, const Table *table, const ProfileOptions *options,
                        Profile *out);

// Every result is, to first order in the errors, a weighted sum of the rows.
double profile_sum(const Profile *profile, const double *weights);
// The error includes that bias, unless it is negligible.
Estimate profile_estimate(const Profile *profile, double value, const double *gradient);
double profile_doubt(const Profile *profile, const double *gradient);
// The quotient of two weighted sums. Turns `top` into the quotient's gradient.
Estimate profile_ratio(const Profile *profile, double *top, const double *bottom);
// So many errors that noise reaches them as seldom as it does `sigmas` of a Gaussian.
double profile_threshold(const Profile *profile, double sigmas);

#endif
