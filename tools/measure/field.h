// What a graph gives in a source h: each loop weighs cosh(h s) and adds s tanh(h s) to Phi_1.
#ifndef XY_FIELD_H
#define XY_FIELD_H

#include "stream/configuration.h"

// ln cosh x = sum of LOG_COSH_SERIES[m] x^(2m + 2)
extern const double LOG_COSH_SERIES[SHORT_SUMS];

// Which loops count one by one. The others count through their power sums.
typedef enum { LONG_LOOPS, ALL_LOOPS } Detail;

double graph_log_weight(const Run *run, const Configuration *c, double source, Detail detail);
double graph_phi1(const Run *run, const Configuration *c, double source, Detail detail);
// The sum of s^2 over all loops.
double graph_square_sum(const Run *run, const Configuration *c);

#endif
