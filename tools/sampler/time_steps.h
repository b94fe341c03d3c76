// What both samplers need to measure at equal steps of imaginary time.
#ifndef XY_TIME_STEPS_H
#define XY_TIME_STEPS_H

#include "sampler/random.h"
#include "stream/times.h"

#include <math.h>

// Neither sampler keeps times, only the order of its events. Their times are uniform, so those
// between two steps are multinomial. Leaves in places[t] the number of events before step t, for t
// up to `steps`; the first is 0, and the last all.
void time_steps_draw(Random *random, size_t events, size_t steps, uint32_t *places);

// exp(ikr) of one site. That of S^1 has the sign of the user's frame.
typedef struct {
  double of[COMPONENTS][2]; // real and imaginary
} SitePhase;

// [site][wave vector], the same on every machine.
SitePhase *site_phases_new(Context *ctx, const Run *run, WaveVectors waves);

// Sums of Re z(t) z*(t + lag) over the steps t, of many periodic series z, by Fourier transforms.
typedef struct {
  size_t steps, size;  // the second is a power of 2
  double (*series)[2]; // the caller fills the first `steps`
  double *power;
  bool is_empty;
} LagSums;

LagSums lag_sums_new(Context *ctx, size_t steps);
// For series that are 0 but for their first `span` steps, a power of 2 that is at most half of the
// steps. Their transforms are only twice that long.
LagSums lag_sums_of_span(Context *ctx, size_t steps, size_t span);
// Adds the series, and leaves 0 in its place.
void lag_sums_add(LagSums *sums);
// Adds them, times the factor, to out[lag] for lags up to steps/2, and starts anew.
void lag_sums_take(LagSums *sums, double factor, double *out);

// What rounding has left of a 0, among values of that size.
static inline double without_residue(double value, double size) {
  return fabs(value) < 1e-11 * size ? 0 : value;
}

#endif
