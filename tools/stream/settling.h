// What a reader concludes about one system's chains, once it has read them all.
#ifndef XY_SETTLING_H
#define XY_SETTLING_H

#include "stream/reader.h"

// Reads the streams, and sets each summary's blocks and widening. A start that is out of
// equilibrium must be dropped: then it fails with the input's replay due, and the caller starts
// over. Chains that never settle are refused.
bool stream_read(Context *ctx, const StreamInput *input, Visitor visitor, StreamSummary *summary);

// Of bins that have had all of the summary's sweeps, for a quantity of that autocorrelation time.
// Its samples are widened as the summary and the time demand, or are NaN with a warning.
bool stream_jackknife(Context *ctx, const StreamSummary *summary, const Bins *bins, double tau,
                      Jackknife *out);

#endif
