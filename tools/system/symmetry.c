#include "system/symmetry.h"

#include <math.h>
#include <string.h>

Coupling coupling_of(double delta, double size) {
  return (Coupling){delta, square_components(delta, size)};
}

bool couplings_equal(Coupling a, Coupling b) {
  return a.delta == b.delta && a.components == b.components &&
         optional_equal(&a.optional, &b.optional) && fabs(a.beta - b.beta) <= 1e-9 * a.beta &&
         (a.material && b.material ? !strcmp(a.material->name, b.material->name)
                                   : a.material == b.material);
}

const char *coupling_describe(Context *ctx, Coupling coupling) {
  const char *optional = optional_describe(ctx, &coupling.optional);
  if (coupling.material)
    return context_format(ctx, "%s, delta %g%s%s%s", coupling.material->name, coupling.delta,
                          optional,
                          coupling.beta > 0 ? context_format(ctx, ", beta %g", coupling.beta) : "",
                          coupling.delta == 1 && coupling.components == 2 ? ", odd rings" : "");
  return coupling.delta == 0 && coupling.components == 3
             ? "three components"
             : context_format(ctx, "delta %g%s", coupling.delta, optional);
}
