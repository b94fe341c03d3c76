#include "lattice/torus.h"

static const double TINY = 1e-9; // of a length, in units of the cell's first side
// A tie between two shortenings goes one way, whatever the rounding of the vectors.
static const double TIE = 1e-6;

Vector lattice_shift(const Lattice *lattice, const int32_t steps[MAX_DIMENSION]) {
  Vector shift = {0};
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
    shift = vector_add(shift, steps[axis], lattice->vectors[axis]);
  return shift;
}

Vector lattice_place(const Lattice *lattice, uint32_t site) {
  const UnitCell *cell = &lattice->cell;
  Vector place = cell->has_places ? cell->sites[site % cell->site_count].place : (Vector){0};
  for (uint32_t axis = 0; !unit_cell_is_own(cell) && axis < cell->dimension; axis++)
    place.of[axis] *= lattice->sides[axis];
  site /= cell->site_count;
  for (uint32_t axis = 0; axis < MAX_DIMENSION; site /= lattice->cells[axis++])
    place = vector_add(place, site % lattice->cells[axis], lattice->vectors[axis]);
  return place;
}

double lattice_shortest_bond(const Lattice *lattice) {
  const UnitCell *cell = &lattice->cell;
  double shortest = INFINITY;
  for (const CellBond *bond = cell->bonds; bond < cell->bonds + cell->bond_count; bond++) {
    const Vector inside =
        vector_add(lattice_place(lattice, bond->to), -1, lattice_place(lattice, bond->from));
    const double length = vector_length(vector_add(inside, 1, lattice_shift(lattice, bond->steps)));
    if (length > TINY * lattice->sides[0] &&
        (bond->numbers[PLANAR] != 0 || (cell->is_textbook && bond->numbers[AXIAL] != 0)))
      shortest = fmin(shortest, length);
  }
  return isfinite(shortest) ? shortest : 0;
}

static Basis with_waves(Basis basis) {
  for (uint32_t a = 0; a < basis.count; a++) {
    const Vector others[] = {basis.sides[(a + 1) % basis.count],
                             basis.sides[(a + 2) % basis.count]};
    const Vector height = vector_across_all(basis.sides[a], others, basis.count - 1);
    basis.waves[a] = vector_times(2 * M_PI / vector_dot(height, height), height);
  }
  return basis;
}

static Vector side_of(const Lattice *lattice, uint32_t axis) {
  return vector_times(lattice->cells[axis], lattice->vectors[axis]);
}

// Returns whether that changed it.
static bool shorten(Vector *side, Vector by) {
  const double share = vector_dot(*side, by) / vector_dot(by, by);
  const double times = fabs(share) > 0.5 + TIE ? ceil(share - 0.5 - TIE) : 0;
  *side = vector_add(*side, -times, by);
  return times != 0;
}

Basis torus_periods(const Lattice *lattice) {
  Basis basis = {0};
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
    if (lattice->periodic >> axis & 1)
      basis.sides[basis.count++] = side_of(lattice, axis);
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    for (uint32_t a = 0; a < basis.count; a++)
      for (uint32_t b = 0; b < basis.count; b++)
        has_changed |= a != b && shorten(&basis.sides[a], basis.sides[b]);
  }
  return with_waves(basis);
}

static double extent_along(const Lattice *lattice, Vector unit) {
  double least = INFINITY, most = -INFINITY;
  for (uint32_t site = 0; site < lattice->cell.site_count; site++) {
    least = fmin(least, vector_dot(unit, lattice_place(lattice, site)));
    most = fmax(most, vector_dot(unit, lattice_place(lattice, site)));
  }
  return most - least;
}

Basis torus_extents(const Lattice *lattice) {
  Basis basis = {0};
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
    if (lattice->periodic >> axis & 1 || lattice->cells[axis] > 1)
      basis.sides[basis.count++] = side_of(lattice, axis);
  for (uint32_t axis = 0; axis < MAX_DIMENSION && basis.count < MAX_DIMENSION; axis++) {
    Vector across = {0};
    across.of[axis] = 1;
    across = vector_across_all(across, basis.sides, basis.count);
    if (vector_length(across) < 0.5) // another axis is nearer to what is left
      continue;
    across = vector_times(1 / vector_length(across), across);
    const double extent = extent_along(lattice, across);
    if (extent > TINY * lattice->sides[0])
      basis.sides[basis.count++] = vector_times(extent + lattice_shortest_bond(lattice), across);
  }
  return with_waves(basis);
}

// The whole combination of `steps` that is nearest to the target, whose coordinates `duals` give.
static Vector nearest_combination(const Vector *steps, const Vector *duals, uint32_t count,
                                  Vector target) {
  Vector rest = target;
  uint32_t choices = 1;
  for (uint32_t a = 0; a < count; a++, choices *= 3)
    rest = vector_add(rest, -round(vector_dot(target, duals[a]) / (2 * M_PI)), steps[a]);
  Vector best = rest;
  for (uint32_t choice = 0; choice < choices; choice++) {
    Vector other = rest;
    for (uint32_t a = 0, digits = choice; a < count; a++, digits /= 3)
      other = vector_add(other, (double)(digits % 3) - 1, steps[a]);
    best = vector_dot(other, other) < (1 - 1e-12) * vector_dot(best, best) ? other : best;
  }
  return vector_add(target, -1, best);
}

double torus_distance(const Basis *periods, Vector separation) {
  return vector_length(
      vector_add(separation, -1,
                 nearest_combination(periods->sides, periods->waves, periods->count, separation)));
}

// Its part along open directions stays as it is.
Vector torus_nearest_wave(const Basis *periods, Vector wave) {
  return vector_add(nearest_combination(periods->waves, periods->sides, periods->count, wave), 1,
                    vector_across_all(wave, periods->sides, periods->count));
}

Vector torus_least_wave(const Lattice *lattice) {
  Basis basis = {lattice->cell.dimension};
  if (!lattice->periodic && lattice_cell_count(lattice) == 1) // a cluster has only its extent
    return *torus_extents(lattice).waves;
  for (uint32_t axis = 0; axis < basis.count; axis++) {
    basis.sides[axis] = side_of(lattice, axis);
    if (axis)
      shorten(&basis.sides[axis], *basis.sides);
  }
  return *with_waves(basis).waves;
}
