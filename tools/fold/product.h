// The hot loops of the fast fold. Each vector path defines REAL_LANES and includes this file.
//
//     mode   0 1 2 3 4 5 6 7 | 8 9 ...       A long loop's factor cos(ks) + i tanh(hs) sin(ks)
//     steps
//            '-----------------^             from group to group by Chebyshev's recurrence, each
//                                            lane on its own. So a mode sees the same operations
// whatever the width of the vectors, and all paths round alike. A few loops go together, to hide
// the recurrence's latency.
#ifndef XY_PRODUCT_H
#define XY_PRODUCT_H

#include "base/reals.h"
#include "fold/fast.h"

enum { BATCH = 16, TOGETHER = 4, TOGETHER_IN_FIELD = 2 }; // loops

static const double NEGLIGIBLE_LOG = -18; // the short loops' factor is dropped below 2e-8

#define SPECIALIZED static inline __attribute__((always_inline)) // for B = 0 and for a field

typedef struct {
  Doubles re, im;
} Complex;

static inline Complex complex_times(Complex a, Complex b) {
  return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

// One function of k, as far as it is needed.
typedef struct {
  double *re, *im;
  size_t count;
} Modes;

static inline Complex modes_load(Modes modes, size_t k) {
  return (Complex){reals_load(modes.re + k), reals_load(modes.im + k)};
}

static inline void modes_store(Modes modes, size_t k, Complex x) {
  reals_store(modes.re + k, x.re);
  reals_store(modes.im + k, x.im);
}

static inline ShortSeries short_series(const FastFold *fold, const Configuration *c) {
  ShortSeries out = {0};
  for (size_t m = 0; m < SHORT_SUMS; m++)
    for (size_t power = 0; power < SHORT_SUMS; power++) {
      out.odd[power] += (double)(int64_t)c->short_sums[m] * fold->series[m].odd[power];
      out.even[power] += (double)(int64_t)c->short_sums[m] * fold->series[m].even[power];
    }
  return out;
}

static inline Doubles cubic(const double c[SHORT_SUMS], Doubles x) {
  return (c[0] + c[1] * x) + (x * x) * (c[2] + c[3] * x);
}

// Returns how many modes are not negligible.
SPECIALIZED size_t set_logarithms(ShortSeries series, Modes out, bool in_field) {
  static const double FIRST_MODES[GROUP] = {0, 1, 2, 3, 4, 5, 6, 7};
  Doubles mode = reals_load(FIRST_MODES);
  for (size_t k = 0; k < out.count; k += REAL_LANES, mode += REAL_LANES) {
    const Doubles square = mode * mode, real = square * cubic(series.even, square);
    if (k % GROUP == 0 && real[0] < NEGLIGIBLE_LOG)
      return k;
    reals_store(out.re + k, real);
    if (in_field)
      reals_store(out.im + k, mode * cubic(series.odd, square));
  }
  return out.count;
}

SPECIALIZED void exponentiate(Modes out, bool in_field) {
  for (size_t k = 0; k < out.count; k += REAL_LANES)
    reals_store(out.re + k, reals_exp(reals_load(out.re + k)));
  for (size_t k = 0; in_field && k < out.count; k += REAL_LANES) {
    const Complex polar = modes_load(out, k);
    const Phase phase = reals_phase(polar.im);
    modes_store(out, k, (Complex){polar.re * phase.cos, polar.re * phase.sin});
  }
}

// Long loops that wait to be multiplied in, and their factors at the modes 0 to GROUP.
typedef struct {
  _Alignas(64) double share[BATCH], re[GROUP + 1][BATCH], im[GROUP + 1][BATCH];
  size_t count;
} Batch;

static inline Phase phase_doubled(Phase x) {
  return (Phase){1 - 2 * x.sin * x.sin, 2 * x.sin * x.cos};
}

SPECIALIZED void find_first_factors(const FastFold *fold, Batch *batch, bool in_field) {
  for (size_t loop = 0; loop < batch->count + TOGETHER - 1 && loop < BATCH; loop += REAL_LANES) {
    const Doubles share = reals_load(batch->share + loop);
    // From a quarter of the angle, where the series is exact: the recurrence amplifies its error.
    const Phase phase = phase_doubled(phase_doubled(reals_phase(fold->step / 4 * share)));
    const Doubles twice = 2 * phase.cos;
    Complex before = {reals_all(1), reals_all(0)}, now = {phase.cos, phase.sin};
    if (in_field)
      now.im *= reals_tanh(system_source(&fold->run.system) * share);
    for (size_t mode = 0; mode <= GROUP; mode++) {
      reals_store(batch->re[mode] + loop, before.re);
      if (in_field)
        reals_store(batch->im[mode] + loop, before.im);
      const Complex next = {twice * now.re - before.re, twice * now.im - before.im};
      before = now;
      now = next;
    }
  }
}

// The real or the imaginary part of one loop's factor.
typedef struct {
  Doubles now, before;
} Oscillation;

// Starts the oscillation at the mode `first`. `parity` is the sign under k -> -k.
static inline Oscillation oscillation_start(const double *table, size_t first, double parity) {
  Oscillation wave;
#pragma GCC unroll 8
  for (size_t lane = 0; lane < REAL_LANES; lane++) {
    wave.now[lane] = table[(first + lane) * BATCH];
    wave.before[lane] = table[(GROUP - first - lane) * BATCH];
  }
  wave.before *= parity;
  return wave;
}

static inline Doubles oscillation_next(Oscillation *wave, double twice) {
  const Doubles now = wave->now;
  *wave = (Oscillation){twice * now - wave->before, now};
  return now;
}

static inline void multiply_real(const Batch *batch, size_t loop, size_t first, Modes out) {
  Oscillation wave[TOGETHER];
  double twice[TOGETHER];
  for (size_t n = 0; n < TOGETHER; n++) {
    wave[n] = oscillation_start(&batch->re[0][loop + n], first, 1);
    twice[n] = 2 * batch->re[GROUP][loop + n];
  }
#pragma GCC unroll 2
  for (size_t k = first; k < out.count; k += GROUP)
    reals_store(
        out.re + k,
        reals_load(out.re + k) *
            ((oscillation_next(&wave[0], twice[0]) * oscillation_next(&wave[1], twice[1])) *
             (oscillation_next(&wave[2], twice[2]) * oscillation_next(&wave[3], twice[3]))));
}

static inline void multiply_complex(const Batch *batch, size_t loop, size_t first, Modes out) {
  Oscillation re[TOGETHER_IN_FIELD], im[TOGETHER_IN_FIELD];
  double twice[TOGETHER_IN_FIELD];
  for (size_t n = 0; n < TOGETHER_IN_FIELD; n++) {
    re[n] = oscillation_start(&batch->re[0][loop + n], first, 1);
    im[n] = oscillation_start(&batch->im[0][loop + n], first, -1);
    twice[n] = 2 * batch->re[GROUP][loop + n];
  }
#pragma GCC unroll 2
  for (size_t k = first; k < out.count; k += GROUP) {
    const Complex a = {oscillation_next(&re[0], twice[0]), oscillation_next(&im[0], twice[0])};
    const Complex b = {oscillation_next(&re[1], twice[1]), oscillation_next(&im[1], twice[1])};
    modes_store(out, k, complex_times(modes_load(out, k), complex_times(a, b)));
  }
}

// A place in a list of loops, some of which stand for several.
typedef struct {
  size_t cluster;
  uint64_t copy;
} Place;

// Takes the next long loops, and fills the batch up with loops of no length, whose factor is 1.
static inline void fill_batch(const Configuration *c, double tick, Place *taken, Batch *batch) {
  memset(batch->share, 0, sizeof batch->share);
  for (batch->count = 0; batch->count < BATCH && taken->cluster < c->long_count;) {
    const Cluster loop = c->clusters[taken->cluster];
    batch->share[batch->count++] = tick * (double)(int64_t)loop.size;
    if (++taken->copy == loop.count)
      *taken = (Place){taken->cluster + 1, 0};
  }
}

// Sets `out` to the characteristic function of some loops, and returns the part that matters.
SPECIALIZED Modes fold_loops(const FastFold *fold, const Configuration *c, Modes out,
                             bool in_field) {
  const double tick = run_tick_share(&fold->run);
  Batch batch;
  Place taken = {0};
  fill_batch(c, tick, &taken, &batch);
  out.count = set_logarithms(short_series(fold, c), out, in_field);
  find_first_factors(fold, &batch, in_field);
  exponentiate(out, in_field);
  for (;;) {
    for (size_t loop = 0; loop < batch.count; loop += in_field ? TOGETHER_IN_FIELD : TOGETHER)
      for (size_t first = 0; first < GROUP; first += REAL_LANES)
        in_field ? multiply_complex(&batch, loop, first, out)
                 : multiply_real(&batch, loop, first, out);
    if (taken.cluster == c->long_count)
      return out;
    fill_batch(c, tick, &taken, &batch);
    find_first_factors(fold, &batch, in_field);
  }
}

static Modes fold_into(const FastFold *fold, const Configuration *c, double *work, size_t count) {
  double *const re = work, *const im = re + fold->modes;
  const Modes out = {re, im, count};
  return fold->run.system.field > 0 ? fold_loops(fold, c, out, true)
                                    : fold_loops(fold, c, out, false);
}

static inline void add_to(double *sums, const double *values, size_t count) {
  for (size_t k = 0; k < count; k += REAL_LANES)
    reals_store(sums + k, reals_load(sums + k) + reals_load(values + k));
}

// At B = 0 the imaginary parts stay 0.
static inline void add_modes(const FastFold *fold, double *sums, Modes values) {
  add_to(sums, values.re, values.count);
  if (fold->run.system.field > 0)
    add_to(sums + fold->modes, values.im, values.count);
}

// The loops that all graphs share are folded once.
static inline void add_sweep(const FastFold *fold, const Sweep *sweep, double *sums) {
  const Modes shared = fold_into(fold, &sweep->shared, fold->shared, fold->modes);
  if (sweep->redrawn) {
    const Modes graphs = {fold->graphs, fold->graphs + fold->modes, shared.count};
    const double weight = 1 / (double)sweep->graph_count;
    for (size_t k = 0; k < sweep->graph_count; k++)
      add_modes(fold, fold->graphs, fold_into(fold, &sweep->graphs[k], fold->factor, shared.count));
    for (size_t k = 0; k < shared.count; k += REAL_LANES) {
      const Complex product = complex_times(modes_load(shared, k), modes_load(graphs, k));
      modes_store(shared, k, (Complex){weight * product.re, weight * product.im});
      modes_store(graphs, k, (Complex){0});
    }
  }
  add_modes(fold, sums, shared);
}

#endif
