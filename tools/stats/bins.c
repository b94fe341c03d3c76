#include "stats/bins.h"

#include <gsl/gsl_statistics_double.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

static Bins with_capacity(Context *ctx, size_t width, size_t capacity) {
  return (Bins){.width = width,
                .capacity = capacity,
                .per_bin = 1,
                .sums = NEW(ctx, double, width *capacity)};
}

Bins bins_new(Context *ctx, size_t width, uint64_t blocks, size_t capacity) {
  return with_capacity(ctx, width,
                       size_max(capacity + capacity % 2, 4 * size_max(blocks, MAX_DEFAULT_BLOCKS)));
}

Bins bins_new_few(Context *ctx, size_t width, uint64_t blocks) {
  return with_capacity(ctx, width, 2 * (blocks ? blocks : MAX_DEFAULT_BLOCKS));
}

static void merge_neighbours(Bins *bins) {
  const size_t width = bins->width, half = bins->capacity / 2;
  for (size_t bin = 0; bin < half; bin++)
    for (size_t k = 0; k < width; k++)
      bins->sums[bin * width + k] =
          bins->sums[2 * bin * width + k] + bins->sums[(2 * bin + 1) * width + k];
  memset(bins->sums + half * width, 0, half * width * sizeof *bins->sums);
  bins->used = half;
  bins->per_bin *= 2;
}

double *bins_next_whole(Bins *bins) {
  const bool is_full = bins_last_is_full(bins);
  bins->total++;
  if (is_full) {
    if (bins->used == bins->capacity)
      merge_neighbours(bins);
    bins->used++;
  }
  return bins->sums + (bins->used - 1) * bins->width;
}

double *bins_next(Bins *bins) {
  if (!bins->sample)
    return bins_next_whole(bins);
  bins->in_sample++;
  return bins->sample;
}

double *bins_last(const Bins *bins) {
  return bins->sample ? bins->sample : bins->sums + (bins->used - 1) * bins->width;
}

void bins_clear(Bins *bins) {
  memset(bins->sums, 0, bins->used * bins->width * sizeof *bins->sums);
  *bins = (Bins){bins->width, bins->capacity, .per_bin = 1, .sums = bins->sums};
}

void bins_end_sample(Context *ctx, Bins *bins) {
  if (!bins->sample) {
    double *first = NEW(ctx, double, bins->width);
    const uint64_t count = bins->total;
    for (size_t k = 0; k < bins->used * bins->width; k++)
      first[k % bins->width] += bins->sums[k];
    bins_clear(bins);
    bins->sample = first;
    bins->in_sample = count;
  }
  if (!bins->in_sample)
    return;
  double *sums = bins_next_whole(bins);
  for (size_t k = 0; k < bins->width; k++) {
    sums[k] += bins->sample[k] / (double)bins->in_sample;
    bins->sample[k] = 0;
  }
  bins->in_sample = 0;
}

double bins_average(const Bins *bins, size_t first, size_t last, double *mean) {
  memset(mean, 0, bins->width * sizeof *mean);
  const uint64_t end = last == bins->used ? bins->total : last * bins->per_bin;
  const double count = (double)(end - first * bins->per_bin);
  for (size_t bin = first; bin < last; bin++)
    for (size_t k = 0; k < bins->width; k++)
      mean[k] += bins->sums[bin * bins->width + k];
  for (size_t k = 0; k < bins->width; k++)
    mean[k] /= count;
  return count;
}

bool bins_jackknife(Context *ctx, const Bins *bins, uint64_t blocks, Jackknife *out) {
  const char *unit = bins->sample ? "samples of the disorder" : "configurations";
  if (blocks < 2)
    return FAIL(ctx, "one block gives no error; at least 2 %s are needed", unit);
  if (blocks > bins->used)
    return FAIL(ctx, "--blocks %" PRIu64 " is more than the %" PRIu64 " %s", blocks, bins->total,
                unit);
  *out = (Jackknife){bins->width, blocks, NEW(ctx, double, (blocks + 1) * bins->width)};
  const double *mean = out->means, total = bins_average(bins, 0, bins->used, out->means);
  for (size_t block = 0; block < blocks; block++) {
    double *sample = out->means + (block + 1) * bins->width;
    const double count =
        bins_average(bins, block * bins->used / blocks, (block + 1) * bins->used / blocks, sample);
    const double weight = sqrt(count * (double)blocks / total) / (double)(blocks - 1);
    for (size_t k = 0; k < bins->width; k++)
      sample[k] = mean[k] - weight * (sample[k] - mean[k]);
  }
  return true;
}

double bins_autocorrelation(const Bins *bins, size_t column, double variance) {
  enum { WINDOW = 6 };
  const size_t count = bins->total / bins->per_bin, stride = bins->width; // whole bins only
  const double *sums = bins->sums + column, mean = gsl_stats_mean(sums, stride, count);
  const double squares = gsl_stats_tss_m(sums, stride, count, mean);
  if (!(variance > 0 && squares > 0))
    return 0.5;
  double tau = 0.5;
  for (size_t lag = 1; (double)lag <= WINDOW * tau && lag < count / 4; lag++) {
    double products = 0;
    for (size_t k = lag; k < count; k++)
      products += (sums[k * stride] - mean) * (sums[(k - lag) * stride] - mean);
    tau += products / squares;
  }
  return fmax(0, tau) * squares / (double)(count * bins->per_bin) / variance;
}
