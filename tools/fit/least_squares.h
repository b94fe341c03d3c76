// Generalized least squares. The errors of M, rho and c enter the covariance, which is the same as
// fitting them with Gaussian priors.
#ifndef XY_LEAST_SQUARES_H
#define XY_LEAST_SQUARES_H

#include "fit/fit.h"

typedef struct {
  const char *name;
  double (*predict)(const Point *point, const double *constants, const double *parameters);
  size_t count;
  const char *names[MAX_PARAMETERS];
  double start[MAX_PARAMETERS]; // parameters beyond `count` stay at their start
  uint32_t held;                // so do those of these bits, and the fit lists only the others
} Formula;

// With no parameter it only compares. Leaves out, with a remark, points that only repeat others.
// The errors, chi2 and p-value allow for the number of blocks.
// Names too few points, a singular covariance or an undetermined parameter.
bool least_squares(const Dataset *data, const Formula *formula, Points points, Fit *out);

#endif
