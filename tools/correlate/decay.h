// Correlations in imaginary time, from a stream's lines of them.
#ifndef XY_DECAY_H
#define XY_DECAY_H

#include "measure/averages.h"
#include "table/output.h"

// How far the system is from its ground state, whatever wave vector and component its lowest gap
// has.
typedef struct {
  double excited; // the variance of M for each site, which bounds the density of thermal magnons
  double heat;    // what they may add to the energy, as a share of it
} Warmth;

typedef struct {
  StreamSummary streams;
  TimeCorrelations shape; // without values
  Jackknife jackknife;    // of those values, with s3 connected
  bool has_direction;     // in all chains
  Warmth warmth;
  Averages
      integral; // only with disorder: the sums of all s1 and of all s3, for their errors' parts
} Decays;

bool decays_measure(Context *ctx, const StreamInput *input, Decays *out);
// xy-corr's manual defines the columns.
void decays_report(Output *out, const Decays *decays);

#endif
