// From the records of one sweep to its line in the stream.
//
// With N vertices the energy is C - <N>/beta, where C is the sum of the bonds' shifts. Most of N's
// noise is that of drawing the diagonal vertices, so we take Y in its place: the hops, and the
// number of diagonal vertices that the world lines lead one to expect. With candidates of mean
// number K, each kept with its probability p, and any constant p0,
//
//   Y = hops + p0 K + sum of (p - p0).
//
// N - Y has the mean 0. The worms turn a part of it into hops, which later raises Y by
// hops/diagonals times as much in all. The `control` takes that noise out again. It also puts the
// mean number of hops over the tries in place of that at the sweep's start.
//
// The variance of Y exceeds the thermal one, beta^2 var(H), by <hops + sum of (p - p0)^2>: the
// `noise`.
#ifndef XY_DIRECTED_ESTIMATORS_H
#define XY_DIRECTED_ESTIMATORS_H

#include "sampler/directed/turns.h"

// `fields` starts from 0.
void estimate_fields(const Engine *engine, const Record records[COPIES],
                     double fields[DIRECTED_COLUMNS]);
// Where the clusters have most of the work, their estimators take the place of the worms' in
// `fields`.
void estimate_with_clusters(const Engine *engine, const TurnRecord records[COPIES],
                            double fields[DIRECTED_COLUMNS], CopyClusters copies[COPIES]);

#endif
