#include "lattice/grid.h"

Grid grid_new(Context *ctx, const uint32_t points[MAX_DIMENSION]) {
  Grid grid = {.count = 1};
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++) {
    grid.count *= grid.points[axis] = points[axis];
    grid.tables[axis] = context_require(ctx, gsl_fft_complex_wavetable_alloc(points[axis]));
    grid.spaces[axis] = context_require(ctx, gsl_fft_complex_workspace_alloc(points[axis]));
  }
  return grid;
}

static bool has_factors_up_to(uint32_t count, uint32_t largest) {
  for (uint32_t factor = 2; factor <= largest; factor++)
    while (count % factor == 0)
      count /= factor;
  return count == 1;
}

// GSL's time for a prime factor is in proportion to it.
Grid grid_for_pairs(Context *ctx, const Lattice *lattice) {
  uint32_t points[MAX_DIMENSION];
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++) {
    points[axis] = lattice->cells[axis];
    if (lattice->periodic >> axis & 1 && has_factors_up_to(points[axis], 19))
      continue;
    for (points[axis] = 2 * points[axis] - 1; !has_factors_up_to(points[axis], 5);)
      points[axis]++;
  }
  return grid_new(ctx, points);
}

void grid_free(Grid *grid) {
  for (uint32_t axis = 0; grid->count && axis < MAX_DIMENSION; axis++) {
    gsl_fft_complex_wavetable_free(grid->tables[axis]);
    gsl_fft_complex_workspace_free(grid->spaces[axis]);
  }
  *grid = (Grid){0};
}

size_t grid_index(const Grid *grid, const int32_t steps[MAX_DIMENSION]) {
  size_t index = 0;
  for (uint32_t axis = MAX_DIMENSION; axis--;) {
    const int32_t points = (int32_t)grid->points[axis];
    index = index * (size_t)points + (size_t)((steps[axis] % points + points) % points);
  }
  return index;
}

void grid_steps(const uint32_t points[MAX_DIMENSION], size_t index, int32_t steps[MAX_DIMENSION]) {
  for (uint32_t axis = 0; axis < MAX_DIMENSION; index /= points[axis++])
    steps[axis] = (int32_t)(index % points[axis]);
}

void grid_transform(const Grid *grid, double complex *values) {
  size_t stride = 1;
  for (uint32_t axis = 0; axis < MAX_DIMENSION; stride *= grid->points[axis++]) {
    const size_t points = grid->points[axis];
    for (size_t block = 0; points > 1 && block < grid->count; block += stride * points)
      for (size_t first = block; first < block + stride; first++)
        gsl_fft_complex_forward((double *)(values + first), stride, points, grid->tables[axis],
                                grid->spaces[axis]);
  }
}

uint32_t grid_place_of_cell(const uint32_t cells[MAX_DIMENSION], uint32_t cell) {
  int32_t at[MAX_DIMENSION];
  grid_steps(cells, cell, at);
  return (uint32_t)at[0] +
         (2 * cells[0] - 1) * ((uint32_t)at[1] + (2 * cells[1] - 1) * (uint32_t)at[2]);
}

const uint32_t *grid_points_of_differences(Context *ctx, const Grid *grid,
                                           const uint32_t cells[MAX_DIMENSION]) {
  const uint32_t spans[] = {2 * cells[0] - 1, 2 * cells[1] - 1, 2 * cells[2] - 1};
  const size_t count = (size_t)spans[0] * spans[1] * spans[2];
  uint32_t *points = NEW(ctx, uint32_t, count);
  for (size_t k = 0; k < count; k++) {
    int32_t at[MAX_DIMENSION];
    grid_steps(spans, k, at);
    for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
      at[axis] -= (int32_t)cells[axis] - 1;
    points[k] = (uint32_t)grid_index(grid, at);
  }
  return points + count / 2;
}
