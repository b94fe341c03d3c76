#include "fit/critical/transition.h"

#include <math.h>
#include <string.h>

// 0 for a user's table, which names neither a lattice nor slices.
static uint32_t dimension_of(Context *ctx, const Point *point) {
  const bool is_known = origin_lattice(ctx, point->table, point->row).of[KEY_LATTICE] ||
                        table_note(point->table, "slices") ||
                        table_column(point->table, "slices") != NO_COLUMN;
  return is_known ? point->box.magnet.material->dimension : 0;
}

// Of a user's cell that is known only at delta 1.
static bool has_odd_ring(Context *ctx, const Point *point) {
  if (point->delta == 1 && !perturbations_any(&point->box.magnet.perturbations))
    return point->box.magnet.components == 2;
  StatedBox at_one = {origin_lattice(ctx, point->table, point->row), point->size, point->beta, 1};
  at_one.description.of[KEY_COMPONENTS] = NULL;
  LatticeBox box;
  return lattice_box_new(ctx, at_one, &box) && box.magnet.components == 2;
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
  return (odd->delta < 1 && odd->size >= magnet_least_size(odd->box.magnet)) ||
         FAIL(ctx,
              "crossing fit: at delta %g the odd box of size %g is not bipartite, and so another "
              "model "
              "than the even ones; take even sizes alone",
              odd->delta, odd->size);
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
  const Magnet magnet = scan->points.items->box.magnet;
  const bool scans_temperature = !strcmp(scan->control, "temperature");
  const char *other_way =
      scans_temperature
          ? "for a quantum critical point, scan a coupling with beta in proportion to the size"
          : "for a quantum critical point, take beta in proportion to the size";
  if (dimension == 2 && magnet.components == 3)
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

// Pieces that each order along S^3 still have curves that cross there.
static bool check_one_piece(Context *ctx, Points points) {
  for (const Point *point = points.items; point < points.items + points.count; point++) {
    const Material *material = point->box.magnet.material;
    if (caveats_have(material->caveats, CAVEAT_DISJOINT) ||
        caveats_have(material->caveats, CAVEAT_JOINED_BY_JZ))
      return FAIL(ctx,
                  "crossing fit: in the plane, %s is not one magnet that spans the box; simulate "
                  "one of its pieces",
                  material->name);
  }
  return true;
}

static bool check_aspect(Context *ctx, Points points) {
  return beta_goes_as(points, 1) ||
         FAIL(ctx, "crossing fit: beta is neither fixed nor in proportion to the size, so the "
                   "curves need not cross at a critical point");
}

// In a field B the order of S^3 ends as the Ising model's does in one more dimension.
static bool is_transverse(Points points) {
  return points.items[points.count - 1].field > 0;
}

// Order along S^3 is of Ising's kind, and so needs one dimension less. At a first-order transition
// its curves cross too, and nu shows that.
static bool check_ising(Context *ctx, const Scan *scan, uint32_t dimension, bool is_thermal) {
  if (is_thermal)
    return dimension != 1 ||
           FAIL(ctx, "crossing fit: one dimension has no order at T > 0; for a quantum critical "
                     "point, take beta in proportion to the size");
  if (dimension > 2 && is_transverse(scan->points))
    context_remark(ctx,
                   "this quantum critical point has logarithms beside its scaling, so the error "
                   "covers the width of the largest size's curve");
  else if (dimension > 1 && !is_transverse(scan->points))
    context_remark(
        ctx,
        "at T = 0 the order of S3 mostly ends in a first-order transition; nu is then near 1/%u, "
        "and the error covers the width of the largest size's curve",
        dimension + 1);
  return check_aspect(ctx, scan->points);
}

// In a field along S^3, the order in the plane ends as a dilute Bose gas's does, with z = 2 (Fisher
// et al., Phys. Rev. B 40 (1989) 546).
static bool check_dilute(Context *ctx, Points points) {
  return beta_goes_as(points, 2) ||
         FAIL(ctx, "crossing fit: in a field along S3 a quantum critical point needs beta in "
                   "proportion to "
                   "the square of the size; these curves cross beside it");
}

static bool is_in_field3(Points points) {
  bool found = false;
  for (const Point *point = points.items; point < points.items + points.count; point++)
    found |= point->box.magnet.perturbations.of[PARAMETER_FIELD3] != 0;
  return found;
}

bool transition_check(Context *ctx, const Scan *scan, bool *scales_poorly) {
  const Points points = scan->points;
  const uint32_t dimension = dimension_of(ctx, points.items);
  const bool has_beta = points.items->beta > 0;
  const bool is_thermal =
      !strcmp(scan->control, "temperature") || (has_beta && beta_goes_as(points, 0));
  const bool is_ising = scan_is_axial(scan),
             is_dilute = !is_thermal && has_beta && is_in_field3(points);
  if (dimension == 1 && !is_ising && !is_dilute)
    return FAIL(ctx, "crossing fit: one dimension has no order in the plane, and so no critical "
                     "point at which it ends; xy-corr shows how its correlations decay");
  const bool is_usual = is_ising ? is_transverse(points) : !is_dilute;
  *scales_poorly = !is_thermal && has_beta && dimension > (is_usual ? 2 : 1);
  if ((dimension && !check_parity(ctx, points)) || (!is_ising && !check_one_piece(ctx, points)))
    return false;
  if (!is_thermal && !has_beta)
    return true;
  if (is_ising)
    return check_ising(ctx, scan, dimension, is_thermal);
  if (is_thermal)
    return check_thermal(ctx, scan, dimension);
  if (*scales_poorly)
    context_remark(
        ctx,
        "this quantum critical point has logarithms or a power beside its scaling, so the error "
        "covers the width of the largest size's curve");
  return is_dilute ? check_dilute(ctx, points) : check_aspect(ctx, points);
}
