// Sums of exp(ikr) at many wave vectors at once, by Fourier transforms over the box's cells. To
// take each site at each of them would cost the square of the sites.
#ifndef XY_WAVE_GRID_H
#define XY_WAVE_GRID_H

#include "lattice/grid.h"
#include "lattice/wave_vectors.h"
#include "stream/run.h"

typedef struct {
  uint32_t kind, point; // the site's number in its cell, and the cell's place on the grid
  uint32_t place;       // the difference of two says how many cells they are apart
  double sign;          // of S^1 in the user's frame
} GridSite;

typedef struct {
  Grid grid;
  size_t kinds, waves, site_count;
  GridSite *sites;
  const uint32_t *point_of; // by a difference of places, which may be negative
  uint32_t *wave_points;    // by wave vector
  double complex *phases;   // [wave][kind]: of the site's place in its cell
  double complex *line;     // room for one transform
} WaveGrid;

// NULL unless wave_vectors_suit_grid.
WaveGrid *wave_grid_new(Context *ctx, const Run *run, WaveVectors waves);

// `field` is [kind][point]. Sets out[wave] to its sum times exp(ikr), as real and imaginary part.
void wave_grid_sum_sites(const WaveGrid *g, const double *field, double (*out)[2]);
static inline size_t wave_grid_site(const WaveGrid *g, uint32_t site) {
  return g->sites[site].kind * g->grid.count + g->sites[site].point;
}

// `table` has a weight for each separation of two sites. Sets out[wave] to their sum times cos(kr).
void wave_grid_sum_pairs(const WaveGrid *g, const double *table, double *out);
static inline size_t wave_grid_separations(const WaveGrid *g) {
  return g->kinds * g->kinds * g->grid.count;
}
static inline size_t wave_grid_separation(const WaveGrid *g, uint32_t from, uint32_t to) {
  const GridSite *a = &g->sites[from], *b = &g->sites[to];
  return (a->kind * g->kinds + b->kind) * g->grid.count + (g->point_of - a->place)[b->place];
}

#endif
