// Sums over a series of unknown length in fixed memory: when the bins run out, neighbours merge.
// At the end they are grouped into the blocks of a jackknife.
#ifndef XY_BINS_H
#define XY_BINS_H

#include "base/context.h"

enum { MAX_DEFAULT_BLOCKS = 64, MAX_BLOCKS = 1000 };

typedef struct {
  size_t width, capacity, used;
  uint64_t per_bin, total; // measurements
  double *sums;            // [used][width]
  double *sample;          // once a sample of disorder has ended: the sums of the one at hand
  uint64_t in_sample;
} Bins;

// `blocks` is what bins_jackknife will be asked for, and `capacity` a least number of bins.
Bins bins_new(Context *ctx, size_t width, uint64_t blocks, size_t capacity);
// For rows so wide that their memory counts. One block may then be twice as long as another.
Bins bins_new_few(Context *ctx, size_t width, uint64_t blocks);

static inline bool bins_last_is_full(const Bins *bins) {
  return bins->total == bins->used * bins->per_bin;
}

// Counts one more measurement and returns the row to add it to.
double *bins_next(Bins *bins);
// The same for a measurement that is a whole sample already.
double *bins_next_whole(Bins *bins);
// The row that bins_next has returned last.
double *bins_last(const Bins *bins);
// With disorder, a sample's mean is one measurement. This makes it so for all since its last call.
// Once it has been called, it must also end the last sample.
void bins_end_sample(Context *ctx, Bins *bins);
// Forgets all measurements.
void bins_clear(Bins *bins);
// The mean over the bins from `first` up to `last`. Returns the number of its measurements.
double bins_average(const Bins *bins, size_t first, size_t last, double *mean);

typedef struct {
  size_t width, blocks;
  double *means; // [1 + blocks][width]: over all, and then leaving out each block
} Jackknife;

// Blocks may differ a little in length; their samples
// are scaled so that the usual formula for equal blocks gives the error.
bool bins_jackknife(Context *ctx, const Bins *bins, uint64_t blocks, Jackknife *out);

// The integrated autocorrelation time of one column, in measurements, given the variance of a
// single one; 1/2 without correlation. Madras and Sokal, J. Stat. Phys. 50 (1988) 109.
double bins_autocorrelation(const Bins *bins, size_t column, double variance);

// Welford's running variance.
typedef struct {
  double count, mean, squares;
} Spread;

static inline void spread_add(Spread *spread, double value) {
  const double step = value - spread->mean;
  spread->mean += step / ++spread->count;
  spread->squares += step * (value - spread->mean);
}

static inline double spread_variance(const Spread *spread) {
  return spread->squares / spread->count;
}

#endif
