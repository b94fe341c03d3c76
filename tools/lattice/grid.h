// A box of cells on a grid for Fourier transforms. An open axis is padded, so that no pair wraps
// around, and so is one whose number of cells has a large prime factor.
#ifndef XY_GRID_H
#define XY_GRID_H

#include "lattice/lattice.h"

#include <complex.h>
#include <gsl/gsl_fft_complex.h>

typedef struct {
  uint32_t points[MAX_DIMENSION]; // x runs fastest
  size_t count;
  gsl_fft_complex_wavetable *tables[MAX_DIMENSION];
  gsl_fft_complex_workspace *spaces[MAX_DIMENSION];
} Grid;

Grid grid_new(Context *ctx, const uint32_t points[MAX_DIMENSION]);
Grid grid_for_pairs(Context *ctx, const Lattice *lattice);
void grid_free(Grid *grid);

// The place on the grid of the cell that is any number of steps from the origin.
size_t grid_index(const Grid *grid, const int32_t steps[MAX_DIMENSION]);
// The other way, with steps from 0 on.
void grid_steps(const uint32_t points[MAX_DIMENSION], size_t index, int32_t steps[MAX_DIMENSION]);
// The difference of two cells' places says how many cells they are apart, along every axis.
uint32_t grid_place_of_cell(const uint32_t cells[MAX_DIMENSION], uint32_t cell);
// By such a difference, which may be negative: the point of the grid that lies so far from 0.
const uint32_t *grid_points_of_differences(Context *ctx, const Grid *grid,
                                           const uint32_t cells[MAX_DIMENSION]);

// Transforms the values with exp(-ikr), in place.
void grid_transform(const Grid *grid, double complex *values);

#endif
