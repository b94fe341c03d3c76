// The chain's distribution of x = Phi/sqrt(<Phi^2>), which is sampled from the free boson.
//
// Phi is the length of the mean of :exp(i theta): over the torus. The Gaussian field theta is drawn
// on a grid, and its windings are summed. The modes that the grid lacks add a Gaussian vector to
// that mean, whose variance follows from the exact <Phi^2>. That removes the grid's leading error,
// and makes the density smooth.
#ifndef XY_BOSON_H
#define XY_BOSON_H

#include "eft/luttinger.h"
#include "stats/estimate.h"

enum { BOSON_BLOCKS = 16, BOSON_GRID = 24, BOSON_DRAWS = 1 << 15 };

typedef struct {
  uint64_t draws; // of the field
  size_t grid;    // points along the shorter side
} BosonEffort;

typedef struct {
  Context *ctx;
  double noise; // the standard deviation of each component of that vector
  double step;  // between the bins of the length without it
  double doubt; // the part of the variance of x that the grid may still lack
  size_t bin_count;
  double (*bins)[BOSON_BLOCKS];
} Boson;

// The seed is fixed.
Boson boson_new(Context *ctx, const Luttinger *chain, BosonEffort effort);

// Normalized to 2 pi int x p dx = 1.
Estimate boson_density(const Boson *boson, double x);

typedef struct {
  Estimate mean, variance;    // of x
  Estimate relative_variance; // over the squared mean
  Estimate skewness;
  Estimate binder; // of one component of Phi
} BosonMoments;

// The errors include what is left of the grid's.
BosonMoments boson_moments(const Boson *boson);

#endif
