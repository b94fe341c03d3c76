#include "system/symmetry.h"

#include <math.h>
#include <string.h>

const Material SQUARE_MATERIAL = {
    {{"square", [KEY_SIDES] = "1x1", "no", "1", "0.5"}}, "square", 2, .is_square = true};

Coupling coupling_of(double delta, double size) {
  return (Coupling){delta, square_components(delta, size), &SQUARE_MATERIAL};
}

const char *coupling_model(Context *ctx, Coupling coupling) {
  return context_format(
      ctx, "%s%s",
      description_model(ctx, coupling.material->description, coupling.delta, coupling.beta),
      optional_tag(ctx, &coupling.optional));
}

bool couplings_equal(Coupling a, Coupling b) {
  return a.delta == b.delta && a.components == b.components &&
         optional_equal(&a.optional, &b.optional) && fabs(a.beta - b.beta) <= 1e-9 * a.beta &&
         !strcmp(a.material->name, b.material->name);
}

const char *coupling_describe(Context *ctx, Coupling coupling) {
  const char *optional = optional_describe(ctx, &coupling.optional);
  if (!coupling.material->is_square)
    return context_format(ctx, "%s, delta %g%s%s%s", coupling.material->name, coupling.delta,
                          optional,
                          coupling.beta > 0 ? context_format(ctx, ", beta %g", coupling.beta) : "",
                          coupling.delta == 1 && coupling.components == 2 ? ", odd rings" : "");
  return coupling.delta == 0 && coupling.components == 3
             ? "three components"
             : context_format(ctx, "delta %g%s", coupling.delta, optional);
}
