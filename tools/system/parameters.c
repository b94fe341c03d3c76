#include "system/parameters.h"

#include "base/text.h"
#include "lattice/lattice.h"

#include <math.h>
#include <string.h>

const ParameterInfo PARAMETERS[SYSTEM_PARAMETERS] = {
    {"size", "L", "L", "l lx ly side length", "L",
     "side of the lattice; of another than the square, the box nearest to it", .is_count = true,
     .min = 2, .max = MAX_LINES, .is_always_tagged = true},
    {"beta", "β", "beta", "β inverse_temperature 1/t", "X",
     "inverse temperature (default L/c, a cubic box)", .is_positive = true},
    {"delta", "Δ", "delta", "Δ δ d anisotropy", "X",
     "coupling of S^3 S^3; needs --beta, --temperature or --velocity", .min = -INFINITY,
     .is_of_model = true},
    {"field", "B", "B", "b h hx bx b/j", "B", "field along S^1", .is_always_tagged = true},
    {"slices", "N", "N", "n nt m trotter", "N",
     "Trotter steps, of four sub-steps each; 0 is continuous time", .is_count = true,
     .max = MAX_SLICES},
    {"field3", "h", "h", "hz h3 bz b3 mu field_3", "H", "field along S^3, of either sign",
     .min = -1e6, .max = 1e6, .is_of_model = true},
    {"single_ion", "D", "D", "dz sia single_ion_anisotropy", "D", "the D of D (S^3)^2 on each site",
     .min = -1e6, .max = 1e6, .is_of_model = true},
    {"dilution", "P", "P", "p vacancies", "P",
     "each site is missing with this probability; every chain is another sample", .max = 1,
     .is_of_model = true},
    {"bond_disorder", "W", "W", "w disorder randomness", "W",
     "each bond is multiplied by a number from 1 - W to 1 + W", .max = 1, .is_of_model = true},
    {"field3_disorder", "Wh", "Wh", "field_disorder random_field", "W",
     "each site's h gains a number from -W to W", .max = 1e6, .is_of_model = true}};

SystemParameter parameter_named(const char *name) {
  SystemParameter parameter = 0;
  while (parameter < SYSTEM_PARAMETERS && strcmp(PARAMETERS[parameter].name, name) != 0)
    parameter++;
  return parameter;
}

const char *parameter_option(SystemParameter parameter) {
  static char options[SYSTEM_PARAMETERS][32];
  const char *name = PARAMETERS[parameter].name;
  for (size_t k = 0; name[k]; k++)
    options[parameter][k] = (char)(name[k] == '_' ? '-' : name[k]);
  return options[parameter];
}

bool perturbations_any(const Perturbations *values) {
  return !perturbations_equal(values, &(Perturbations){0});
}

bool perturbations_equal(const Perturbations *a, const Perturbations *b) {
  bool equal = true;
  for (size_t k = FIRST_PERTURBATION; k < SYSTEM_PARAMETERS; k++)
    equal &= a->of[k] == b->of[k];
  return equal;
}

bool perturbations_have_axis(const Perturbations *values, bool is_spin_half) {
  return values->of[PARAMETER_FIELD3] != 0 || values->of[PARAMETER_FIELD3_DISORDER] != 0 ||
         (values->of[PARAMETER_SINGLE_ION] != 0 && !is_spin_half);
}

Perturbations perturbations_fields(const Perturbations *values) {
  Perturbations out = *values;
  out.of[PARAMETER_DILUTION] = out.of[PARAMETER_BOND_DISORDER] = 0;
  return out;
}

bool perturbations_have_disorder(const Perturbations *values) {
  return values->of[PARAMETER_DILUTION] > 0 || values->of[PARAMETER_BOND_DISORDER] > 0 ||
         values->of[PARAMETER_FIELD3_DISORDER] > 0;
}

Perturbations perturbations_of_model(const Perturbations *values) {
  Perturbations out = {0};
  for (size_t k = FIRST_PERTURBATION; k < SYSTEM_PARAMETERS; k++)
    out.of[k] = PARAMETERS[k].is_of_model ? values->of[k] : 0;
  return out;
}

const char *perturbations_describe(Context *ctx, const Perturbations *values) {
  Text text = text_new(ctx);
  for (size_t k = FIRST_PERTURBATION; k < SYSTEM_PARAMETERS; k++)
    if (values->of[k] != 0)
      text_printf(&text, ", %s %g", PARAMETERS[k].name, values->of[k]);
  return text.data;
}

const char *perturbations_tag(Context *ctx, const Perturbations *values) {
  Text text = text_new(ctx);
  for (size_t k = FIRST_PERTURBATION; k < SYSTEM_PARAMETERS; k++)
    if (values->of[k] != 0)
      text_printf(&text, "-%s%.12g", PARAMETERS[k].tag, values->of[k]);
  return text.data;
}
