// The distribution of an easy axis's order parameter. As in the paper's fold, each listed graph
// adds all flips of its clusters, here of the largest eight; the others count with the signs that
// they had.
#ifndef XY_ORDER_H
#define XY_ORDER_H

#include "fold/histogram.h"

bool order_histogram_measure(Context *ctx, const StreamInput *input, Histogram *out);

#endif
