#include "eft/coupling.h"

#include <math.h>

// Of L sqrt(1 - |delta|). By spin waves, the gap of the third direction near delta = 1, and the
// momentum at which the magnons bend near -1, are then about as large as the box's lowest mode.
static const double CROSSOVER = 4;

Coupling coupling_of(double delta, double size) {
  const bool is_isotropic = delta == -1 || (delta == 1 && fmod(size, 2) == 0);
  return (Coupling){delta, is_isotropic ? 3 : 2};
}

bool coupling_check(Context *ctx, Coupling coupling, double size) {
  const double delta = coupling.delta;
  if (!(fabs(delta) <= 1))
    return FAIL(ctx, "no theory applies at delta %g, which has no Goldstone boson", delta);
  if (delta == -1)
    return FAIL(ctx, "no theory applies at delta -1: a ferromagnet's magnons are not linear");
  if (delta == 1 && fmod(size, 2) != 0)
    return FAIL(ctx, "no theory applies at delta 1 and the odd size %g, whose seam breaks O(3)",
                size);
  if (delta != 0 && delta < 1 && size > 0 && size * sqrt(1 - fabs(delta)) < CROSSOVER)
    context_warn_again(ctx,
                       "no theory applies at size %g: delta %g is in the crossover to %s, up to a "
                       "size of about %.0f",
                       size, delta, delta > 0 ? "O(3)" : "the ferromagnet",
                       ceil(CROSSOVER / sqrt(1 - fabs(delta))));
  return true;
}

const char *coupling_describe(Context *ctx, Coupling coupling) {
  return coupling.delta == 0 && coupling.components == 3
             ? "three components"
             : context_format(ctx, "delta %g", coupling.delta);
}
