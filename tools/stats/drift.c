#include "stats/drift.h"

#include <math.h>

static const double SIGNIFICANT = 5, FADED = 1.5; // in errors

void drift_add(Drift *drift, uint64_t place, double value) {
  if (drift->stretches[0].count == 0)
    drift->origin = value;
  value -= drift->origin;
  Stretch *stretch = &drift->stretches[place ? 64 - __builtin_clzll(place) : 0];
  stretch->count++;
  stretch->chains += (place & (place - 1)) == 0;
  stretch->sum += value;
  stretch->squares += value * value;
  stretch->steps += place ? (value - drift->previous) * (value - drift->previous) : 0;
  drift->previous = value;
}

static Stretch from_stretch(const Drift *drift, size_t first) {
  Stretch all = {0};
  for (const Stretch *s = drift->stretches + STRETCHES; s-- > drift->stretches + first;)
    all = (Stretch){all.count + s->count, s->chains, all.sum + s->sum, all.squares + s->squares,
                    all.steps + s->steps};
  return all;
}

// Of single values late in the chains, and how many in a row count as one.
typedef struct {
  double mean, variance, memory;
} Equilibrium;

// The memory of an exponential decay is 4 variance/step^2; twice that allows for slower modes.
static Equilibrium equilibrium_of(const Drift *drift, bool is_count, Stretch late) {
  const double mean = late.sum / late.count, poisson = fmax(2, drift->origin + mean);
  const double seen = late.squares / late.count - mean * mean,
               variance = is_count ? fmin(3 * poisson, fmax(poisson, seen)) : seen;
  return (Equilibrium){mean, variance, 8 * variance / fmax(late.steps / late.count, variance / 4)};
}

static double variance_of_mean(Equilibrium e, Stretch s) {
  return e.variance * fmin(1 / s.chains, e.memory / s.count);
}

Transient drift_find(const Drift *drift, bool is_count) {
  const Stretch all = from_stretch(drift, 0);
  size_t first_late = 1;
  while (first_late + 1 < STRETCHES && from_stretch(drift, first_late + 1).count >= 0.4 * all.count)
    first_late++;
  const Stretch late = from_stretch(drift, first_late);
  if (late.count == 0)
    return (Transient){0};
  const Equilibrium e = equilibrium_of(drift, is_count, late);
  if (!(e.variance > 1e-12 * drift->origin * drift->origin))
    return (Transient){0};
  size_t dropped = 0; // stretches
  for (size_t k = 0; k < first_late; k++) {
    const Stretch s = drift->stretches[k];
    const double pull =
        fabs(s.sum / s.count - e.mean) / sqrt(variance_of_mean(e, s) + variance_of_mean(e, late));
    if (pull > (dropped && dropped == k ? FADED : SIGNIFICANT))
      dropped = k + 1;
  }
  if (!dropped)
    return (Transient){0};
  // As long again, for what is left of the transient under the noise.
  const Stretch kept = from_stretch(drift, size_min(dropped + 1, STRETCHES - 1));
  return (Transient){UINT64_C(1) << size_min(dropped, 63), kept.count > 0,
                     fabs((kept.count > 0 ? kept.sum / kept.count : e.mean) - all.sum / all.count) /
                         sqrt(e.variance * e.memory / 2 / all.count)};
}
