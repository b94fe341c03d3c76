#include "fit/transition.h"

#include <math.h>
#include <string.h>

// 0 if it is not known. Our own tables always name their slices, and any lattice but the paper's.
static uint32_t dimension_of(Context *ctx, const Point *point) {
  const Material *material = point->box.coupling.material;
  const bool is_square = origin_lattice(ctx, point->table, point->row).of[KEY_LATTICE] ||
                         table_note(point->table, "slices") ||
                         table_column(point->table, "slices") != NO_COLUMN;
  return material ? material->dimension : is_square ? 2 : 0;
}

// Of a user's cell that is known only at delta 1.
static bool has_odd_ring(Context *ctx, const Point *point) {
  if (point->delta == 1)
    return point->box.coupling.components == 2;
  StatedBox at_one = {origin_lattice(ctx, point->table, point->row), point->size, point->beta, 1};
  at_one.description.of[KEY_COMPONENTS] = NULL;
  LatticeBox box;
  return lattice_box_new(ctx, at_one, &box) && box.coupling.components == 2;
}

// S3 is frustrated in an odd box. That matters at delta 1, and in the crossover near it.
static bool check_parity(Context *ctx, Points points) {
  const Point *odd = NULL, *even = NULL;
  for (const Point *point = points.items; point < points.items + points.count; point++)
    if (point->delta > 0 &&
        (point == points.items || point->size != point[-1].size || point->delta == 1)) {
      const Point **first = has_odd_ring(ctx, point) ? &odd : &even;
      *first = *first && point->delta <= (*first)->delta ? *first : point;
    }
  if (!odd || !even)
    return true;
  const char *cause = context_format(
      ctx,
      "crossing fit: at delta %g the odd box of size %g is not bipartite, and so another model "
      "than the even ones; take even sizes alone",
      odd->delta, odd->size);
  if (odd->delta < 1 && odd->size < coupling_least_size(odd->box.coupling))
    context_warn(ctx, "%s", cause);
  return odd->delta < 1 || FAIL(ctx, "%s", cause);
}

// Whether beta over that power of the size is the same in all runs.
static bool beta_goes_as(Points points, double power) {
  const Point *first = points.items;
  bool holds = true;
  for (const Point *point = first; point < first + points.count; point++)
    holds &= fabs(point->beta / first->beta * pow(first->size / point->size, power) - 1) <=
             (power > 0 ? 0.02 : 1e-9);
  return holds;
}

// The order in the plane at a finite temperature.
static bool check_thermal(Context *ctx, const Scan *scan, uint32_t dimension) {
  const Coupling coupling = scan->points.items->box.coupling;
  const bool scans_temperature = !strcmp(scan->control, "temperature");
  const char *other_way =
      scans_temperature
          ? "for a quantum critical point, scan a coupling with beta in proportion to the size"
          : "for a quantum critical point, take beta in proportion to the size";
  if (dimension == 2 && coupling.components == 3)
    return FAIL(ctx,
                "crossing fit: in two dimensions three components have no transition at T > 0 "
                "(Mermin and Wagner), and their curves only seem to cross; %s",
                other_way);
  if (dimension == 2)
    return FAIL(ctx,
                "crossing fit: in two dimensions the transition at T > 0 is of Kosterlitz and "
                "Thouless, where curves merge and do not cross; take xy-fit kt, or the role kt%s%s",
                scans_temperature ? "" : "; ", scans_temperature ? "" : other_way);
  return true;
}

static void warn_of_pieces(Context *ctx, Points points) {
  for (const Point *point = points.items; point < points.items + points.count; point++) {
    const Material *material = point->box.coupling.material;
    if (material && caveats_have(material->caveats, CAVEAT_DISJOINT))
      context_warn(ctx,
                   "crossing fit: %s is not one magnet that spans the box; pieces of fewer than "
                   "three dimensions have no critical temperature",
                   material->name);
  }
}

bool transition_check(Context *ctx, const Scan *scan) {
  const Points points = scan->points;
  const uint32_t dimension = dimension_of(ctx, points.items);
  if (dimension == 1)
    return FAIL(ctx, "crossing fit: one dimension has no order in the plane, and so no critical "
                     "point at which it ends; xy-corr shows how its correlations decay");
  if (dimension && !check_parity(ctx, points))
    return false;
  warn_of_pieces(ctx, points);
  if (!strcmp(scan->control, "temperature"))
    return check_thermal(ctx, scan, dimension);
  if (!(points.items->beta > 0))
    return true;
  if (beta_goes_as(points, 0))
    return check_thermal(ctx, scan, dimension);
  if (!beta_goes_as(points, 1))
    context_warn(ctx, "crossing fit: beta is neither fixed nor in proportion to the size");
  else if (dimension == 3)
    context_warn(ctx, "crossing fit: a quantum critical point in three dimensions has logarithmic "
                      "corrections, which the error does not include");
  return true;
}
