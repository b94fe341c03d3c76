// Correlations in imaginary time, summed over all flips of a graph's loops.
//
// A loop's *visit* to one step of time has an amplitude m(t): the sum of exp(ikr) over its lines
// there, for S^3 with their spins. Then 4 n s(k, tau) is the sum over the loops of m(t) m*(t +
// tau), averaged over t.
#ifndef XY_LOOP_TIMES_H
#define XY_LOOP_TIMES_H

#include "sampler/loop/loops.h"
#include "stream/times.h"

typedef struct LoopTimes LoopTimes;

// Before the sampler's first sweep.
LoopTimes *loop_times_new(Context *ctx, const Run *run, LoopEngine *engine);
// Measures the correlations of the last sweep. They last until the next.
const TimeCorrelations *loop_times_measure(LoopTimes *times);

#endif
