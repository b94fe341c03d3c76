// The slowest decay in s(tau) = sum of weight (e^(-E tau) + e^(-E (beta - tau))).
//
// No weight is negative, and that is all that we need of the excited states: for a trial gap, they
// may be any such mixture from some ratio times the gap upwards. The gap's error is the range that
// chi2 then allows. So there is no range of times and no number of states to choose.
//
// That takes the lowest level to stand alone. No data can exclude a second one very close to it,
// but they bound the lowest level that has a given share of its weight.
#ifndef XY_SPECTRUM_H
#define XY_SPECTRUM_H

#include "fit/gap/nonnegative.h"

#include <gsl/gsl_matrix.h>

typedef struct {
  size_t count;
  double times[MAX_EQUATIONS], values[MAX_EQUATIONS], errors[MAX_EQUATIONS];
  double beta;              // it may be infinite
  const gsl_matrix *factor; // Cholesky's, of the correlations; or NULL
  double chi2_unit;         // the rise of chi2 at one error
  bool is_one_sided;        // then the terms in beta - tau have levels of their own, and none lower
} Decay;

typedef struct {
  double value, error;
  double systematic;            // the part of that from the excited states
  double slopes[MAX_EQUATIONS]; // by each time's value, up to a common factor
} Bounded;

typedef struct {
  Bounded gap, weight;
  double ratio;                      // from which on the excited states were allowed
  bool has_neighbours;               // the data ask for some below twice the gap
  double under_tenth, under_quarter; // no level under these has that share of the gap's weight
  double chi2, fitted[MAX_EQUATIONS];
  size_t parameters;
} Spectrum;

Spectrum spectrum_fit(Context *ctx, const Decay *decay);

#endif
