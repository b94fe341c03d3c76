// Fits of a series in epsilon, whose order and range of sizes no one should pick by eye. Every
// order and every smallest size is tried that leaves at least half of the sizes as degrees of
// freedom. Terms beyond the fitted ones may be given a natural size: they count as 0 with that
// error, which makes the systematic error.
#ifndef XY_SERIES_H
#define XY_SERIES_H

#include "fit/least_squares.h"

enum { MAX_TERMS = 4, MAX_NEXT_TERMS = 3 }; // a formula takes as many as both together

typedef enum {
  // Each fit weighs exp(-AIC/2), where a point left out costs as much as a parameter, and their
  // weighted spread is the systematic error.
  AVERAGE_FITS,
  FIRST_FIT // that of all sizes with the fewest terms stands, and the others are only shown
} Combination;

typedef struct {
  size_t fewest_terms; // the most are the formula's
  Combination combination;
} Family;

typedef struct {
  uint64_t terms;                    // fit only so many terms; 0 for the whole family
  double min_size;                   // leave out smaller lattices
  double next_terms[MAX_NEXT_TERMS]; // the natural sizes of those after the fewest
  double nu;                         // a crossing's exponent, if it is held; or 0
} SeriesOptions;

typedef struct {
  Fit fit;
  double weight;
} Candidate;

typedef struct {
  Uncertain coefficients[MAX_TERMS]; // those that all candidates have
  Uncertain shared[MAX_TERMS];       // the same, with the omitted terms common to other series
  Candidate *candidates;
  size_t count;
  const Fit *best;
} Series;

// The sum of coefficient[k] x^k, over all that a formula takes.
double series_sum(const double *coefficients, double x);

// A formula: that sum in the point's epsilon.
double series_in_epsilon(const Point *point, const double *constants, const double *coefficients);

// The points are sorted by size.
bool series_fit(const Dataset *data, const Formula *formula, Family family, Points points,
                SeriesOptions options, Series *out);

#endif
