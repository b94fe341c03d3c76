#include "system/parameters.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

const ParameterInfo PARAMETERS[SYSTEM_PARAMETERS] = {
    {"size", "L", "L", "l lx ly side length", "L",
     "side of the lattice; of another than the square, the box nearest to it",
     offsetof(System, size), .is_count = true, .min = 2, .max = MAX_LINES, .is_always_tagged = true,
     .stream_version = 1},
    {"beta", "β", "beta", "β inverse_temperature 1/t", "X",
     "inverse temperature (default L/c, a cubic box)", offsetof(System, beta), .is_positive = true,
     .stream_version = 1},
    {"delta", "Δ", "delta", "Δ δ d jz anisotropy", "X",
     "coupling of S^3 S^3, from -1 to 1; needs --beta, --temperature or --velocity",
     offsetof(System, delta), .min = -INFINITY, .stream_version = 2},
    {"field", "B", "B", "b h hx bx b/j", "B", "field along S^1", offsetof(System, field),
     .is_always_tagged = true, .stream_version = 1},
    {"slices", "N", "N", "n nt m trotter", "N",
     "Trotter steps, of four sub-steps each; 0 is continuous time", offsetof(System, slices),
     .is_count = true, .max = MAX_SLICES, .stream_version = 1}};

SystemParameter parameter_named(const char *name) {
  SystemParameter parameter = 0;
  while (parameter < SYSTEM_PARAMETERS && strcmp(PARAMETERS[parameter].name, name) != 0)
    parameter++;
  return parameter;
}

double system_get(const System *system, SystemParameter parameter) {
  if (parameter == PARAMETER_SIZE)
    return system_size(system);
  const void *member = (const char *)system + PARAMETERS[parameter].offset;
  return PARAMETERS[parameter].is_count ? *(const uint32_t *)member : *(const double *)member;
}

void system_set(System *system, SystemParameter parameter, double value) {
  void *member = (char *)system + PARAMETERS[parameter].offset;
  if (PARAMETERS[parameter].is_count)
    *(uint32_t *)member = (uint32_t)fmin(value, UINT32_MAX);
  else
    *(double *)member = value + 0.0; // -0 would be another system
}

static Difference differ_in_lattice(Context *ctx, const System *a, const System *b) {
  const LatticeDescription first = system_lattice_description(ctx, a),
                           second = system_lattice_description(ctx, b);
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    if (strcmp(first.of[k], second.of[k]) != 0)
      return (Difference){LATTICE_KEY_INFO[k].name, {first.of[k], second.of[k]}};
  if (a->lattice && b->lattice && !unit_cells_equal(&a->lattice->cell, &b->lattice->cell))
    return (Difference){"the cell", {"another", "one of that name"}};
  return (Difference){0};
}

Difference system_difference(Context *ctx, const System *a, const System *b) {
  const Difference difference =
      a->lattice != b->lattice ? differ_in_lattice(ctx, a, b) : (Difference){0};
  for (SystemParameter k = 0; !difference.name && k < SYSTEM_PARAMETERS; k++)
    if (system_get(a, k) != system_get(b, k))
      return (Difference){PARAMETERS[k].name,
                          {context_format(ctx, "%s", number_exact(system_get(a, k)).text),
                           context_format(ctx, "%s", number_exact(system_get(b, k)).text)}};
  return difference;
}

bool systems_equal(const System *a, const System *b) {
  bool equal = !a->lattice == !b->lattice;
  for (SystemParameter k = 0; k < SYSTEM_PARAMETERS; k++)
    equal &= system_get(a, k) == system_get(b, k);
  if (!equal || a->lattice == b->lattice)
    return equal;
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    equal &= !strcmp(a->lattice->description.of[k], b->lattice->description.of[k]);
  return equal && unit_cells_equal(&a->lattice->cell, &b->lattice->cell);
}
