// Fits of a series in epsilon, whose order and range of sizes no one should pick by eye.
//
// Every order and every smallest size is tried that leaves at least half of the points as degrees
// of freedom. Each fit weighs exp(-AIC/2), where a point left out costs as much as a parameter (Jay
// and Neil, Phys. Rev. D 103 (2021) 114502), and their weighted spread is a systematic error.
#ifndef XY_SERIES_H
#define XY_SERIES_H

#include "fit/least_squares.h"

typedef struct {
  uint64_t terms;  // fit only so many terms; 0 for the average
  double min_size; // leave out smaller lattices
} SeriesOptions;

typedef struct {
  Fit fit;
  double weight;
} Candidate;

typedef struct {
  Measured coefficients[MAX_PARAMETERS]; // those that all candidates have
  Candidate *candidates;
  size_t count;
  const Fit *best;
} Series;

// Tries from `fewest` to formula->count terms. The points are sorted by size.
bool series_fit(const Dataset *data, const Formula *formula, size_t fewest, Points points,
                SeriesOptions options, Series *out);

#endif
