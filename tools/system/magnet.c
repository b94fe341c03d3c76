#include "system/magnet.h"

#include <math.h>
#include <string.h>

const Material SQUARE_MATERIAL = {
    {{"square", [KEY_SIDES] = "1x1", "no", "1", "0.5"}}, "square", 2, .is_square = true};

Magnet magnet_of(double delta, double size) {
  return (Magnet){delta, square_components(delta, size), &SQUARE_MATERIAL};
}

const char *magnet_model(Context *ctx, Magnet magnet) {
  return context_format(
      ctx, "%s%s", description_model(ctx, magnet.material->description, magnet.delta, magnet.beta),
      perturbations_tag(ctx, &magnet.perturbations));
}

bool magnets_equal(Magnet a, Magnet b) {
  return a.delta == b.delta && a.components == b.components &&
         perturbations_equal(&a.perturbations, &b.perturbations) &&
         fabs(a.beta - b.beta) <= 1e-9 * a.beta && !strcmp(a.material->name, b.material->name);
}

const char *magnet_describe(Context *ctx, Magnet magnet) {
  const char *perturbations = perturbations_describe(ctx, &magnet.perturbations);
  if (!magnet.material->is_square)
    return context_format(ctx, "%s, delta %g%s%s%s", magnet.material->name, magnet.delta,
                          perturbations,
                          magnet.beta > 0 ? context_format(ctx, ", beta %g", magnet.beta) : "",
                          magnet.delta == 1 && magnet.components == 2 ? ", odd rings" : "");
  return magnet.delta == 0 && magnet.components == 3
             ? "three components"
             : context_format(ctx, "delta %g%s", magnet.delta, perturbations);
}
