#include "abel/sharpen.h"

#include <complex.h>
#include <gsl/gsl_fft_halfcomplex.h>
#include <gsl/gsl_fft_real.h>
#include <math.h>
#include <string.h>

static const double TAPER_MIDDLE = 0.9, TAPER_WIDTH = 0.04; // in units of the last mode
static const double WIDE_MIDDLE = 0.7, WIDE_WIDTH = 0.14;   // some revival of a comb lies in it
// The band then holds as much as all modes beyond the taper, if they fall by e^3 from 0 to the
// last.
static const double BAND_HEIGHT = 3.5;
// sigma k, up to which a table of seven digits keeps its modes through the division.
static const double REACH_OF_FEW_DIGITS = 4.4;

typedef enum { SHARP, BAND, BAND_OUT_OF_PHASE } Filter;

typedef struct {
  size_t rows, points;
  double complex *gains; // by mode
  double *line;
} Convolution;

static double spacing(const Entries *all) {
  return (all->items[all->count - 1].x - all->items->x) / (double)(all->count - 1);
}

bool sharpen_is_possible(const Entries *all) {
  const double first = all->items->x, last = all->items[all->count - 1].x, step = spacing(all);
  bool is_whole = fabs(first + last) < 0.1 * (last - first) && last > 0.49;
  for (size_t k = 0; is_whole && k < all->count; k++)
    is_whole = fabs(all->items[k].x - first - (double)k * step) < 1e-6 * step;
  return is_whole;
}

static double complex gain(Filter filter, Resolution r, double k) {
  const double u = (k / r.last_mode - TAPER_MIDDLE) / TAPER_WIDTH;
  if (k >= r.last_mode)
    return 0;
  // Without smoothing nothing is tapered, and the band has the modes' own sharp end.
  const double v = r.has_spikes ? (k / r.last_mode - WIDE_MIDDLE) / WIDE_WIDTH : u;
  const double band = r.smoothing > 0 ? BAND_HEIGHT * exp(-v * v) : erfc(-u) / 2;
  const double complex width = r.smoothing * (k + I * r.source);
  return cexp(width * width / 2) * (filter == SHARP  ? erfc(u) / 2
                                    : filter == BAND ? band
                                                     : I * band);
}

static Convolution convolution_new(Context *ctx, const Entries *all, Filter filter, Resolution r) {
  const double step = spacing(all);
  if (r.last_mode == 0)
    r.last_mode = REACH_OF_FEW_DIGITS / r.smoothing;
  r.last_mode = fmin(r.last_mode, M_PI / step);
  Convolution c = {all->count, 2};
  while (c.points < 2 * c.rows)
    c.points *= 2;
  c.line = NEW(ctx, double, c.points);
  c.gains = NEW(ctx, double complex, c.points / 2);
  for (size_t mode = 0; mode < c.points / 2; mode++)
    c.gains[mode] = gain(filter, r, 2 * M_PI * (double)mode / ((double)c.points * step));
  return c;
}

// Convolves the first rows of `line`, in place.
static void convolve(const Convolution *c) {
  double *line = c->line;
  memset(line + c->rows, 0, (c->points - c->rows) * sizeof *line);
  gsl_fft_real_radix2_transform(line, 1, c->points);
  line[0] *= creal(c->gains[0]);
  line[c->points / 2] = 0;
  for (size_t mode = 1; mode < c->points / 2; mode++) {
    const double complex value = c->gains[mode] * (line[mode] + I * line[c->points - mode]);
    line[mode] = creal(value);
    line[c->points - mode] = cimag(value);
  }
  gsl_fft_halfcomplex_radix2_inverse(line, 1, c->points);
}

static Entries with_parts(Context *ctx, const Entries *all, size_t parts) {
  Entries out = {NEW(ctx, Entry, all->count), all->count, parts, all->has_errors};
  for (size_t row = 0; row < all->count; row++) {
    out.items[row] = all->items[row];
    out.items[row].parts = NEW(ctx, double, parts);
  }
  return out;
}

Entries sharpen_rows(Context *ctx, const Entries *all, Resolution resolution) {
  const Convolution c = convolution_new(ctx, all, SHARP, resolution);
  const Entries out = with_parts(ctx, all, all->blocks);
  for (size_t part = 0; part <= all->blocks; part++) { // and last the values
    for (size_t row = 0; row < c.rows; row++)
      c.line[row] = part < all->blocks ? all->items[row].parts[part] : all->items[row].y;
    convolve(&c);
    for (size_t row = 0; row < c.rows; row++)
      *(part < all->blocks ? &out.items[row].parts[part] : &out.items[row].y) = c.line[row];
  }
  return out;
}

Entries sharpen_doubts(Context *ctx, const Entries *all, Resolution resolution) {
  const Entries out = with_parts(ctx, all, DOUBTS);
  for (size_t part = 0; part < DOUBTS; part++) {
    const Convolution c = convolution_new(ctx, all, part ? BAND_OUT_OF_PHASE : BAND, resolution);
    for (size_t row = 0; row < c.rows; row++)
      c.line[row] = all->items[row].y;
    convolve(&c);
    // Out of phase it is odd in x, and would cancel between the two sides.
    for (size_t row = 0; row < c.rows; row++)
      out.items[row].parts[part] = part && all->items[row].x < 0 ? -c.line[row] : c.line[row];
  }
  return out;
}
