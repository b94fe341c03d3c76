#include "sampler/directed/tuning.h"

#include <math.h>

size_t tuning_stage(const Engine *e, size_t copy) {
  const double progress = e->is_warming_up && e->cooling >> copy & 1
                              ? 2 * (double)(e->tuning.sweeps + 1) / (double)e->round_length
                              : 1;
  return (size_t)fmin(progress * ANNEALING_STAGES, ANNEALING_STAGES - 1);
}

// Steps for each vertex and gate. Beyond the caches a step costs ten times as much, and the
// diagonal update does not, so fewer steps between two updates give the smaller errors.
double tuning_steps(const Engine *e, const Copy *copy) {
  static const double CACHED = 5e4;
  const double places = copy->count + e->tables.site_count;
  return places * fmax(1, MOST_VISITS * fmin(1, sqrt(CACHED / places)));
}

// The last ones of the warm-up.
static uint64_t counted_sweeps(const Engine *e) {
  return size_max(1, e->round_length / 5 * 2);
}

void tuning_add(Engine *e) {
  Tuning *t = &e->tuning;
  if (++t->sweeps + counted_sweeps(e) <= e->round_length)
    return;
  for (size_t k = 0; k < COPIES; k++) {
    const Record *record = &e->records[0][k];
    const Diagonals *d = &record->diagonals;
    t->tries[k] += (double)record->tries;
    t->steps[k] += tuning_work(record);
    t->places[k] += tuning_steps(e, &e->copies[k]);
    t->hops += d->hops;
    t->hop_squares += (double)d->hops * d->hops;
    t->candidates += d->candidates;
    t->kept += d->excess + 0x1p-31 * e->usual_keep * d->candidates;
  }
}

// The copies together take the steps aimed at, even if some are in a phase with far longer worms.
void tuning_apply(Engine *e) {
  static const double UNTUNED = 16, MOST = 1e12;
  const Tuning *t = &e->tuning;
  double length = 0, wanted = 0;
  for (size_t k = 0; k < COPIES && t->tries[k] > 0; k++) {
    length += t->steps[k] / t->tries[k];
    wanted += t->places[k] * (e->visits / MOST_VISITS);
  }
  const double tries = length > 0 ? wanted / (double)counted_sweeps(e) / length : UNTUNED;
  // Short worms from the gates would only stir one time again and again.
  e->gate_period = (uint64_t)fmax(2, fmin(tries, MOST) / (2 * e->tables.site_count));
  e->tries = e->gate_period * (uint64_t)fmax(1, fmin(tries, MOST) / (double)e->gate_period + 0.5);
  // Under 2^31 and above 0, so that p less it fits a signed lane.
  e->usual_keep = (uint32_t)fmax(
      1, fmin(0x1p31, t->candidates > 0 ? 0x1p31 * t->kept / t->candidates + 0.5 : 0x1p30));
}

double tuning_hop_ratio(const Tuning *t) {
  static const double MOST = 4;
  return t->kept > 0 ? fmin(MOST, t->hops / t->kept) : 0;
}

// With h hops among N vertices, their variance at a fixed N is var(h) - h^2/N. As long as T is low,
// h (1 - h/N) of that is shared with Y.
double tuning_hop_slope(const Engine *e) {
  enum { FEWEST = 100 };
  const Tuning *t = &e->tuning;
  const double samples = (double)(COPIES * counted_sweeps(e)), hops = t->hops / samples;
  if (samples < FEWEST || !(t->hops > 0 && t->kept > 0))
    return 0;
  const double fixed = hops * t->hops / (t->hops + t->kept), shared = hops - fixed;
  return shared / fmax(shared, t->hop_squares / samples - hops * hops - fixed);
}
