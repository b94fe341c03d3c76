#include "fold/fast.h"

#include "measure/field.h"

#include <complex.h>
#include <math.h>

// The clones differ in speed only: without fused multiply-adds they round alike.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define VECTORIZED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORIZED
#endif

enum { GROUP = 8, MAX_MODES = 1 << 14, TAYLOR_ORDER = 7 };
static const double REACH = 1.6;          // of k s at the cut: the radius of the series for ln cos
static const double NEGLIGIBLE_LOG = -21; // a graph's transform is dropped below 1e-9

FastFold fast_fold_new(Context *ctx, const Run *run) {
  const double cut = run_cut_share(run), tilt = model_source(&run->model) * cut;
  FastFold fold = {.run = *run, .step = 2 * M_PI / FAST_PERIOD};
  fold.modes = size_min(MAX_MODES, (size_t)ceil(REACH / (cut * fold.step) / GROUP) * GROUP);
  fold.series = NEW(ctx, double, fold.modes * 2 * SHORT_SUMS);
  fold.work = NEW(ctx, double, 2 * fold.modes);
  for (size_t mode = 0; mode < fold.modes; mode++) {
    const double complex x = tilt + I * ((double)mode * fold.step * cut);
    double complex power = 1;
    double real_power = 1;
    for (size_t m = 0; m < SHORT_SUMS; m++) {
      power *= x * x;
      real_power *= tilt * tilt;
      const double complex term = LOG_COSH_SERIES[m] / SHORT_SUM_SCALE * (power - real_power);
      fold.series[2 * m * fold.modes + mode] = creal(term);
      fold.series[(2 * m + 1) * fold.modes + mode] = cimag(term);
    }
  }
  return fold;
}

// The logarithm of the short loops' product. Returns how many modes are not negligible.
static inline size_t sum_series(const FastFold *fold, const Configuration *c, double *restrict re,
                                double *restrict im) {
  const size_t modes = fold->modes;
  const double *restrict series = fold->series;
  double sums[SHORT_SUMS];
  for (size_t m = 0; m < SHORT_SUMS; m++)
    sums[m] = (double)c->short_sums[m];
  size_t count = 0;
  for (; count < modes && (!count || re[count - 1] > NEGLIGIBLE_LOG); count += GROUP)
    for (size_t lane = 0; lane < GROUP; lane++) {
      double x = 0, y = 0;
      for (size_t m = 0; m < SHORT_SUMS; m++) {
        x += sums[m] * series[2 * m * modes + count + lane];
        y += sums[m] * series[(2 * m + 1) * modes + count + lane];
      }
      re[count + lane] = x;
      im[count + lane] = y;
    }
  return count;
}

// exp(w) as a Taylor polynomial of w/2^n, squared n times: libm has no vector cexp.
static inline void exponentiate(double *restrict re, double *restrict im, size_t count) {
  int squarings = 0;
  frexp(1 + fabs(re[count - 1]) + fabs(im[count - 1]), &squarings);
  const double scale = ldexp(1, -squarings);
  for (size_t k = 0; k < count; k++) {
    const double x = re[k] * scale, y = im[k] * scale;
    double u = 1, v = 0;
#pragma GCC unroll 8
    for (int order = TAYLOR_ORDER; order; order--) {
      const double next = 1 + (u * x - v * y) * (1.0 / order);
      v = (u * y + v * x) * (1.0 / order);
      u = next;
    }
    re[k] = u;
    im[k] = v;
  }
  while (squarings--)
    for (size_t k = 0; k < count; k++) {
      const double x = re[k], y = im[k];
      re[k] = (x - y) * (x + y);
      im[k] = 2 * x * y;
    }
}

// cos(k s) and tanh(h s) sin(k s) at one group of modes.
typedef struct {
  double re[GROUP], im[GROUP];
} Factors;

// Multiplies by one loop's factor, stepping a group at a time with Chebyshev's recurrence.
static inline void multiply(double *restrict re, double *restrict im, size_t count, double angle,
                            double polarization) {
  double cosine[GROUP + 1] = {1, cos(angle)}, sine[GROUP + 1] = {0, polarization * sin(angle)};
  for (size_t k = 2; k <= GROUP; k++) {
    cosine[k] = 2 * cosine[1] * cosine[k - 1] - cosine[k - 2];
    sine[k] = 2 * cosine[1] * sine[k - 1] - sine[k - 2];
  }
  Factors now, before;
  for (size_t lane = 0; lane < GROUP; lane++) {
    now.re[lane] = cosine[lane];
    now.im[lane] = sine[lane];
    before.re[lane] = cosine[GROUP - lane];
    before.im[lane] = -sine[GROUP - lane];
  }
  const double twice = 2 * cosine[GROUP];
  for (const double *end = re + count; re < end; re += GROUP, im += GROUP)
#pragma GCC unroll 1
    for (size_t lane = 0; lane < GROUP; lane++) {
      const double x = re[lane], y = im[lane], u = now.re[lane], v = now.im[lane];
      re[lane] = x * u - y * v;
      im[lane] = x * v + y * u;
      now.re[lane] = twice * u - before.re[lane];
      now.im[lane] = twice * v - before.im[lane];
      before.re[lane] = u;
      before.im[lane] = v;
    }
}

VECTORIZED void fast_fold_add(const FastFold *fold, const Configuration *c, double *sums) {
  double *re = fold->work, *im = fold->work + fold->modes;
  const double tick = run_tick_share(&fold->run), source = model_source(&fold->run.model);
  const size_t count = sum_series(fold, c, re, im);
  exponentiate(re, im, count);
  for (const Cluster *loop = c->clusters; loop < c->clusters + c->long_count; loop++) {
    const double share = tick * (double)loop->size;
    const double polarization = source > 0 ? 1 - 2 / (exp(fmin(2 * source * share, 99)) + 1) : 0;
    for (uint64_t copy = 0; copy < loop->count; copy++)
      multiply(re, im, count, fold->step * share, polarization);
  }
  for (size_t k = 0; k < count; k++) {
    sums[k] += re[k];
    sums[fold->modes + k] += im[k];
  }
}
