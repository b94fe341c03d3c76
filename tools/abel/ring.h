// The distribution p(Phi) of the magnetization's length: its peak, its window and its moments.
//
// Below its peak p falls exponentially, while the inversion's noise does not. So norm and moments
// are taken under a window that rises smoothly from 0 to 1 well below the peak.
#ifndef XY_RING_H
#define XY_RING_H

#include "abel/transform.h"

// In standard deviations below the centre, both taken from the peak's half-height points.
typedef struct {
  double start, end; // both 0 for no window
} Ramp;

static const Ramp DEFAULT_RAMP = {7.5, 4};

// Weights of the rows for 2 pi int Phi (Phi - centre)^k p dPhi, k = 0, 1, 2.
typedef struct {
  double *power[3];
} Integrals;

typedef struct {
  Transform transform;
  double centre, width;
  double window_start, window_end; // in Phi; equal if there is no window
  Integrals windowed, whole;       // `whole` covers every row of the profile
  Estimate outside;                // the share of the norm that the window leaves out
} Ring;

typedef struct {
  Estimate mean, variance;
} Moments;

bool ring_new(const Profile *profile, Ramp ramp, Ring *out);
Moments ring_moments(const Ring *ring, const Integrals *integrals);
// With a window that rises from `start` to `end`.
Integrals ring_integrate(const Ring *ring, double start, double end);
// The windowed integrals plus what the window leaves out, if p falls there as exp(slope * Phi).
// The height of that tail comes from the data under the window's ramp.
Integrals ring_add_tail(const Ring *ring, double slope);
// The step between the rows at which a curve is evaluated: 1, unless they are very many.
size_t ring_stride(const Profile *profile);

#endif
