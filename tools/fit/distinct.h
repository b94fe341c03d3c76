// Points from one run can nearly repeat each other, as reweighted ones at close fields do. A fit
// would then draw its precision from their tiny differences, where neither the covariance nor the
// formula is good enough.
#ifndef XY_DISTINCT_H
#define XY_DISTINCT_H

#include "fit/dataset.h"

// The points, in their order, that each add something to the others. It is less strict while it
// has fewer than `wanted`.
Points points_distinct(const Dataset *data, Points points, size_t wanted);

#endif
