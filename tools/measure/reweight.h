// <Phi_1> at other fields: from h to h' a graph's weight changes by prod cosh(h' s)/cosh(h s).
#ifndef XY_REWEIGHT_H
#define XY_REWEIGHT_H

#include "stats/estimate.h"
#include "stream/settling.h"

typedef struct {
  double field; // set by the caller
  Estimate phi1;
  Estimate log_z;        // ln Z(field)/Z(the run's field)
  double effective_size; // (sum w)^2 / sum w^2
} Reweighted;

bool reweight(Context *ctx, const StreamInput *input, Reweighted *targets, size_t count,
              StreamSummary *streams);

#endif
