// The order parameter's structure factor and correlation length, which need no pairs.
#ifndef XY_SUMMARY_H
#define XY_SUMMARY_H

#include "measure/averages.h"

// The sampler's redraws know a wave that is one period along the first axis, with the phase of a
// site's cell.
typedef enum { CELL_WAVE_IS_TRUE, CELL_WAVE_IS_NEAR, CELL_WAVE_IS_OTHER } CellWave;

typedef struct {
  Context *ctx;
  Run run; // of the chain at hand
  const Lattice *lattice, *clean;
  Wave *waves, *cell_waves; // by site
  CellWave cell_wave;
  Wave *loops; // by label
  double unit; // of the length; NaN if the sites have no distances along the wave
  Ensemble structure_factor, correlation_length;
  TimeSeries spins; // with directed loops, whose S^3 is slower than S^1: its sum and its order
} Summary;

// It starts from zero.
void summary_begin_chain(Context *ctx, Summary *summary, const Run *run, uint64_t blocks);
// With redraws it takes their mean.
void summary_add(Summary *summary, const Sweep *sweep);
// The longest autocorrelation time among its series.
double summary_slowest(const Summary *summary);
// These take the blocks and the widening of the `streams` in `out`. The second has only the
// structure factor.
bool summary_finish(Summary *summary, Averages *out);
bool summary_finish_factor(Summary *summary, Averages *out);

#endif
