// The tables of xy-corr. Its manual defines their columns.
#ifndef XY_CORRELATE_REPORT_H
#define XY_CORRELATE_REPORT_H

#include "correlate/correlations.h"
#include "table/output.h"

// Unless `all_samples` asks for them, too many are dropped.
void report_distances(Output *out, const Correlations *correlations, bool all_samples);
void report_momenta(Output *out, const Correlations *correlations, bool all_samples);
void report_waves(Output *out, const Correlations *correlations, bool all_samples);

#endif
