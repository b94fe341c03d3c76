// The tables of xy-obs. Its manual defines their columns.
#ifndef XY_MEASURE_REPORT_H
#define XY_MEASURE_REPORT_H

#include "measure/averages.h"
#include "measure/history.h"
#include "table/output.h"

// With disorder, header lines that say which of the error's two parts is the larger.
void report_error_parts(Output *out, const Average *averages, size_t count);
void report_averages(Output *out, const Averages *averages, bool by_copy);
void report_systems(Output *out, const Averages *systems, size_t count);
// `skip` sweeps of each chain came before those in the history.
void report_history(Output *out, const History *history, uint64_t skip);

#endif
