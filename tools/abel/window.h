// Chooses the window for a ring's norm and moments. A window must earn its place, by two tests:
//
//  - The flank of the peak, extrapolated as an exponential from where it is still well measured,
//    must leave little under the window. For a log-concave peak that is an upper bound. What the
//    caller knows to lie near Phi = 0 is added.
//  - No deeper window may differ by more than noise. The deepest is none at all, where
//    <Phi^2> = N <Phi_1^2> holds exactly. This finds a second ring or a broad body.
//
// The default window deepens until it passes, or gives way to none. One that was asked for stays,
// and so does the deepest that the rows allow: their bias then goes into the error.
#ifndef XY_WINDOW_H
#define XY_WINDOW_H

#include "abel/ring.h"

// These distances count in widths below the centre.
typedef struct {
  double start, end;
} Ramp;

static const Ramp DEFAULT_RAMP = {7.5, 4};

typedef enum { WINDOW_NONE, WINDOW_AUTO, WINDOW_FIXED } WindowMode;

typedef struct {
  WindowMode mode;
  Ramp ramp;
  double tail_slope;     // for ring_add_tail
  double central_weight; // a bound on the share of the norm that may lie unseen near Phi = 0
  bool norm_only;        // the moments may be biased
  bool skewness;         // it must not be
} WindowRequest;

// The bias of the norm, as a share of it, and that of the moments.
typedef struct {
  double weight, mean, variance, third;
} Bias;

typedef struct {
  Window window;
  Bias bias; // what must be added to the errors
} WindowChoice;

// Fails if the rows leave out the low side of the peak.
bool window_choose(const Ring *ring, WindowRequest request, WindowChoice *out);

#endif
