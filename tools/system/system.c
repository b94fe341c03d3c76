#include "system/system.h"

#include <math.h>
#include <string.h>

#include "lattice/disorder_draws.h"

static const double MIN_BETA = 1e-9;
static const double MAX_VOLUME = 2.5e8; // event counts and loop lengths fit their words
static const double MAX_SOURCE = 1e7;   // lines and ghosts are numbered in 24 bits
static const double MAX_LINE_SOURCE = 5e6;
static const double MAX_TWIST = 1e7;    // windings fit 16 bits
static const double MAX_TIME_STEP = 16; // beyond it crosses die out and the chain freezes

double system_get(const System *system, SystemParameter parameter) {
  Perturbations all = system->perturbations;
  all.of[PARAMETER_SIZE] = system_size(system);
  all.of[PARAMETER_BETA] = system->beta;
  all.of[PARAMETER_DELTA] = system->delta;
  all.of[PARAMETER_FIELD] = system->field;
  all.of[PARAMETER_SLICES] = system->slices;
  return all.of[parameter];
}

void system_set(System *system, SystemParameter parameter, double value) {
  double *const reals[SYSTEM_PARAMETERS] = {[PARAMETER_BETA] = &system->beta,
                                            [PARAMETER_DELTA] = &system->delta,
                                            [PARAMETER_FIELD] = &system->field};
  if (parameter == PARAMETER_SLICES)
    system->slices = (uint32_t)fmin(value, UINT32_MAX);
  else if (parameter != PARAMETER_SIZE) // -0 would be another system
    *(reals[parameter] ? reals[parameter] : &system->perturbations.of[parameter]) = value + 0.0;
}

static bool is_the_papers(const Lattice *lattice) {
  bool is_same = lattice->cells[0] == lattice->cells[1] && lattice->cells[0] <= MAX_PLAIN_SIZE;
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    is_same &= !lattice_key_is_of_material(k) ||
               !strcmp(lattice->description.of[k], LATTICE_KEY_INFO[k].of_square);
  return is_same;
}

bool system_set_lattice(Context *ctx, const UnitCell *cell, LatticeDescription words, double size,
                        System *system) {
  Lattice *lattice = NEW(ctx, Lattice, 1);
  if (!lattice_new(ctx, cell, words, size, system->delta, lattice))
    return false;
  lattice->is_plain_square = is_the_papers(lattice) && !system_has_disorder(system);
  system->delta = lattice->delta;
  system->lattice = lattice;
  return true;
}

bool system_set_square(Context *ctx, double size, System *system) {
  UnitCell square;
  return unit_cell_named(ctx, LATTICE_KEY_INFO[KEY_LATTICE].of_square, &square) &&
         system_set_lattice(ctx, &square, (LatticeDescription){0}, size, system);
}

uint32_t lattice_components(const Lattice *lattice) {
  return lattice->terms.has_site_axis ? 2
         : lattice->terms.has_own_deltas
             ? 2U + lattice->terms.is_isotropic
             : magnet_of(lattice->delta, !!lattice->pieces.with_odd_ring).components;
}

uint32_t system_components(const System *system) {
  if (perturbations_have_axis(&system->perturbations, !system_has_higher_spins(system)))
    return 2;
  return lattice_components(lattice_clean(system->lattice));
}

bool system_has_higher_spins(const System *system) {
  const Lattice *lattice = lattice_clean(system->lattice);
  bool has = false;
  for (uint32_t site = 0; !has && site < lattice->cell.site_count; site++)
    has = lattice_site(lattice, 0, site).count > 1;
  return has;
}

// A sample of disorder counts as its clean system.
bool system_has_easy_axis(const System *system) {
  const Terms terms = lattice_clean(system->lattice)->terms;
  return (terms.has_own_deltas ? terms.has_easy_axis : fabs(system->delta) > 1) ||
         terms.has_easy_ion || (system_single_ion(system) < 0 && system_has_higher_spins(system));
}

bool system_needs_clusters(const System *system) {
  const Terms terms = lattice_clean(system->lattice)->terms;
  const double delta = terms.has_own_deltas ? terms.delta : system->delta;
  return system_has_easy_axis(system) || system->field > 0 ||
         delta <= (system_has_higher_spins(system) ? -0.75 : -1);
}

bool system_has_order3(const System *system) {
  const Lattice *clean = lattice_clean(system->lattice);
  return system_has_easy_axis(system) &&
         (clean->terms.has_own_deltas ? !clean->terms.is_frustrated3
                                      : system->delta <= 0 || !clean->pieces.with_odd_ring);
}

double system_most_vertices(const System *system) {
  const Terms terms = system_terms(system);
  const double spin = system_spin(system), bonds = system_bond_volume(system);
  return (terms.has_own_deltas ? bonds + system->beta * terms.axial_weight
                               : bonds * (1 + fabs(system->delta))) /
             2 +
         system->beta * terms.site_weight +
         system->beta * system_lines(system) *
             (system->field + fabs(system_field3(system)) +
              system->perturbations.of[PARAMETER_FIELD3_DISORDER] +
              fabs(system_single_ion(system)) * spin / 2);
}

LatticeDescription system_lattice_description(Context *ctx, const System *system) {
  LatticeDescription out = system->lattice->description;
  const Perturbations of_model = perturbations_of_model(&system->perturbations);
  out.of[KEY_COMPONENTS] = system_components(system) == 3 ? "3" : "2";
  out.of[KEY_MODEL] = context_format(
      ctx, "%s%s",
      description_model(ctx, out, system->delta, system_dimension(system) == 3 ? system->beta : 0),
      perturbations_tag(ctx, &of_model));
  return out;
}

bool system_is_square(Context *ctx, const System *system) {
  return !strcmp(description_text(ctx, system_lattice_description(ctx, system)),
                 LATTICE_KEY_INFO[KEY_LATTICE].of_square);
}

static bool check_limit(Context *ctx, const char *name, double value, double limit) {
  return value <= limit || FAIL(ctx, "%s = %g is above the limit of %g", name, value, limit);
}

static bool check_square(Context *ctx, const System *system) {
  return check_limit(ctx, "beta * size^2", system_volume(system), MAX_VOLUME) &&
         check_limit(ctx, "field * beta * size^2", system_source(system), MAX_SOURCE);
}

static bool check_lattice(Context *ctx, const System *system) {
  const Lattice *lattice = system->lattice;
  if (system->slices)
    return FAIL(ctx, "--slices is the paper's discrete time, and works only on its lattice: L x L "
                     "square, periodic, clean and of spin 1/2");
  return check_limit(ctx, "beta * (the sum of 2S over the sites)", system->beta * lattice->lines,
                     MAX_VOLUME) &&
         check_limit(ctx, "the number of elements, about beta/2 * (the sum of J 2S 2S')",
                     system_square_volume(system), MAX_VOLUME) &&
         check_limit(ctx, "field * beta * (the sum of 2S)", system_line_source(system),
                     MAX_LINE_SOURCE) &&
         check_limit(ctx,
                     "the squared windings' bound, beta * (the sum of J 2S 2S' (step/cells)^2)",
                     system->beta * lattice->twist, MAX_TWIST);
}

bool system_check(Context *ctx, const System *system) {
  if (!(system->beta >= MIN_BETA))
    return FAIL(ctx, "beta must be positive, and at least %g", MIN_BETA);
  if (!(system->field >= 0))
    return FAIL(ctx, "field is a magnitude and cannot be negative");
  for (size_t k = FIRST_PERTURBATION; k < SYSTEM_PARAMETERS; k++)
    if (!(system->perturbations.of[k] >= PARAMETERS[k].min &&
          system->perturbations.of[k] <= PARAMETERS[k].max))
      return FAIL(ctx, "%s %g is outside the limits %g to %g", PARAMETERS[k].name,
                  system->perturbations.of[k], PARAMETERS[k].min, PARAMETERS[k].max);
  if (!(system_is_plain_square(system) ? check_square : check_lattice)(ctx, system))
    return false;
  if (system->slices && system->delta != 0)
    return FAIL(ctx, "--slices is the paper's discrete time, and works only with delta 0");
  if (system->slices > MAX_SLICES)
    return FAIL(ctx, "slices %u is above the limit of %d", system->slices, MAX_SLICES);
  if (system->slices && system_has_odd_ring(system))
    return FAIL(ctx, "--slices needs an even size, and size %g is odd", system_size(system));
  if (system->slices && system->beta / system->slices > MAX_TIME_STEP)
    return FAIL(ctx, "beta/slices = %g is above the limit of %g; use more --slices",
                system->beta / system->slices, MAX_TIME_STEP);
  return true;
}

const char *system_describe(Context *ctx, const System *system) {
  const Lattice *lattice = system->lattice;
  return context_format(
      ctx, "%s, beta %g%s%s%s%s",
      system_is_plain_square(system)
          ? context_format(ctx, "size %g", lattice->size)
          : context_format(ctx, "%s, cells %s", description_text(ctx, lattice->description),
                           lattice->description.of[KEY_CELLS]),
      system->beta, system->delta != 0 ? context_format(ctx, ", delta %g", system->delta) : "",
      system->field > 0 ? context_format(ctx, ", field %g", system->field) : "",
      system->slices ? context_format(ctx, ", %u slices", system->slices) : "",
      perturbations_describe(ctx, &system->perturbations));
}

SiteFields system_site_fields(const System *system, uint32_t site) {
  const Lattice *lattice = system->lattice;
  SiteFields fields = {system_field3(system), system_single_ion(system)};
  const CellSite own =
      lattice->cell.sites ? lattice->cell.sites[site % lattice->cell.site_count] : (CellSite){0};
  fields.field3 += own.field3 + disorder_field3(&lattice->disorder, site);
  fields.single_ion += own.single_ion;
  return lattice_lines_of(lattice, site).count ? fields : (SiteFields){0};
}
