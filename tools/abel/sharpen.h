// Undoes a histogram's smoothing, and measures what the end of its modes may have cost.
//
// A histogram knows its Fourier modes up to a last one. If it was smoothed, they are divided by the
// Gaussian, and a taper ends them without ringing far. The modes beyond are unknown, but they are
// smaller than those of the last band. So that band, in and out of phase, bounds the bias of any
// linear function of the rows.
//
// clang-format off
//     1 |-----------.
//       |            \  taper
//       |        .-.  \.
//     0 +-------'---`---`-->  wave number
//       0       band    last
// clang-format on
#ifndef XY_SHARPEN_H
#define XY_SHARPEN_H

#include "abel/entries.h"

enum { DOUBTS = 2 };

typedef struct {
  double smoothing; // the standard deviation that bins or smoothing have added
  double last_mode; // its wave number; 0 if unknown
  double source;    // h, for a histogram in a field
  bool has_spikes;  // the modes need not fall towards the last, so the band is far wider
} Resolution;

// Whether the rows are those of a whole histogram: evenly spaced, and on both sides of 0.
bool sharpen_is_possible(const Entries *all);
// The same rows, at the same x. In a field that x is taken to be moved by h smoothing^2, as for the
// smoothed rows, and both keep one normalization.
Entries sharpen_rows(Context *ctx, const Entries *all, Resolution resolution);
// Rows whose DOUBTS parts are the last band.
Entries sharpen_doubts(Context *ctx, const Entries *all, Resolution resolution);

#endif
