#include "sampler/wave_grid.h"

#include "lattice/turn.h"

#include <math.h>

static void place_sites(Context *ctx, const Lattice *lattice, WaveGrid *g) {
  const int8_t *signs = turn_signs(ctx, lattice);
  g->point_of = grid_points_of_differences(ctx, &g->grid, lattice->cells);
  for (uint32_t cell = 0; cell < lattice_cell_count(lattice); cell++)
    for (uint32_t kind = 0; kind < g->kinds; kind++) {
      const uint32_t site = lattice_site(lattice, cell, kind).site;
      g->sites[site] =
          (GridSite){kind, cell, grid_place_of_cell(lattice->cells, cell), signs[site]};
    }
}

static void free_grid(void *grid) {
  grid_free(grid);
}

WaveGrid *wave_grid_new(Context *ctx, const Run *run, WaveVectors waves) {
  const Lattice *lattice = lattice_clean(run->system.lattice);
  if (!wave_vectors_suit_grid(lattice, waves))
    return NULL;
  const size_t kinds = lattice->cell.site_count;
  WaveGrid *g = NEW(ctx, WaveGrid, 1);
  *g = (WaveGrid){grid_new(ctx, lattice->cells),
                  kinds,
                  waves.count,
                  lattice->sites,
                  NEW(ctx, GridSite, lattice->sites),
                  .wave_points = NEW(ctx, uint32_t, waves.count),
                  NEW(ctx, double complex, waves.count *kinds),
                  NEW(ctx, double complex, lattice_cell_count(lattice))};
  context_on_release(ctx, free_grid, &g->grid);
  place_sites(ctx, lattice, g);
  for (size_t wave = 0; wave < waves.count; wave++) {
    int32_t steps[MAX_DIMENSION];
    for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++) // the transform has exp(-ikr)
      steps[axis] = -(int32_t)lround(wave_vector_turns(lattice, waves.items[wave], axis));
    g->wave_points[wave] = (uint32_t)grid_index(&g->grid, steps);
    for (uint32_t kind = 0; kind < kinds; kind++)
      g->phases[wave * kinds + kind] =
          cexp(I * vector_dot(waves.items[wave], lattice_place(lattice, kind)));
  }
  return g;
}

static void transform(const WaveGrid *g, const double *values) {
  for (size_t point = 0; point < g->grid.count; point++)
    g->line[point] = values[point];
  grid_transform(&g->grid, g->line);
}

void wave_grid_sum_sites(const WaveGrid *g, const double *field, double (*out)[2]) {
  for (size_t kind = 0; kind < g->kinds; kind++) {
    transform(g, field + kind * g->grid.count);
    for (size_t wave = 0; wave < g->waves; wave++) {
      const double complex sum = g->phases[wave * g->kinds + kind] * g->line[g->wave_points[wave]];
      out[wave][0] = (kind ? out[wave][0] : 0) + creal(sum);
      out[wave][1] = (kind ? out[wave][1] : 0) + cimag(sum);
    }
  }
}

void wave_grid_sum_pairs(const WaveGrid *g, const double *table, double *out) {
  for (size_t pair = 0; pair < g->kinds * g->kinds; pair++) {
    transform(g, table + pair * g->grid.count);
    for (size_t wave = 0; wave < g->waves; wave++) {
      const double complex *phases = g->phases + wave * g->kinds;
      out[wave] =
          (pair ? out[wave] : 0) + creal(phases[pair % g->kinds] * conj(phases[pair / g->kinds]) *
                                         g->line[g->wave_points[wave]]);
    }
  }
}
