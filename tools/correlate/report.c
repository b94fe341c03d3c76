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

// The estimates of S^1 and of S^3, by row.
typedef struct {
  Estimate *of[COMPONENTS];
} Rows;

// `table` is [row][the value, and then its samples]. It is taken apart in its own memory.
static Rows rows_of(Output *out, const Correlations *c, bool all_samples, double complex *table,
                    size_t count) {
  Context *ctx = out->rows.ctx;
  const size_t stride = c->pairs.blocks + 1;
  output_note(out, "blocks", "%zu", c->pairs.blocks);
  output_limit_samples(out, all_samples ? 0 : (double)(COMPONENTS * count * c->pairs.blocks));
  const Rows rows = {{NEW(ctx, Estimate, count), NEW(ctx, Estimate, count)}};
  double complex *both = NEW(ctx, double complex, stride);
  for (size_t row = 0; row < count; row++) {
    memcpy(both, table + row * stride, stride * sizeof *both);
    for (Component part = 0; part < COMPONENTS; part++) {
      double *samples = (double *)(table + row * stride) + part * stride;
      for (size_t k = 0; k < stride; k++) {
        const double value = part == OF_S3 ? cimag(both[k]) : creal(both[k]);
        samples[k] = fabs(value) < ROUNDING ? 0 : value;
      }
      Estimate estimate = estimate_from_jackknife(samples, c->pairs.blocks);
      estimate.error = estimate.error < 100 * ROUNDING * fabs(estimate.value) ? 0 : estimate.error;
      rows.of[part][row] = estimate_allowing_for_rare_events(ctx, estimate);
    }
  }
  for (Component part = 0; part < COMPONENTS; part++)
    estimates_bound_unreached(rows.of[part], count);
  return rows;
}

static void put_estimates(Output *out, Rows rows, size_t row) {
  for (Component part = 0; part < COMPONENTS; part++)
    output_estimate(out, rows.of[part][row]);
}

static size_t count_steps(const Lattice *lattice, uint32_t axis) {
  return lattice->periodic >> axis & 1 ? lattice->cells[axis] : 2 * lattice->cells[axis] - 1;
}

// Along an open axis the steps start below 0.
static Separation separation_of_row(const Correlations *c, size_t row) {
  Separation s = {0};
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++) {
    const size_t count = count_steps(c->lattice, axis);
    s.steps[axis] = (int32_t)(row % count) - (int32_t)(count - c->lattice->cells[axis]);
    row /= count;
  }
  s.from = row / c->kinds;
  s.to = row % c->kinds;
  return s;
}

static void put_separation(Output *out, const Correlations *c, const Basis *periods, Rows rows,
                           size_t row) {
  const Lattice *lattice = c->lattice;
  const Separation s = separation_of_row(c, row);
  output_word(out, unit_cell_site_name(out->rows.ctx, &lattice->cell, (uint32_t)s.from));
  output_word(out, unit_cell_site_name(out->rows.ctx, &lattice->cell, (uint32_t)s.to));
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
    output_exact(out, s.steps[axis]);
  const Vector of_cells = lattice_shift(lattice, s.steps);
  const Vector inside = vector_add(lattice_place(lattice, (uint32_t)s.to), -1,
                                   lattice_place(lattice, (uint32_t)s.from));
  // A spin 1/2 has the square 1/4, whatever happens.
  const bool is_self = s.from == s.to && !s.steps[0] && !s.steps[1] && !s.steps[2];
  for (Component part = 0; is_self && part < COMPONENTS; part++)
    if (fabs(rows.of[part][row].value - 0.25) < ROUNDING &&
        lattice_lines_of(lattice, (uint32_t)s.from).count == 1)
      rows.of[part][row].error = 0;
  put_estimates(out, rows, row);
  output_real(out, torus_distance(periods, of_cells), 10);
  output_real(out, torus_distance(periods, vector_add(of_cells, 1, inside)), 10);
  output_end_row(out);
}

void report_distances(Output *out, const Correlations *c, bool all_samples) {
  const Lattice *lattice = c->lattice;
  const size_t stride = c->pairs.blocks + 1, count = c->kinds * c->kinds * count_steps(lattice, 0) *
                                                     count_steps(lattice, 1) *
                                                     count_steps(lattice, 2);
  double complex *table = NEW(out->rows.ctx, double complex, count *stride);
  for (size_t row = 0; row < count; row++) {
    const Separation s = separation_of_row(c, row);
    double pairs = 1;
    for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
      pairs *=
          (double)lattice->cells[axis] - (lattice->periodic >> axis & 1 ? 0 : abs(s.steps[axis]));
    add_separation(c, s, lattice->periodic, 1 / (4 * pairs), table + row * stride);
  }
  output_columns(out, "from to x y z c1 c1_err c3 c3_err distance r");
  const Rows rows = rows_of(out, c, all_samples, table, count);
  const Basis periods = torus_periods(lattice);
  for (size_t row = 0; row < count; row++)
    put_separation(out, c, &periods, rows, row);
}

// [point of the box][sample]: the sums of one pair of kinds, transformed over the cells.
static void transform_kinds(Context *ctx, const Correlations *c, const Grid *box, Separation s,
                            double complex *table) {
  const size_t stride = c->pairs.blocks + 1;
  double complex *line = NEW(ctx, double complex, box->count);
  memset(table, 0, box->count * stride * sizeof *table);
  for (size_t k = 0; k < box->count; k++) {
    grid_steps(box->points, k, s.steps);
    add_separation(c, s, UINT32_MAX, 0.25 / c->lattice->sites, table + k * stride);
  }
  for (size_t sample = 0; sample < stride; sample++) {
    for (size_t k = 0; k < box->count; k++)
      line[k] = table[k * stride + sample];
    grid_transform(box, line);
    for (size_t k = 0; k < box->count; k++)
      table[k * stride + sample] = line[k];
  }
  context_free(ctx, line);
}

// The sums are even in r, so their transform keeps S^1 and S^3 apart.
void report_momenta(Output *out, const Correlations *c, bool all_samples) {
  Context *ctx = out->rows.ctx;
  output_columns(out, "qx qy qz s1 s1_err s3 s3_err");
  Grid box = grid_new(ctx, c->lattice->cells);
  const size_t stride = c->pairs.blocks + 1;
  double complex *table = NEW(ctx, double complex, box.count *stride);
  Separation s = {0};
  transform_kinds(ctx, c, &box, s, table);
  const Rows rows = rows_of(out, c, all_samples, table, box.count);
  for (size_t k = 0; k < box.count; k++) {
    grid_steps(box.points, k, s.steps);
    for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
      output_real(out, 2 * M_PI * s.steps[axis] / box.points[axis], 12);
    put_estimates(out, rows, k);
    output_end_row(out);
  }
  grid_free(&box);
}

// [wave][sample], from the pairs. Summed over both orders of the kinds, each of S^1 and S^3 is
// real.
static void transform_pairs(Context *ctx, const Correlations *c, double complex *out) {
  const Lattice *lattice = c->lattice;
  const size_t stride = c->pairs.blocks + 1;
  Grid box = grid_new(ctx, lattice->cells);
  double complex *table = NEW(ctx, double complex, box.count *stride);
  for (size_t kinds = 0; kinds < c->kinds * c->kinds; kinds++) {
    Separation s = {kinds / c->kinds, kinds % c->kinds};
    const Vector inside = vector_add(lattice_place(lattice, (uint32_t)s.to), -1,
                                     lattice_place(lattice, (uint32_t)s.from));
    transform_kinds(ctx, c, &box, s, table);
    for (size_t k = 0; k < c->waves.count; k++) {
      const Vector wave = c->waves.items[k];
      for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
        s.steps[axis] = (int32_t)lround(wave_vector_turns(lattice, wave, axis));
      const double complex phase = cexp(-I * vector_dot(wave, inside)),
                           *row = table + grid_index(&box, s.steps) * stride;
      for (size_t sample = 0; sample < stride; sample++)
        out[k * stride + sample] += phase * row[sample];
    }
  }
  grid_free(&box);
}

void report_waves(Output *out, const Correlations *c, bool all_samples) {
  Context *ctx = out->rows.ctx;
  output_columns(out, "kx ky kz s1 s1_err s3 s3_err");
  const size_t stride = c->pairs.blocks + 1;
  double complex *table = NEW(ctx, double complex, c->waves.count *stride);
  if (c->grid.count)
    transform_pairs(ctx, c, table);
  for (size_t k = 0; !c->grid.count && k < c->waves.count; k++)
    for (size_t sample = 0; sample < stride; sample++)
      table[k * stride + sample] =
          ((const double complex *)(c->pairs.means + sample * c->pairs.width))[k];
  const Rows rows = rows_of(out, c, all_samples, table, c->waves.count);
  for (size_t k = 0; k < c->waves.count; k++) {
    for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
      output_real(out, c->waves.items[k].of[axis], 12);
    put_estimates(out, rows, k);
    output_end_row(out);
  }
}
