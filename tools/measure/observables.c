#include "measure/observables.h"

#include <math.h>
#include <string.h>

Offsets sweep_offsets(const Sweep *sweep) {
  return (Offsets){sweep_elements(sweep), sweep->values[COLUMN_ENERGIES],
                   sweep->values[COLUMN_MAGNETIZATIONS]};
}

SweepData sweep_data(const Run *run, const Sweep *sweep, Offsets first) {
  SweepData s = {&run->system, first, .crosses = (double)sweep->shared.crosses,
                 (double)sweep->shared.bars};
  if (sweep->columns.count) {
    s.fields = sweep->values;
    s.clusters = sweep->has_clusters ? sweep->clusters : NULL;
    for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
      s.winding2[SPATIAL_AXES[axis]] = sweep->values[COLUMN_WINDINGS + axis];
    for (Axis axis = AXIS_XY; axis < AXES; axis++)
      s.winding2[axis] = sweep->values[COLUMN_PAIR_WINDINGS + axis - AXIS_XY];
    return s;
  }
  s.loops = sweep_estimators(run, sweep);
  for (Axis axis = 0; axis < AXES; axis++) // a loop of winding w adds +-w/2
    s.winding2[axis] = s.loops.winding2[axis] / 4;
  return s;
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

static void total_energy(const SweepData *s, double *terms) {
  energy(s, terms);
  *terms -= s->system->field * s->loops.phi1;
}

static void chi1(const SweepData *s, double *terms) {
  *terms = system_volume(s->system) * s->loops.square;
}

static void phi1(const SweepData *s, double *terms) {
  *terms = s->loops.phi1;
}

static void chi3(const SweepData *s, double *terms) {
  *terms = s->system->beta * s->winding2[AXIS_T] / system_sites(s->system);
}

static void winding_t2(const SweepData *s, double *terms) {
  *terms = s->winding2[AXIS_T];
}

// Defines the three functions of one axis's winding.
#define SPATIAL_WINDING(letter, axis)                                                              \
  static bool is_periodic_in_##letter(const System *system) {                                      \
    return system->field == 0 && system_is_periodic(system, axis);                                 \
  }                                                                                                \
  static void winding_##letter##2(const SweepData *s, double *terms) {                             \
    *terms = s->winding2[SPATIAL_AXES[axis]];                                                      \
  }                                                                                                \
  static bool has_no_ring_around_##letter(const System *system) {                                  \
    return !system_can_wind(system, axis);                                                         \
  }

SPATIAL_WINDING(x, 0)
SPATIAL_WINDING(y, 1)
SPATIAL_WINDING(z, 2)

// |X|^2/(beta v) over the number of periodic axes, with X the sum of W L; NaN without one.
static void stiffness(const SweepData *s, double *terms) {
  const Lattice *lattice = s->system->lattice;
  double sum = 0, axes = 0;
  for (uint32_t a = 0; a < MAX_DIMENSION && a < lattice->cell.dimension; a++) {
    const double length = lattice->cells[a] * lattice->sides[a],
                 square = s->winding2[SPATIAL_AXES[a]];
    sum += square * length * length;
    axes += system_is_periodic(s->system, a);
    for (uint32_t b = 0; lattice->is_oblique && b < a; b++)
      sum += (s->winding2[axis_of_pair(a, b)] - square - s->winding2[SPATIAL_AXES[b]]) *
             lattice->cells[a] * lattice->cells[b] *
             vector_dot(lattice->vectors[a], lattice->vectors[b]);
  }
  *terms = axes > 0 ? sum / (axes * s->system->beta * lattice->volume) : NAN;
}

static bool has_no_ring_around(const System *system) {
  return system->lattice->periodic && !system->lattice->pieces.winding_axes;
}

static bool is_continuous_without_field(const System *system) {
  return system->field == 0 && !system->slices;
}

// The number of elements less the first sweep's, which keeps its square small.
static void excess_and_square(const SweepData *s, double *terms) {
  terms[0] = s->crosses + s->bars - s->first.elements;
  terms[1] = terms[0] * terms[0];
}

// (<n^2> - <n>^2 - <n>) per site, with n elements.
static Linearized specific_heat(const System *system, Offsets first, const double *means) {
  const double sites = system_sites(system), excess = means[0];
  return (Linearized){(means[1] - excess * excess - excess - first.elements) / sites,
                      {-(2 * excess + 1) / sites, 1 / sites}};
}

static void square_and_fourth(const SweepData *s, double *terms) {
  terms[0] = s->loops.square;
  terms[1] = s->loops.fourth;
}

static Linearized binder(const System *system, Offsets first, const double *means) {
  (void)system;
  (void)first;
  const double square = means[0], ratio = means[1] / (square * square);
  return (Linearized){ratio, {-2 * ratio / square, 1 / (square * square)}};
}

// The estimators from here on are for directed loops. sampler/directed/estimators.h derives their
// fields.

static void worm_total_energy(const SweepData *s, double *terms) {
  *terms =
      (directed_columns_mean_of_copies(s->fields, COLUMN_ENERGIES) + s->fields[COLUMN_CONTROL]) /
      system_sites(s->system);
}

static void worm_energy(const SweepData *s, double *terms) {
  worm_total_energy(s, terms);
  *terms -= s->fields[COLUMN_ZEEMAN] / system_sites(s->system);
}

static void worm_chi1(const SweepData *s, double *terms) {
  *terms = s->fields[COLUMN_CHI1];
}

static void worm_m3(const SweepData *s, double *terms) {
  *terms =
      directed_columns_mean_of_copies(s->fields, COLUMN_MAGNETIZATIONS) / system_sites(s->system);
}

static bool has_no_field3(const System *system) {
  bool has = system->perturbations.of[PARAMETER_FIELD3_DISORDER] != 0;
  for (uint32_t site = 0; site < system->lattice->cell.site_count; site++)
    has |= system_site_fields(system, site).field3 != 0;
  return !has;
}

// The copies' mean of a value, and of its square.
static void two_moments(const double *values, double offset, double *terms) {
  terms[0] = terms[1] = 0;
  for (size_t copy = 0; copy < COPIES; copy++) {
    terms[0] += (values[copy] - offset) / COPIES;
    terms[1] += (values[copy] - offset) * (values[copy] - offset) / COPIES;
  }
}

static void moments_of_m(const SweepData *s, double *terms) {
  two_moments(s->fields + COLUMN_MAGNETIZATIONS, s->first.magnetization, terms);
  terms[1] += s->fields[COLUMN_M_SCATTER];
}

static void moments_of_energy(const SweepData *s, double *terms) {
  two_moments(s->fields + COLUMN_ENERGIES, s->first.energy, terms);
  terms[1] -= s->fields[COLUMN_NOISE];
}

static Linearized variance_times(double factor, const double *means) {
  return (Linearized){factor * (means[1] - means[0] * means[0]), {-2 * factor * means[0], factor}};
}

static Linearized worm_chi3(const System *system, Offsets first, const double *means) {
  (void)first;
  return variance_times(system->beta / system_sites(system), means);
}

static Linearized worm_winding_t2(const System *system, Offsets first, const double *means) {
  (void)system;
  (void)first;
  return variance_times(1, means);
}

static Linearized worm_specific_heat(const System *system, Offsets first, const double *means) {
  (void)first;
  return variance_times(system->beta * system->beta / system_sites(system), means);
}

static double cluster_mean(const SweepData *s, ClusterMean mean) {
  double sum = 0;
  for (size_t copy = 0; copy < COPIES; copy++)
    sum += s->clusters[copy].means[mean];
  return sum / COPIES;
}

static void cluster_phi1(const SweepData *s, double *terms) {
  *terms = cluster_mean(s, MEAN_PHI1);
}

static void chi_order(const SweepData *s, double *terms) {
  *terms = s->system->beta * cluster_mean(s, MEAN_OVER_TIME);
}

static void mean_order_square_and_fourth(const SweepData *s, double *terms) {
  terms[0] = cluster_mean(s, MEAN_OVER_TIME);
  terms[1] = cluster_mean(s, MEAN_OVER_TIME + 1);
}

static void order_square_and_fourth(const SweepData *s, double *terms) {
  if (s->clusters) {
    terms[0] = cluster_mean(s, MEAN_AT_ONCE);
    terms[1] = cluster_mean(s, MEAN_AT_ONCE + 1);
    return;
  }
  double squares[COPIES];
  for (size_t copy = 0; copy < COPIES; copy++)
    squares[copy] =
        s->fields[COLUMN_ORDERS + copy] * s->fields[COLUMN_ORDERS + copy] / system_sites(s->system);
  two_moments(squares, 0, terms);
}

static void structure_factor3(const SweepData *s, double *terms) {
  double both[2];
  order_square_and_fourth(s, both);
  *terms = *both;
}

static double grain_of_m3(const System *system, double value) {
  (void)value;
  return 2 * system_spin(system) / system_sites(system);
}

static double grain_of_chi3(const System *system, double value) {
  return system->beta * 2 * system_spin(system) * grain_of_m3(system, value);
}

static double grain_of_square(const System *system, double value) {
  return 2 * value * grain_of_m3(system, value) / system_spin(system);
}

static double grain_of_binder(const System *system, double value) {
  return pow(grain_of_square(system, value) / value, 2);
}

// clang-format off
const Observable OBSERVABLES[] = {
  {"energy", "per site, without the terms of the fields",
   {always, energy}, {always, worm_energy}, .ignores_loops = true},
  {"chi1", "beta n <Phi_1^2>, the order parameter's susceptibility",
   {without_field, chi1}, {without_field, worm_chi1}},
  {"phi1", "<Phi_1>, the magnetization per site along B",
   {in_field, phi1}, {in_field, cluster_phi1, .needs_clusters = true, .is_by_copy = true}},
  {"chi3", "beta <Wt^2>/n, the uniform susceptibility",
   {without_field, chi3}, {always, moments_of_m, 2, worm_chi3, true}, .grain = grain_of_chi3},
  {"stiffness", "(<Wx^2> + <Wy^2>)/(2 beta)",
   {without_field, stiffness}, {without_field, stiffness}, has_no_ring_around},
  {"winding_x2", "<Wx^2>, the squared winding number along x",
   {is_periodic_in_x, winding_x2}, {is_periodic_in_x, winding_x2}, has_no_ring_around_x},
  {"winding_y2", "<Wy^2>",
   {is_periodic_in_y, winding_y2}, {is_periodic_in_y, winding_y2}, has_no_ring_around_y},
  {"winding_z2", "<Wz^2>",
   {is_periodic_in_z, winding_z2}, {is_periodic_in_z, winding_z2}, has_no_ring_around_z},
  {"winding_t2", "<Wt^2> = <M^2> - <M>^2, with M the sum of S3",
   {without_field, winding_t2}, {without_field, moments_of_m, 2, worm_winding_t2, true}},
  {"specific_heat", "per site; in continuous time only",
   {is_continuous_without_field, excess_and_square, 2, specific_heat, true},
   {always, moments_of_energy, 2, worm_specific_heat, true}, .ignores_loops = true},
  {"binder", "<Phi_1^4>/<Phi_1^2>^2: 3 for a Gaussian, 3/2 for a ring",
   {without_field, square_and_fourth, 2, binder}},
  {"total_energy", "per site, with all terms of H",
   {always, total_energy}, {always, worm_total_energy, .is_by_copy = true}, .ignores_loops = true},
  {"m3", "<M>/n, the magnetization per site along S3",
   .directed = {always, worm_m3, .is_by_copy = true}, has_no_field3, grain_of_m3},
  {"structure3", "<O^2>/n, with O the order parameter of S3",
   .directed = {system_has_order3, structure_factor3, .is_by_copy = true}, .grain = grain_of_square},
  {"binder3", "<O^4>/<O^2>^2: 3 for a Gaussian, 1 in order",
   .directed = {system_has_order3, order_square_and_fourth, 2, binder, .is_by_copy = true},
   .grain = grain_of_binder},
  {"chi_order", "beta <O^2>/n, with O averaged over time",
   .directed = {system_has_order3, chi_order, .needs_clusters = true, .is_by_copy = true},
   .grain = grain_of_square},
  {"binder_order", "<O^4>/<O^2>^2 of that O",
   .directed = {system_has_order3, mean_order_square_and_fourth, 2, binder, .needs_clusters = true,
                .is_by_copy = true}, .grain = grain_of_binder}};
// clang-format on
const size_t OBSERVABLE_COUNT = COUNT_OF(OBSERVABLES);

const Observable *observable_named(const char *name) {
  for (size_t k = 0; k < OBSERVABLE_COUNT; k++)
    if (!strcmp(OBSERVABLES[k].name, name))
      return &OBSERVABLES[k];
  return NULL;
}

const Estimator *observable_estimator(const Observable *observable, const Run *run) {
  const Estimator *estimator = run_is_directed(run) ? &observable->directed : &observable->loops;
  const System clean = system_clean(&run->system);
  return estimator->applies && estimator->applies(&clean) ? estimator : NULL;
}

bool estimator_measure(const Estimator *estimator, const SweepData *sweep, double *terms) {
  if (estimator->needs_clusters && !sweep->clusters)
    return false;
  estimator->measure(sweep, terms);
  return true;
}
