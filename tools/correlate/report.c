#include "correlate/report.h"

#include <math.h>
#include <stdlib.h>

static const double ROUNDING = 1e-13; // of a value, by the transforms

typedef struct {
  size_t from, to;
  int32_t steps[MAX_DIMENSION];
} Separation;

// Both orders of its pairs, in one jackknife sample, as 4 (S^1 S^1 + i S^3 S^3).
static double complex sum_at(const Correlations *c, size_t sample, Separation s) {
  const double complex *sums = (const double complex *)(c->pairs.means + sample * c->pairs.width);
  const size_t back = grid_index(&c->grid, (int32_t[]){-s.steps[0], -s.steps[1], -s.steps[2]});
  return sums[(s.from * c->kinds + s.to) * c->grid.count + grid_index(&c->grid, s.steps)] +
         sums[(s.to * c->kinds + s.from) * c->grid.count + back];
}

// Adds, for each sample, the pairs at that separation. Along the axes in `wrapped`, those that go
// the other way around count too, which a padded grid holds apart.
static void add_separation(const Correlations *c, Separation s, uint32_t wrapped, double unit,
                           double complex *samples) {
  for (uint32_t turned = 0; turned < 1U << MAX_DIMENSION; turned++) {
    Separation own = s;
    bool exists = !(turned & ~wrapped);
    for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
      if (turned >> axis & 1) {
        exists &= s.steps[axis] && c->grid.points[axis] > c->lattice->cells[axis];
        own.steps[axis] -= (int32_t)c->lattice->cells[axis];
      }
    for (size_t sample = 0; exists && sample <= c->pairs.blocks; sample++)
      samples[sample] += unit * sum_at(c, sample, own);
  }
}

typedef struct {
  Output *out;
  size_t blocks;
  bool with_samples;
  double *parts[2]; // of S^1 and S^3: the value, and then its samples
} Printer;

static Printer printer_new(Output *out, const Correlations *c, bool with_samples,
                           const char *letter) {
  Context *ctx = out->rows.ctx;
  const size_t blocks = c->pairs.blocks;
  output_note(out, "blocks", "%zu", blocks);
  output_sample_columns(out, context_format(ctx, "%s1", letter), with_samples ? blocks : 0);
  output_sample_columns(out, context_format(ctx, "%s3", letter), with_samples ? blocks : 0);
  return (Printer){
      out, blocks, with_samples, {NEW(ctx, double, blocks + 1), NEW(ctx, double, blocks + 1)}};
}

// Ends the row, with `last` after the estimates unless it is NaN. Returns that of S^1.
static Estimate put_estimates(const Printer *p, const double complex *samples, double last) {
  Estimate estimates[2];
  for (size_t part = 0; part < 2; part++) {
    for (size_t k = 0; k <= p->blocks; k++) {
      const double value = part ? cimag(samples[k]) : creal(samples[k]);
      p->parts[part][k] = fabs(value) < ROUNDING ? 0 : value;
    }
    estimates[part] = estimate_from_jackknife(p->parts[part], p->blocks);
    if (estimates[part].error < 100 * ROUNDING * fabs(estimates[part].value))
      estimates[part].error = 0;
    output_estimate(p->out, estimates[part]);
  }
  if (!isnan(last))
    output_real(p->out, last, 10);
  for (size_t part = 0; p->with_samples && part < 2; part++)
    output_samples(p->out, estimates[part]);
  output_end_row(p->out);
  return *estimates;
}

// The rows that few loops have reached, and the least distance among them.
typedef struct {
  size_t count;
  double distance;
} RareRows;

// c1 counts the loops that pass both sites, so k of them give it a relative error of 1/sqrt(k).
static bool is_rare(const Correlations *c, Estimate c1) {
  static const double ENOUGH_LOOPS = 50;
  return c1.value == 0 ? c->lattice->pieces.count == 1 : c1.error * sqrt(ENOUGH_LOOPS) > c1.value;
}

static void put_separation(const Printer *p, const Correlations *c, Separation s,
                           double complex *samples, RareRows *rare) {
  const Lattice *lattice = c->lattice;
  double pairs = 1, square = 0;
  output_exact(p->out, lattice->cell.numbers[s.from]);
  output_exact(p->out, lattice->cell.numbers[s.to]);
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++) {
    const double cells = lattice->cells[axis], steps = abs(s.steps[axis]);
    const bool is_periodic = lattice->periodic >> axis & 1;
    pairs *= is_periodic ? cells : cells - steps;
    square += pow(lattice->sides[axis] * (is_periodic ? fmin(steps, cells - steps) : steps), 2);
    output_exact(p->out, s.steps[axis]);
  }
  for (size_t k = 0; k <= p->blocks; k++)
    samples[k] = 0;
  add_separation(c, s, lattice->periodic, 1 / (4 * pairs), samples);
  if (is_rare(c, put_estimates(p, samples, sqrt(square))))
    *rare = (RareRows){rare->count + 1, fmin(rare->distance, sqrt(square))};
}

void report_distances(Output *out, const Correlations *c, bool with_samples) {
  const Lattice *lattice = c->lattice;
  output_columns(out, "from to x y z c1 c1_err c3 c3_err distance");
  const Printer printer = printer_new(out, c, with_samples, "c");
  double complex *samples = NEW(out->rows.ctx, double complex, printer.blocks + 1);
  uint32_t spans[MAX_DIMENSION], backwards[MAX_DIMENSION];
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++) {
    backwards[axis] = lattice->periodic >> axis & 1 ? 0 : lattice->cells[axis] - 1;
    spans[axis] = lattice->cells[axis] + backwards[axis];
  }
  RareRows rare = {0, INFINITY};
  for (size_t kinds = 0; kinds < c->kinds * c->kinds; kinds++)
    for (size_t k = 0; k < (size_t)spans[0] * spans[1] * spans[2]; k++) {
      Separation s = {kinds / c->kinds, kinds % c->kinds};
      grid_steps(spans, k, s.steps);
      for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
        s.steps[axis] -= (int32_t)backwards[axis];
      put_separation(&printer, c, s, samples, &rare);
    }
  if (rare.count)
    context_warn(out->rows.ctx,
                 "%zu rows, from the distance %.3g on, rest on a few rare loops or on none, and "
                 "their errors can be several times too small",
                 rare.count, rare.distance);
}

// The sums are even in r, so their transform keeps S^1 and S^3 apart.
void report_momenta(Output *out, const Correlations *c, bool with_samples) {
  Context *ctx = out->rows.ctx;
  output_columns(out, "qx qy qz s1 s1_err s3 s3_err");
  const Printer printer = printer_new(out, c, with_samples, "s");
  Grid box = grid_new(ctx, c->lattice->cells);
  const size_t stride = printer.blocks + 1;
  double complex *table = NEW(ctx, double complex, box.count *stride),
                 *line = NEW(ctx, double complex, box.count);
  Separation s = {0};
  for (size_t k = 0; k < box.count; k++) {
    grid_steps(box.points, k, s.steps);
    add_separation(c, s, UINT32_MAX, 0.25 / c->lattice->sites, table + k * stride);
  }
  for (size_t sample = 0; sample < stride; sample++) {
    for (size_t k = 0; k < box.count; k++)
      line[k] = table[k * stride + sample];
    grid_transform(&box, line);
    for (size_t k = 0; k < box.count; k++)
      table[k * stride + sample] = line[k];
  }
  for (size_t k = 0; k < box.count; k++) {
    grid_steps(box.points, k, s.steps);
    for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
      output_real(out, 2 * M_PI * s.steps[axis] / box.points[axis], 12);
    put_estimates(&printer, table + k * stride, NAN);
  }
  grid_free(&box);
}
