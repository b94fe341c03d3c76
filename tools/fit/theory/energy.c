// The ground-state energy from boxes at B = 0. The magnons' partition function is
//
//   ln Z = -beta n e0 + (N - 1)/2 (beta_0 - ln epsilon + (N - 2) beta_1 epsilon) + const,
//
// by Hasenfratz and Leutwyler, and eft_magnon_energy is its derivative by beta.
#include "fit/analysis.h"

#include <math.h>

// The natural size of the next term, which is 1/L^2 times the leading one. That is epsilon^2 in a
// plane, and epsilon in a solid.
static const double NATURAL_SIZE = 1;

static double energy(const Point *point, const double *constants, const double *ground) {
  return *ground + eft_magnon_energy(point->geometry, constants);
}

static bool fit_energy(Analysis *a) {
  Dataset *data = a->data;
  Points all;
  // The magnons add to the whole of H, with the term of a field along S^3.
  const bool in_field3 = data->magnet.perturbations.of[PARAMETER_FIELD3] != 0;
  if (!analysis_points(a, in_field3 ? "total_energy" : "energy", false, &all))
    return false;
  const Points points = points_from_size(all, a->options.min_size);
  if (!dataset_place(data, points))
    return false;
  for (Point *point = points.items; point < points.items + points.count; point++) {
    const Geometry *g = point->geometry;
    const double leading = fmax(fabs(eft_magnon_energy(g, data->constants)),
                                (g->components - 1) / (6 * g->beta * g->sites));
    const double next =
        NATURAL_SIZE * leading *
        pow(eft_natural_epsilon(g, data->constants), geometry_is_cold_solid(g) ? 1 : 2);
    point_omit(data, point, &next, 1);
  }
  Fit *fit = NEW(data->ctx, Fit, 1);
  if (!least_squares(data, &(Formula){"energy", energy, 1, {"ground_energy"}}, points, fit))
    return false;
  analysis_add(a,
               (Result){"ground_energy", dataset_omitted_as_systematic(a->data, *fit->parameters),
                        fit, NULL, NAN});
  return true;
}

const FitModel ENERGY_MODEL = {
    "energy",
    "the ground state's energy per site",
    "ground_energy",
    "size beta energy",
    "  Takes off the magnons' energy in each box, to two loops; in a cube that is\n"
    "  -(N - 1)/(6 V), and for a cold solid -(N - 1)/(4 V). The next term is taken as 0,\n"
    "  with an error of natural size.\n",
    "  for size in 6 8 12; do\n"
    "    xy-sim --size $size --sweeps 1e5 | xy-obs\n"
    "  done | xy-fit energy\n",
    fit_energy,
    ASSUME_MAGNONS | ASSUME_GROUND_STATE | ASSUME_NO_FIELD,
    INPUTS_RHO_AND_C,
    "min-size",
    .needs = {"energy", .runs = 2}};
