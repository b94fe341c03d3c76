// The sums of times.h at many wave vectors. A small loop adds each pair of its passages to a table
// by lag and separation, which is transformed once. A large loop has its own transforms.
#ifndef XY_TIMES_ON_GRID_H
#define XY_TIMES_ON_GRID_H

#include "sampler/loop/loops.h"
#include "sampler/wave_grid.h"
#include "stream/times.h"

typedef struct GridTimes GridTimes;

GridTimes *grid_times_new(Context *ctx, const Run *run, const WaveGrid *grid);
// Adds the sums over the loops of the sampler's last sweep, whose history it reads.
void grid_times_add(GridTimes *times, const LoopEngine *engine, TimeCorrelations *out);

#endif
