// What a graph gives in a source h: each loop weighs cosh(h s) and adds s tanh(h s) to Phi_1.
#ifndef XY_FIELD_H
#define XY_FIELD_H

#include "stream/sweep.h"

// Which loops count one by one. The others count through their power sums.
typedef enum { LONG_LOOPS, ALL_LOOPS } Detail;

double graph_log_weight(const Run *run, const Configuration *c, double source, Detail detail);
double graph_phi1(const Run *run, const Configuration *c, double source, Detail detail);
// From the stream if the run has redraws, and else from the sweep's one graph.
Estimators sweep_estimators(const Run *run, const Sweep *sweep);

#endif
