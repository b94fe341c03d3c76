// A few quantities that are measured together in every sweep, and the error of a function of their
// means.
#ifndef XY_TIME_SERIES_H
#define XY_TIME_SERIES_H

#include "stats/blocks.h"

enum { MAX_TERMS_OF_SERIES = 5 };

typedef struct {
  Bins bins;
  double means[MAX_TERMS_OF_SERIES];
  double products[MAX_TERMS_OF_SERIES][MAX_TERMS_OF_SERIES]; // of the deviations, summed; j <= i
} TimeSeries;

// `blocks` is as for bins_new.
TimeSeries time_series_new(Context *ctx, size_t terms, uint64_t blocks);
void time_series_add(TimeSeries *series, const double *terms);

// A function of the means, to first order about them.
typedef struct {
  double value, slopes[MAX_TERMS_OF_SERIES];
} Linearized;

// The function's variance in a single measurement.
double time_series_variance(const TimeSeries *series, const Linearized *function);

// With the error and tau NaN if it never changed, and the error NaN if the series is too short.
typedef struct {
  const char *name;
  Estimate estimate;
  double tau;    // the integrated autocorrelation time, in sweeps
  double events; // the rare ones that its error rests on; infinite if it rests on the usual sweeps
  bool is_too_short;
  // Only over several samples of disorder:
  bool is_over_samples;
  double sweeps_share; // of error^2: what longer chains would remove
} Average;

Average time_series_average(Context *ctx, const TimeSeries *series, const Jackknife *jackknife,
                            const char *name, Linearized function);

// Multiplies their errors by a factor of at least 1. An infinite one leaves them unknown.
void averages_widen(Context *ctx, double factor, Average *averages, size_t count);

// Says why any of them has no error, and which rest on few events.
void averages_check(Context *ctx, const TimeSeries *series, const Average *averages, size_t count);

// The integrated autocorrelation time of one term; 0 without measurements.
double time_series_tau(const TimeSeries *series, size_t term);

#endif
