#include "eft/coupling.h"
#include "lattice/caveats.h"

#include <math.h>
#include <string.h>

// Of L sqrt(1 - |delta|). By spin waves, the gap of the third direction near delta = 1, and the
// momentum at which the magnons bend near -1, are then about as large as the box's lowest mode.
static const double CROSSOVER = 4;

static bool is_triangular(Coupling coupling) {
  return !strcmp(coupling.material->description.of[KEY_LATTICE], "triangular");
}

// A field along S^3, a single-ion term, or a cell's own terms, can leave order in the plane at any
// delta.
static bool has_axis(Coupling coupling) {
  const bool has_own_terms = caveats_have(coupling.material->caveats, CAVEAT_OWN_TERMS);
  return has_own_terms ||
         (optional_has_axis(&coupling.optional, false) && coupling.components == 2);
}

double coupling_least_size(Coupling coupling) {
  const double *optional = coupling.optional.of;
  const double gap =
      sqrt(pow(optional[PARAMETER_FIELD3] / 2, 2) + fabs(optional[PARAMETER_SINGLE_ION]));
  if (has_axis(coupling) && fabs(coupling.delta) >= 1) // then they give the third direction its gap
    return gap > 0 ? CROSSOVER / gap : 0;
  return (is_triangular(coupling) ? coupling.delta < 0 : coupling.delta != 0) &&
                 fabs(coupling.delta) < 1
             ? CROSSOVER / sqrt(1 - fabs(coupling.delta))
             : 0;
}

static bool check_material(Context *ctx, Coupling coupling) {
  const Material *material = coupling.material;
  if (material->dimension == 1)
    return FAIL(ctx, "no theory applies to %s: one dimension has no order", material->name);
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
  if (optional_has_disorder(&coupling.optional))
    return FAIL(
        ctx, "no theory applies with disorder, which adds terms in 1/L to those of a clean magnet; "
             "extrapolate with xy-fit formula");
  if (caveats_have(material->caveats, CAVEAT_OBLIQUE))
    return FAIL(ctx,
                "no theory applies to %s: its box is rectangular, and this cell is oblique; cut "
                "the lattice into rectangular cells, and give their --sides",
                material->name);
  if (material->is_square || coupling.delta != 1 || coupling.components == 3 ||
      is_triangular(coupling) || has_axis(coupling))
    return true;
  return (!strncmp(material->name, OWN_CELL, strlen(OWN_CELL)) &&
          !caveats_have(material->caveats, CAVEAT_ODD_SEAM)) ||
         FAIL(ctx, "no theory applies at delta 1 to an odd box of %s, whose seam breaks O(3)",
              material->name);
}

bool coupling_check_symmetry(Context *ctx, Coupling coupling, double size) {
  const double delta = coupling.delta;
  if (!check_material(ctx, coupling))
    return false;
  if (!(fabs(delta) <= 1) && !has_axis(coupling))
    return FAIL(ctx, "no theory applies at delta %g, which has no Goldstone boson", delta);
  if (delta == -1 && !has_axis(coupling))
    return FAIL(ctx, "no theory applies at delta -1: a ferromagnet's magnons are not linear");
  if (delta == 1 && coupling.material->is_square && size > 0 && coupling.components == 2 &&
      !has_axis(coupling))
    return FAIL(ctx, "no theory applies at delta 1 and the odd %s %g, whose seam breaks O(3)",
                fmod(size, 2) == 1 ? "size" : "box of size", size);
  return true;
}

bool coupling_check(Context *ctx, Coupling coupling, double size) {
  if (!coupling_check_symmetry(ctx, coupling, size))
    return false;
  if (size > 0 && size < coupling_least_size(coupling))
    return FAIL(ctx,
                "no theory applies at size %g: delta %g is in the crossover to %s, up to a "
                "size of about %.0f",
                size, coupling.delta, coupling.delta > 0 ? "O(3)" : "the ferromagnet",
                ceil(coupling_least_size(coupling)));
  return true;
}

bool coupling_is_anisotropic(Coupling coupling) {
  return caveats_have(coupling.material->caveats, CAVEAT_ANISOTROPIC);
}

bool coupling_check_isotropy(Context *ctx, Coupling coupling) {
  return !coupling_is_anisotropic(coupling) ||
         description_is_unusual(ctx, coupling.material->description, KEY_SIDES) ||
         FAIL(ctx,
              "by the couplings of %s its axes differ in stiffness, and the theory takes them as "
              "equal; xy-fit "
              "allows for that if it is given xy-obs's windings, and names the --sides that make "
              "up for it",
              coupling.material->name);
}
