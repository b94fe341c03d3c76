#include "eft/boson.h"

#include <complex.h>
#include <gsl/gsl_cblas.h>
#include <gsl/gsl_fft_complex.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_qrng.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_bessel.h>
#include <stdlib.h>
#include <string.h>

// The longest waves decide most of Phi, so their sizes and phases come from Sobol's sequence. Each
// block shifts that at random, and so the blocks are independent.
enum { EVEN_MODES = 20, MOST_WINDING = 4 };
static const double LEAST_WEIGHT = 1e-10; // of a winding
static const double KERNEL_REACH = 8;     // in units of the noise

typedef struct {
  size_t index;  // on the grid
  double weight; // a mode's <|theta_k|^2>, or a winding's probability
} Wave;

typedef struct {
  size_t along[2], points; // in space and in time; the second index runs fastest
  gsl_fft_complex_wavetable *tables[2];
  gsl_fft_complex_workspace *spaces[2];
  Wave *modes, *windings; // the first has one of each pair k and -k, by falling weight
  size_t mode_count, winding_count;
  double complex *theta, *phase;
} Grid;

static size_t index_of(const Grid *g, int n, int m) {
  return (size_t)(n + (int)g->along[0]) % g->along[0] * g->along[1] +
         (size_t)(m + (int)g->along[1]) % g->along[1];
}

static int by_weight(const void *left, const void *right) {
  const Wave *a = left, *b = right;
  return a->weight != b->weight ? (a->weight < b->weight) - (a->weight > b->weight)
                                : (a->index > b->index) - (a->index < b->index);
}

static void list_waves(Torus torus, Grid *g) {
  const int last[] = {(int)g->along[0] / 2 - 1, (int)g->along[1] / 2 - 1};
  for (int n = 0; n <= last[0]; n++)
    for (int m = n ? -last[1] : 1; m <= last[1]; m++)
      g->modes[g->mode_count++] =
          (Wave){index_of(g, n, m),
                 torus.eta / (2 * M_PI * (torus.aspect * n * n + m * m / torus.aspect))};
  qsort(g->modes, g->mode_count, sizeof *g->modes, by_weight);
  for (int n = -MOST_WINDING; n <= MOST_WINDING; n++)
    for (int m = -MOST_WINDING; m <= MOST_WINDING; m++)
      if (torus_winding_weight(torus, n, m) > LEAST_WEIGHT)
        g->windings[g->winding_count++] =
            (Wave){index_of(g, n, m), torus_winding_weight(torus, n, m)};
}

static Grid grid_new(Context *ctx, Torus torus, size_t shorter) {
  Grid g = {0};
  for (size_t axis = 0; axis < 2; axis++) {
    const double length = fmax(1, axis ? torus.aspect : 1 / torus.aspect);
    g.along[axis] = 4 * (size_t)round((double)shorter * length / 4);
    g.tables[axis] = context_require(ctx, gsl_fft_complex_wavetable_alloc(g.along[axis]));
    g.spaces[axis] = context_require(ctx, gsl_fft_complex_workspace_alloc(g.along[axis]));
  }
  g.points = g.along[0] * g.along[1];
  g.modes = NEW(ctx, Wave, g.points), g.windings = NEW(ctx, Wave, g.points);
  g.theta = NEW(ctx, double complex, g.points), g.phase = NEW(ctx, double complex, g.points);
  list_waves(torus, &g);
  return g;
}

static void grid_free(Grid *g) {
  for (size_t axis = 0; axis < 2; axis++) {
    gsl_fft_complex_wavetable_free(g->tables[axis]);
    gsl_fft_complex_workspace_free(g->spaces[axis]);
  }
}

static void transform(const Grid *g, double complex *values) {
  for (size_t n = 0; n < g->along[0]; n++)
    gsl_fft_complex_forward((double *)(values + n * g->along[1]), 1, g->along[1], g->tables[1],
                            g->spaces[1]);
  for (size_t m = 0; m < g->along[1]; m++)
    gsl_fft_complex_forward((double *)(values + m), g->along[1], g->along[0], g->tables[0],
                            g->spaces[0]);
}

// Returns the grid's <Phi^2> without the normal order, and sets its <theta^2>.
static double mean_square(const Grid *g, double *variance) {
  memset(g->theta, 0, g->points * sizeof *g->theta);
  for (const Wave *mode = g->modes; mode < g->modes + g->mode_count; mode++)
    g->theta[mode->index] = 2 * mode->weight;
  transform(g, g->theta);
  *variance = creal(*g->theta);
  for (size_t k = 0; k < g->points; k++)
    g->phase[k] = exp(creal(g->theta[k]) - *variance) / (double)g->points;
  transform(g, g->phase);
  double sum = 0;
  for (const Wave *winding = g->windings; winding < g->windings + g->winding_count; winding++)
    sum += winding->weight * creal(g->phase[winding->index]);
  return sum;
}

// Both the real and the imaginary part of the result are a field theta.
static void draw_fields(const Grid *g, gsl_rng *random, const double *even, const double *shifts) {
  memset(g->theta, 0, g->points * sizeof *g->theta);
  for (size_t k = 0; k < g->mode_count; k++) {
    const double size = sqrt(2 * g->modes[k].weight);
    if (k >= EVEN_MODES) {
      const double real = gsl_ran_gaussian_ziggurat(random, size);
      g->theta[g->modes[k].index] = real + I * gsl_ran_gaussian_ziggurat(random, size);
      continue;
    }
    const double share = fmod(even[k] + shifts[k], 1),
                 turn = even[EVEN_MODES + k] + shifts[EVEN_MODES + k];
    g->theta[g->modes[k].index] = size * sqrt(-2 * log1p(-share)) * cexp(2 * M_PI * I * turn);
  }
  transform(g, g->theta);
}

// `unit` turns a sum over the grid into bins.
static void add_fields(const Grid *g, double unit, size_t block, Boson *out) {
  for (int part = 0; part < 2; part++) {
    for (size_t k = 0; k < g->points; k++) {
      const double theta = part ? cimag(g->theta[k]) : creal(g->theta[k]);
      g->phase[k] = cos(theta) + I * sin(theta);
    }
    transform(g, g->phase);
    for (const Wave *winding = g->windings; winding < g->windings + g->winding_count; winding++)
      out->bins[lround(cabs(g->phase[winding->index]) * unit)][block] += winding->weight;
  }
}

static void sample(const Grid *g, uint64_t draws, double unit, Boson *out) {
  gsl_rng *random = context_require(out->ctx, gsl_rng_alloc(gsl_rng_taus2));
  gsl_qrng *sobol = context_require(out->ctx, gsl_qrng_alloc(gsl_qrng_sobol, 2 * EVEN_MODES));
  for (size_t block = 0; block < BOSON_BLOCKS; block++) {
    double even[2 * EVEN_MODES] = {0},
                    shifts[2 * EVEN_MODES]; // GSL's sequence leaves out this origin
    for (size_t k = 0; k < COUNT_OF(shifts); k++)
      shifts[k] = gsl_rng_uniform(random);
    gsl_qrng_init(sobol);
    for (uint64_t draw = 0; draw < draws / BOSON_BLOCKS; draw++) {
      draw_fields(g, random, even, shifts);
      add_fields(g, unit, block, out);
      gsl_qrng_get(sobol, even);
    }
    double *first = &out->bins[0][block];
    cblas_dscal((int)out->bin_count, 1 / cblas_dasum((int)out->bin_count, first, BOSON_BLOCKS),
                first, BOSON_BLOCKS);
  }
  gsl_qrng_free(sobol);
  gsl_rng_free(random);
}

Boson boson_new(Context *ctx, const Luttinger *chain, BosonEffort effort) {
  Grid grid = grid_new(ctx, chain->torus, effort.grid);
  double variance = 0;
  const double square = mean_square(&grid, &variance);
  const double largest =
      exp((variance - chain->torus.eta * torus_green_constant(chain->torus)) / 2) /
      sqrt(chain->integral);
  const double noise = sqrt((1 - largest * largest * square) / 2);
  // The true vector leans towards Phi, and more so the smaller eta is. Grids of 8 to 24 measure
  // that.
  Boson boson = {ctx, noise, noise / 4, 0.4 * (1 - chain->torus.eta) * noise * noise};
  boson.bin_count = (size_t)(largest / boson.step) + 2;
  boson.bins = (double(*)[BOSON_BLOCKS])NEW(ctx, double, BOSON_BLOCKS *boson.bin_count);
  sample(&grid, effort.draws, largest / boson.step / (double)grid.points, &boson);
  grid_free(&grid);
  return boson;
}

// Each block's bins, convolved with the Gaussian vector. That is Rice's distribution.
static void block_densities(const Boson *b, double x, double densities[BOSON_BLOCKS]) {
  const double variance = b->noise * b->noise, reach = KERNEL_REACH * b->noise;
  memset(densities, 0, BOSON_BLOCKS * sizeof *densities);
  for (size_t bin = (size_t)(fmax(0, x - reach) / b->step);
       bin < b->bin_count && (double)bin * b->step < x + reach; bin++) {
    const double r = (double)bin * b->step;
    const double kernel = exp(-gsl_pow_2(x - r) / (2 * variance)) *
                          gsl_sf_bessel_I0_scaled(x * r / variance) / (2 * M_PI * variance);
    for (size_t block = 0; block < BOSON_BLOCKS; block++)
      densities[block] += kernel * b->bins[bin][block];
  }
}

// The mean over all blocks, and then over all but each.
static void jackknife(const double blocks[BOSON_BLOCKS], double out[1 + BOSON_BLOCKS]) {
  double sum = 0;
  for (size_t block = 0; block < BOSON_BLOCKS; block++)
    sum += blocks[block];
  out[0] = sum / BOSON_BLOCKS;
  for (size_t block = 0; block < BOSON_BLOCKS; block++)
    out[1 + block] = (sum - blocks[block]) / (BOSON_BLOCKS - 1);
}

Estimate boson_density(const Boson *b, double x) {
  double densities[BOSON_BLOCKS], *samples = NEW(b->ctx, double, 1 + BOSON_BLOCKS);
  block_densities(b, x, densities);
  jackknife(densities, samples);
  return estimate_from_jackknife(samples, BOSON_BLOCKS);
}

static Estimate with_doubt(const double *samples, double doubt) {
  Estimate estimate = estimate_from_jackknife(samples, BOSON_BLOCKS);
  estimate.error = hypot(estimate.error, doubt);
  return estimate;
}

BosonMoments boson_moments(const Boson *b) {
  enum { POWERS = 5, SAMPLES = 1 + BOSON_BLOCKS };
  double sums[POWERS][BOSON_BLOCKS] = {{0}}, means[POWERS][SAMPLES], densities[BOSON_BLOCKS];
  for (size_t k = 0; (double)k < (double)b->bin_count + KERNEL_REACH * b->noise / b->step; k++) {
    const double x = ((double)k + 0.5) * b->step;
    block_densities(b, x, densities);
    for (int power = 0; power < POWERS; power++)
      for (size_t block = 0; block < BOSON_BLOCKS; block++)
        sums[power][block] += gsl_pow_int(x, power + 1) * densities[block];
  }
  for (int power = 0; power < POWERS; power++)
    jackknife(sums[power], means[power]);
  double(*of)[SAMPLES] = (double(*)[SAMPLES])NEW(b->ctx, double, (size_t)5 * SAMPLES);
  for (size_t k = 0; k < SAMPLES; k++) {
    double m[POWERS]; // rescaled, so that each sample has the exact mean square
    for (int power = 0; power < POWERS; power++)
      m[power] = means[power][k] / means[0][k] * pow(means[0][k] / means[2][k], power / 2.0);
    of[0][k] = m[1];
    of[1][k] = 1 - m[1] * m[1];
    of[2][k] = of[1][k] / (m[1] * m[1]);
    of[3][k] = (m[3] - m[1] * (3 - 2 * m[1] * m[1])) / pow(of[1][k], 1.5);
    of[4][k] = 1.5 * m[4];
  }
  return (BosonMoments){with_doubt(of[0], b->doubt / 2), with_doubt(of[1], b->doubt),
                        with_doubt(of[2], b->doubt), with_doubt(of[3], 2 * b->doubt / *of[1]),
                        with_doubt(of[4], 6 * b->doubt)};
}
