#include "eft/validity.h"
#include "lattice/caveats.h"

#include <math.h>
#include <string.h>

// Of L sqrt(1 - |delta|). By spin waves, the gap of the third direction near delta = 1, and the
// momentum at which the magnons bend near -1, are then about as large as the box's lowest mode.
static const double CROSSOVER = 4;

static bool is_triangular(Magnet magnet) {
  return !strcmp(magnet.material->description.of[KEY_LATTICE], "triangular");
}

// A field along S^3, a single-ion term, or a cell's own terms, can leave order in the plane at any
// delta.
static bool has_axis(Magnet magnet) {
  const bool has_own_terms = caveats_have(magnet.material->caveats, CAVEAT_OWN_TERMS);
  return has_own_terms ||
         (perturbations_have_axis(&magnet.perturbations, false) && magnet.components == 2);
}

double magnet_least_size(Magnet magnet) {
  const double *perturbations = magnet.perturbations.of;
  const double gap =
      sqrt(pow(perturbations[PARAMETER_FIELD3] / 2, 2) + fabs(perturbations[PARAMETER_SINGLE_ION]));
  if (has_axis(magnet) && fabs(magnet.delta) >= 1) // then they give the third direction its gap
    return gap > 0 ? CROSSOVER / gap : 0;
  return (is_triangular(magnet) ? magnet.delta < 0 : magnet.delta != 0) && fabs(magnet.delta) < 1
             ? CROSSOVER / sqrt(1 - fabs(magnet.delta))
             : 0;
}

// Above this the lattice's umklapp term falls more slowly than L^(eta - 2), and at 1 not at all.
static const double CHAIN_MOST_DELTA = 0.7;

static bool check_chain(Context *ctx, Magnet magnet, double size) {
  const Material *material = magnet.material;
  if (strcmp(material->name, "chain") != 0 || perturbations_any(&magnet.perturbations))
    return FAIL(
        ctx,
        "no theory applies to %s: one dimension has no order, and only the periodic XXZ chain "
        "of spin 1/2 has known constants",
        magnet_describe(ctx, magnet));
  if (!(magnet.delta > -1 && magnet.delta <= CHAIN_MOST_DELTA))
    return FAIL(ctx,
                "no theory applies to the chain at delta %g: it needs -1 < delta <= %g, since "
                "towards 1 logarithms take over",
                magnet.delta, CHAIN_MOST_DELTA);
  return fmod(size, 2) == 0 ||
         FAIL(ctx, "no theory applies to a chain of the odd length %g, whose windings have signs",
              size);
}

static bool check_material(Context *ctx, Magnet magnet) {
  const Material *material = magnet.material;
  if (material->is_open)
    return FAIL(ctx, "no theory applies to %s: its box is periodic, and this has open ends",
                material->name);
  if (caveats_have(material->caveats, CAVEAT_DISJOINT) ||
      caveats_have(material->caveats, CAVEAT_JOINED_BY_JZ))
    return FAIL(ctx,
                "no theory applies to %s: in the plane it is not one magnet that spans the box",
                material->name);
  if (caveats_have(material->caveats, CAVEAT_SLANTED))
    return FAIL(ctx,
                "no theory applies to %s: its box is rectangular, and this box is oblique; cut the "
                "lattice into rectangular cells",
                material->name);
  if (perturbations_have_disorder(&magnet.perturbations))
    return FAIL(
        ctx, "no theory applies with disorder, which adds terms in 1/L to those of a clean magnet; "
             "extrapolate with xy-fit formula");
  if (caveats_have(material->caveats, CAVEAT_OBLIQUE))
    return FAIL(ctx,
                "no theory applies to %s: its box is rectangular, and this cell is oblique; cut "
                "the lattice into rectangular cells, and give their --sides",
                material->name);
  if (material->is_square || magnet.delta != 1 || magnet.components == 3 || is_triangular(magnet) ||
      has_axis(magnet))
    return true;
  return (!strncmp(material->name, OWN_CELL, strlen(OWN_CELL)) &&
          !caveats_have(material->caveats, CAVEAT_ODD_SEAM)) ||
         FAIL(ctx, "no theory applies at delta 1 to an odd box of %s, whose seam breaks O(3)",
              material->name);
}

bool magnet_check_symmetry(Context *ctx, Magnet magnet, double size) {
  const double delta = magnet.delta;
  if (magnet.material->dimension == 1)
    return check_chain(ctx, magnet, size);
  if (!check_material(ctx, magnet))
    return false;
  if (!(fabs(delta) <= 1) && !has_axis(magnet))
    return FAIL(ctx, "no theory applies at delta %g, which has no Goldstone boson", delta);
  if (delta == -1 && !has_axis(magnet))
    return FAIL(ctx, "no theory applies at delta -1: a ferromagnet's magnons are not linear");
  if (delta == 1 && magnet.material->is_square && size > 0 && magnet.components == 2 &&
      !has_axis(magnet))
    return FAIL(ctx, "no theory applies at delta 1 and the odd %s %g, whose seam breaks O(3)",
                fmod(size, 2) == 1 ? "size" : "box of size", size);
  return true;
}

bool magnet_check(Context *ctx, Magnet magnet, double size) {
  if (!magnet_check_symmetry(ctx, magnet, size))
    return false;
  if (size > 0 && size < magnet_least_size(magnet))
    return FAIL(ctx,
                "no theory applies at size %g: delta %g is in the crossover to %s, up to a "
                "size of about %.0f",
                size, magnet.delta, magnet.delta > 0 ? "O(3)" : "the ferromagnet",
                ceil(magnet_least_size(magnet)));
  return true;
}

bool magnet_is_anisotropic(Magnet magnet) {
  return caveats_have(magnet.material->caveats, CAVEAT_ANISOTROPIC);
}

bool magnet_check_isotropy(Context *ctx, Magnet magnet) {
  return !magnet_is_anisotropic(magnet) ||
         description_is_unusual(ctx, magnet.material->description, KEY_SIDES) ||
         FAIL(ctx,
              "by the couplings of %s its axes differ in stiffness, and the theory takes them as "
              "equal; xy-fit "
              "allows for that if it is given xy-obs's windings, and names the --sides that make "
              "up for it",
              magnet.material->name);
}
