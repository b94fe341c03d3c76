// The structure factor and the correlation length, which need no pairs.
#ifndef XY_SUMMARY_H
#define XY_SUMMARY_H

#include "measure/averages.h"

typedef struct {
  Run run;
  const Lattice *lattice;
  Wave *waves, *loops; // by cell along x, and by label
  TimeSeries structure_factor, correlation_length;
  TimeSeries spins; // with directed loops, whose S^3 is slower than S^1: its sum and its order
} Summary;

Summary summary_new(Context *ctx, const Run *run, const Lattice *lattice, uint64_t blocks);
// With redraws it takes their mean.
void summary_add(Summary *summary, const Sweep *sweep);
// The longest autocorrelation time among its series.
double summary_slowest(const Summary *summary);
// Warns as averages_check does.
bool summary_finish(Context *ctx, const Summary *summary, uint64_t blocks, Averages *out);

#endif
