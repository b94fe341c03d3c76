#include "measure/observables.h"

#include <math.h>
#include <string.h>

SweepData sweep_data(const Run *run, const Sweep *sweep) {
  return (SweepData){&run->system, (double)sweep->shared.crosses, (double)sweep->shared.bars,
                     .loops = sweep_estimators(run, sweep)};
}

static bool always(const System *system) {
  (void)system;
  return true;
}

static bool in_field(const System *system) {
  return system->field > 0;
}

static bool without_field(const System *system) {
  return system->field == 0;
}

// The exchange energy per site is linear in the numbers of crosses and bars.
static void energy(const SweepData *s, double *terms) {
  const System *system = s->system;
  if (!system->slices) {
    *terms = system_bond_volume(system) / 4 / system_volume(system) -
             (s->crosses + s->bars) / system_volume(system);
    return;
  }
  // -d ln Z/d beta, from the logarithmic derivative of each plaquette's weight.
  const double x = system_trotter_step(system), none = tanh(x);
  const double cross = 1 / none, bar = 1 - 2 / expm1(-2 * x);
  const double points = (double)SUBSTEPS * system->slices * system_sites(system);
  *terms = (1 - none) / 2 + ((none - cross) * s->crosses + (none - bar) * s->bars) / points;
}

static void chi1(const SweepData *s, double *terms) {
  *terms = system_volume(s->system) * s->loops.square;
}

static void phi1(const SweepData *s, double *terms) {
  *terms = s->loops.phi1;
}

// A loop of winding w adds +-w/2 to the configuration's winding number.
static double winding(const SweepData *s, Axis axis) {
  return s->loops.winding2[axis] / 4;
}

static void chi3(const SweepData *s, double *terms) {
  *terms = s->system->beta * winding(s, AXIS_T) / system_sites(s->system);
}

static void winding_t2(const SweepData *s, double *terms) {
  *terms = winding(s, AXIS_T);
}

// Defines the three functions of one axis's winding.
#define SPATIAL_WINDING(letter, axis)                                                              \
  static bool is_periodic_in_##letter(const System *system) {                                      \
    return system->field == 0 && system_is_periodic(system, axis);                                 \
  }                                                                                                \
  static void winding_##letter##2(const SweepData *s, double *terms) {                             \
    *terms = winding(s, SPATIAL_AXES[axis]);                                                       \
  }                                                                                                \
  static bool has_no_ring_around_##letter(const System *system) {                                  \
    return !system_can_wind(system, axis);                                                         \
  }

SPATIAL_WINDING(x, 0)
SPATIAL_WINDING(y, 1)
SPATIAL_WINDING(z, 2)

// The mean over the periodic axes of W^2 L^2/(beta v), and NaN without one.
static void stiffness(const SweepData *s, double *terms) {
  const Lattice *lattice = s->system->lattice;
  if (!lattice) {
    *terms = (winding(s, AXIS_X) + winding(s, AXIS_Y)) / (2 * s->system->beta);
    return;
  }
  double sum = 0, axes = 0, volume = 1;
  for (uint32_t axis = 0; axis < MAX_DIMENSION && axis < lattice->cell.dimension; axis++) {
    const double length = lattice->cells[axis] * lattice->sides[axis];
    sum += winding(s, SPATIAL_AXES[axis]) * length * length;
    axes += system_is_periodic(s->system, axis);
    volume *= length;
  }
  *terms = axes > 0 ? sum / (axes * s->system->beta * volume) : NAN;
}

static bool has_no_ring_around(const System *system) {
  return system->lattice && system->lattice->periodic && !system->lattice->pieces.winding_axes;
}

static bool is_continuous_without_field(const System *system) {
  return system->field == 0 && !system->slices;
}

// The number of elements less the first sweep's, which keeps its square small.
static void excess_and_square(const SweepData *s, double *terms) {
  terms[0] = s->crosses + s->bars - s->first_elements;
  terms[1] = terms[0] * terms[0];
}

// (<n^2> - <n>^2 - <n>) per site, with n elements.
static Linearized specific_heat(const SweepData *first, const double *means) {
  const double sites = system_sites(first->system), excess = means[0];
  return (Linearized){(means[1] - excess * excess - excess - first->first_elements) / sites,
                      {-(2 * excess + 1) / sites, 1 / sites}};
}

static void square_and_fourth(const SweepData *s, double *terms) {
  terms[0] = s->loops.square;
  terms[1] = s->loops.fourth;
}

static Linearized binder(const SweepData *first, const double *means) {
  (void)first;
  const double square = means[0], ratio = means[1] / (square * square);
  return (Linearized){ratio, {-2 * ratio / square, 1 / (square * square)}};
}

const Observable OBSERVABLES[] = {
    {"energy", "exchange energy per site, without the field's term", always, energy,
     .ignores_loops = true},
    {"chi1", "beta n <Phi_1^2>, the order parameter's susceptibility", without_field, chi1},
    {"phi1", "<Phi_1>, the magnetization per site along the field", in_field, phi1},
    {"chi3", "beta <(sum S3)^2>/n, the uniform susceptibility", without_field, chi3},
    {"stiffness", "(<Wx^2> + <Wy^2>)/(2 beta)", without_field, stiffness,
     .is_zero = has_no_ring_around},
    {"winding_x2", "<Wx^2>, the squared winding number along x", is_periodic_in_x, winding_x2,
     .is_zero = has_no_ring_around_x},
    {"winding_y2", "<Wy^2>", is_periodic_in_y, winding_y2, .is_zero = has_no_ring_around_y},
    {"winding_z2", "<Wz^2>", is_periodic_in_z, winding_z2, .is_zero = has_no_ring_around_z},
    {"winding_t2", "<Wt^2> = <(sum S3)^2>", without_field, winding_t2},
    {"specific_heat", "per site; in continuous time only", is_continuous_without_field,
     excess_and_square, 2, specific_heat, .ignores_loops = true},
    {"binder", "<Phi_1^4>/<Phi_1^2>^2: 3 for a Gaussian, 3/2 for a ring", without_field,
     square_and_fourth, 2, binder}};
const size_t OBSERVABLE_COUNT = COUNT_OF(OBSERVABLES);

const Observable *observable_named(const char *name) {
  for (size_t k = 0; k < OBSERVABLE_COUNT; k++)
    if (!strcmp(OBSERVABLES[k].name, name))
      return &OBSERVABLES[k];
  return NULL;
}
