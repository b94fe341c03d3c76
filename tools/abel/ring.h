// Integrals of p(Phi), the distribution of the magnetization's length, and its moments.
//
// Below its peak p falls exponentially, while the inversion's noise does not. So norm and moments
// may be taken under a window that rises smoothly from 0 to 1 well below the peak; window.h
// chooses.
#ifndef XY_RING_H
#define XY_RING_H

#include "abel/transform.h"

typedef struct {
  Transform transform;
  // From the peak's half-height points, as those of a Gaussian. Without a peak they are only a
  // scale for the quadrature.
  bool has_peak;
  double centre, width;
} Ring;

// Finds the peak if there is one, and warns if the grid is too coarse for it.
Ring ring_new(const Profile *profile);

// Makes a ring whose smoothing is undone, for p itself. Fails if too much of the peak is lost.
bool ring_sharpen(const Ring *ring, Ring *out);

enum { POWERS = 4 };

// Weights of the rows for int area(Phi) (Phi - centre)^k p dPhi.
typedef struct {
  double *power[POWERS];
  bool covers_plane;
} Integrals;

typedef struct {
  double start, end; // in Phi; equal for no window
  Integrals integrals;
} Window;

// The height of a window's ramp, where s goes from 0 at its start to 1 at its end.
static inline double ramp_height(double s) {
  return s * s * (3 - 2 * s);
}

Window ring_window(const Ring *ring, double start, double end);
// Over every row of the profile.
Window ring_whole(const Ring *ring);
// The weights for the norm under a smooth hill of height 1, which covers centre +- reach.
double *ring_zone(const Ring *ring, double centre, double reach);
// The window's integrals plus what it leaves out, if p falls there as exp(slope * Phi). The height
// of that tail comes from the data under the ramp. A slope of 0 adds nothing.
Integrals ring_add_tail(const Ring *ring, const Window *window, double slope);
// The norm that `outer` has beyond `inner`, over that of `inner`.
Estimate ring_outside(const Ring *ring, const Integrals *inner, const Integrals *outer);

typedef struct {
  Estimate mean, variance, skewness;
} Moments;

// The moments of Phi. The profile's smoothing is taken off to first order, and its rest is in the
// errors.
Moments ring_moments(const Ring *ring, const Integrals *integrals);

#endif
