#include "fold/histogram.h"

#include "fold/exact.h"
#include "fold/fast.h"
#include "measure/field.h"
#include "stats/bins.h"

#include <gsl/gsl_fft_halfcomplex.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { SPARE_ROWS = 12 }; // beyond S, where a sharp edge spills over
// sigma * k at the last mode, where the Gaussian has fallen to 1e-7.
static const double SMOOTHING_REACH = 5.7;

typedef struct {
  Context *ctx;
  const FoldOptions *options;
  uint64_t blocks, seen;
  Run run;
  FastFold fast;
  ExactFold exact;
  Bins bins;
} Folder;

static bool begin_chain(void *self, const Run *run) {
  Folder *f = self;
  const bool exact = f->options->method == FOLD_EXACT;
  if (exact && !run->all_clusters)
    return FAIL(f->ctx, "this fold needs every cluster; simulate with xy-sim --all-clusters%s",
                f->options->divisor || run->system.slices ? "" : " --slices N");
  if (f->bins.sums && system_has_disorder(&run->system) && !f->options->configuration)
    bins_end_sample(f->ctx, &f->bins);
  if (f->bins.sums)
    return true;
  f->run = run_clean(run);
  run = &f->run;
  if (exact && !exact_fold_new(f->ctx, run, f->options->divisor, &f->exact))
    return false;
  if (!exact && !fast_fold_new(f->ctx, run, f->options->path, &f->fast))
    return false;
  f->bins = bins_new(f->ctx, exact ? 2 * f->exact.half_bins + 1 : 2 * f->fast.modes, f->blocks, 0);
  return true;
}

static void add(void *self, const Sweep *sweep) {
  Folder *f = self;
  if (++f->seen != f->options->configuration && f->options->configuration)
    return;
  if (f->options->method == FOLD_EXACT)
    exact_fold_add(&f->exact, sweep, bins_next(&f->bins));
  else
    fast_fold_add(&f->fast, sweep, bins_next(&f->bins));
}

// Of a tail relative to the norm, or a dip relative to the peak: a small one must be more than
// noise.
static bool matters(double size, double error) {
  return size > fmax(1e-4, fmin(1e-2, 6 * error));
}

static bool has_tail(const FastFold *fold, const Jackknife *jackknife) {
  const size_t modes = fold->modes, count = modes / 8;
  const double *mean = jackknife->means;
  double tail = 0, squares = 0;
  for (size_t re = modes - count, im = re + modes; re < modes; re++, im++) {
    tail = fmax(tail, hypot(mean[re], mean[im]));
    for (size_t block = 1; block <= jackknife->blocks; block++) {
      const double *sample = mean + block * jackknife->width;
      squares += pow(sample[re] - mean[re], 2) + pow(sample[im] - mean[im], 2);
    }
  }
  return matters(tail, sqrt(squares / (double)count));
}

// A comb of spikes has a transform that dies out and revives, so it can ring without a tail.
static bool dips_below_zero(const Histogram *h) {
  const Estimate *const end = h->density + 2 * h->half_count + 1;
  double peak = 0;
  for (const Estimate *row = h->density; row < end; row++)
    peak = fmax(peak, row->value);
  for (const Estimate *row = h->density; row < end; row++)
    if (matters(-row->value / peak, row->error / peak))
      return true;
  return false;
}

// Sets the density from table[row][1 + blocks].
static void set_density(Context *ctx, const double *table, size_t blocks, Histogram *out) {
  out->density = NEW(ctx, Estimate, 2 * out->half_count + 1);
  for (size_t row = 0; row <= 2 * out->half_count; row++)
    out->density[row] = estimate_from_jackknife(table + row * (blocks + 1), blocks);
}

static void transform_back(Context *ctx, const FastFold *fold, const Jackknife *jackknife,
                           Histogram *out) {
  const size_t modes = fold->modes, stride = jackknife->blocks + 1;
  size_t points = 2;
  while (points < 3 * modes) // finer than the modes demand, for the inversion's derivative
    points *= 2;
  out->step = fold->period / (double)points;
  out->half_count = size_min(
      points / 2 - 1,
      (size_t)((system_spin(&fold->run.system) + 6 * out->smoothing) / out->step) + SPARE_ROWS);
  double *table = NEW(ctx, double, (2 * out->half_count + 1) * stride),
         *line = NEW(ctx, double, points);
  for (size_t sample = 0; sample < stride; sample++) {
    const double *re = jackknife->means + sample * jackknife->width, *im = re + modes;
    memset(line, 0, points * sizeof *line);
    line[0] = re[0];
    for (size_t mode = 1; mode < modes; mode++) {
      const double x = (double)mode * fold->step * out->smoothing, damping = exp(-x * x / 2);
      line[mode] = damping * re[mode];
      line[points - mode] = -damping * im[mode];
    }
    gsl_fft_halfcomplex_radix2_backward(line, 1, points);
    for (size_t row = 0; row <= 2 * out->half_count; row++)
      table[row * stride + sample] = line[(row + points - out->half_count) % points] / fold->period;
  }
  set_density(ctx, table, jackknife->blocks, out);
}

// The largest of the modes in one eighth of them, counting from 0.
static double envelope(const FastFold *fold, const Jackknife *jackknife, size_t eighth) {
  double largest = 0;
  for (size_t re = eighth * fold->modes / 8; re < (eighth + 1) * fold->modes / 8; re++)
    largest = fmax(largest, hypot(jackknife->means[re], jackknife->means[re + fold->modes]));
  return largest;
}

// The modes of a spike stay level, and those of a comb revive. A ring's fall as 1/sqrt(k) by
// itself.
static bool is_narrow_peak(const FastFold *fold, const Jackknife *jackknife) {
  bool falls = envelope(fold, jackknife, 7) < 0.5 * envelope(fold, jackknife, 3);
  for (size_t eighth = 1; eighth < 8; eighth++)
    falls &= envelope(fold, jackknife, eighth) < envelope(fold, jackknife, eighth - 1);
  return falls;
}

// A transform that has not died out would ring; a Gaussian then ends it, and keeps p >= 0. A peak
// has a height that this lowers, which goes into the error. A spike has none.
static void finish_fast(Context *ctx, const FastFold *fold, const Jackknife *jackknife,
                        Histogram *out) {
  out->last_mode = (double)fold->modes * fold->step;
  transform_back(ctx, fold, jackknife, out);
  if (!has_tail(fold, jackknife) && !dips_below_zero(out))
    return;
  const Histogram sharp = *out;
  const bool is_peak = is_narrow_peak(fold, jackknife);
  out->has_spikes = !is_peak;
  out->smoothing = SMOOTHING_REACH / out->last_mode;
  context_remark(ctx,
                 "the histogram %s, and is smoothed by a Gaussian of width %.2g, which xy-abel "
                 "undoes as far as it can%s",
                 is_peak ? "has a peak narrower than its stream resolves"
                         : "has spikes, as on tiny or hot lattices",
                 out->smoothing, is_peak ? "; a higher resolution in xy-sim avoids that" : "");
  transform_back(ctx, fold, jackknife, out);
  Estimate *const shared = out->density + out->half_count - sharp.half_count;
  for (size_t row = 0; is_peak && row <= 2 * sharp.half_count; row++)
    shared[row].error = hypot(shared[row].error, shared[row].value - sharp.density[row].value);
}

static void finish_exact(Context *ctx, const ExactFold *fold, const Jackknife *jackknife,
                         Histogram *out) {
  const size_t stride = jackknife->blocks + 1;
  out->half_count = fold->half_bins;
  out->step = fold->bin_width;
  out->smoothing = out->step / sqrt(12); // Sheppard
  double *table = NEW(ctx, double, jackknife->width *stride);
  for (size_t row = 0; row < jackknife->width; row++)
    for (size_t sample = 0; sample < stride; sample++)
      table[row * stride + sample] = jackknife->means[sample * jackknife->width + row] / out->step;
  set_density(ctx, table, jackknife->blocks, out);
  estimates_bound_unreached(out->density, jackknife->width);
}

static bool average(Folder *f, const StreamSummary *streams, Jackknife *jackknife) {
  if (f->bins.sample)
    bins_end_sample(f->ctx, &f->bins);
  if (f->options->configuration) {
    *jackknife = (Jackknife){f->bins.width, 0, f->bins.sums};
    return f->bins.total || FAIL(f->ctx, "--configuration %" PRIu64 ": the input has only %" PRIu64,
                                 f->options->configuration, f->seen);
  }
  return stream_jackknife(f->ctx, streams, &f->bins, monitor_order_tau(&streams->monitor),
                          jackknife);
}

bool histogram_measure(Context *ctx, const StreamInput *input, const FoldOptions *options,
                       Histogram *out) {
  Folder folder = {.ctx = ctx, .options = options, .blocks = input->blocks};
  Jackknife jackknife;
  *out = (Histogram){0};
  if (!stream_read(ctx, input, (Visitor){begin_chain, add, &folder}, &out->streams) ||
      !average(&folder, &out->streams, &jackknife))
    return false;
  if (options->method == FOLD_EXACT)
    finish_exact(ctx, &folder.exact, &jackknife, out);
  else
    finish_fast(ctx, &folder.fast, &jackknife, out);
  return true;
}
