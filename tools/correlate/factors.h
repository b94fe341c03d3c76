// The structure factors at some wave vectors, straight from each snapshot. pairs.h has their
// estimators.
#ifndef XY_FACTORS_H
#define XY_FACTORS_H

#include "lattice/wave_vectors.h"
#include "stream/sweep.h"

#include <complex.h>

typedef struct {
  size_t count;               // of the wave vectors
  double complex *phases;     // [wave][site]
  const int8_t *signs;        // by site: of S^1 in the user's frame
  uint32_t *site_of;          // by line
  double complex (*loops)[2]; // by label: its sums for S^1 and S^3
  Run run;
  const Lattice *lattice;
} Factors;

// The lattice must be clean. Fails if there are too many wave vectors.
bool factors_new(Context *ctx, const Lattice *lattice, WaveVectors waves, Factors *out);
// The lattice is the chain's own sample.
void factors_begin_chain(Factors *factors, const Run *run, const Lattice *lattice);
// `sums` is [wave][S^1, S^3].
void factors_add(const Factors *factors, const Sweep *sweep, double *sums);

#endif
