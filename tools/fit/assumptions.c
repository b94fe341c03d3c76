#include "fit/assumptions.h"

#include "fit/windings.h"
#include "table/cells.h"

#include <math.h>
#include <string.h>

static bool has_goldstone_bosons(const Dataset *data, Premises premises, Points points) {
  (void)premises;
  for (const Point *point = points.items; point < points.items + points.count; point++)
    if (!magnet_check(data->ctx, point->box.magnet, point->size))
      return TABLE_FAIL(data->ctx, point->table, point->line, "%s", data->ctx->error);
  return true;
}

static bool can_order(Context *ctx, Magnet magnet, Premises premises) {
  return magnet.material->dimension > 1 ||
         FAIL(ctx, "%s fit: one dimension has no order; take xy-fit chain", premises.model);
}

static bool has_two_dimensions(Context *ctx, Magnet magnet, Premises premises) {
  return magnet.material->dimension == 2 ||
         FAIL(ctx, "%s fit: belongs to two dimensions; in three, take global or crossing",
              premises.model);
}

static bool is_no_cold_solid(Context *ctx, Magnet magnet, Premises premises) {
  return !magnet.is_cold_solid || FAIL(ctx,
                                       "%s fit: needs one temperature in three dimensions; for "
                                       "cold boxes take global or theory",
                                       premises.model);
}

static bool is_cold(Context *ctx, Magnet magnet, Premises premises) {
  return !magnet_is_thermal(magnet) ||
         FAIL(ctx,
              "%s fit: belongs to two dimensions, or in three to boxes whose beta grows with L",
              premises.model);
}

static bool is_chain(Context *ctx, Magnet magnet, Premises premises) {
  return magnet.material->dimension == 1 ||
         FAIL(ctx, "%s fit: belongs to the lattice chain, and this is %s", premises.model,
              magnet.material->name);
}

static double mean_square(const Point *chi1) {
  return chi1->y.value / (chi1->box.sites * chi1->beta);
}

// With order, <Phi^2> tends to M^2. At a critical point it falls as 1/L, and beyond it faster.
static bool check_decay(Context *ctx, Points chi1) {
  static const double CRITICAL_POWER = 0.9, LEAST_REACH = 1.3;
  const Point *last = chi1.items + chi1.count - 1, *smaller = last;
  while (smaller > chi1.items && smaller->size > last->size / LEAST_REACH)
    smaller--;
  if (smaller->size > last->size / LEAST_REACH || !(smaller->beta > 0 && last->beta > 0))
    return true;
  const double reach = log(last->size / smaller->size);
  const double power = log(mean_square(smaller) / mean_square(last)) / reach;
  const double error = hypot(uncertain_error(smaller->y) / smaller->y.value,
                             uncertain_error(last->y) / last->y.value) /
                       reach;
  return !(power > CRITICAL_POWER + 2 * error) ||
         FAIL(ctx,
              "no theory applies, since these lattices show no order: <Phi^2> falls as L^-%.2f "
              "from size %g to %g",
              power, smaller->size, last->size);
}

// Vortices unbind below K = 2/pi. With three components <W^2> is about 0.35 at a critical point.
static bool check_windings(Context *ctx, Dataset *copy, Premises premises) {
  Windings runs;
  if (!windings_read(copy, &runs))
    return true;
  const bool is_planar = copy->magnet.components == 2;
  for (size_t k = 0; k < runs.count; k++) {
    const RunWindings *run = &runs.items[k];
    double product = 1;
    for (size_t axis = 0; axis < MAX_DIMENSION; axis++)
      if (run->square[axis].uncertainty)
        product *=
            is_planar ? winding_width(copy->ctx, run->square[axis]).value : run->square[axis].value;
    const double mean = pow(product, 1.0 / run->axes);
    if (run->point.size >= premises.min_size && run->axes > 1 && mean < (is_planar ? M_2_PI : 0.4))
      return FAIL(ctx,
                  "at size %g and beta %g the windings show no order, which the theory needs; "
                  "take a larger beta, or a coupling with more order",
                  run->point.size, run->point.beta);
  }
  return true;
}

static bool shows_order(Dataset *data, Premises premises) {
  Context own = {.out_of_memory = data->ctx->out_of_memory};
  Dataset copy = dataset_copy(&own, data);
  Points chi1; // the fit will say what is wrong with a table
  const bool is_read = dataset_points(&copy, "chi1", true, &chi1);
  chi1 = points_from_size(chi1, premises.min_size);
  const bool ok = (!is_read || !chi1.count || check_decay(data->ctx, chi1)) &&
                  check_windings(data->ctx, &copy, premises);
  context_release(&own);
  return ok;
}

// A histogram's field has been divided out of its moments, and phi1 is the response to one. The
// order of S^3 has its symmetry in any field B.
static bool has_no_field(const Dataset *data, Premises premises, Points points) {
  for (const Point *point = points.items; point < points.items + points.count; point++)
    if (point->field > 0 &&
        !name_is_among(point->quantity, "mean variance phi1 binder3 binder_order"))
      return TABLE_FAIL(data->ctx, point->table, point->line, "the %s fit needs no field in %s",
                        premises.model, point->quantity);
  return true;
}

// The largest logarithm by which a ratio of their sides differs.
static double shape_distance(const Point *a, const Point *b) {
  const double *first = a->box.lengths, *second = b->box.lengths;
  double most = 0;
  for (size_t i = 0; i < MAX_DIMENSION; i++)
    for (size_t j = 0; j < i; j++)
      if (first[i] > 0 && second[i] > 0)
        most = fmax(most, fabs(log(first[i] / first[j] * second[j] / second[i])));
  return most;
}

static const char *shape_text(Context *ctx, const Point *point) {
  Dimensions box = {0};
  while (box.count < MAX_DIMENSION && point->box.lengths[box.count] > 0) {
    box.along[box.count] = round(point->box.lengths[box.count] * 10) / 10;
    box.count++;
  }
  return description_write_dimensions(ctx, box);
}

static bool has_one_shape(const Dataset *data, Premises premises, Points points) {
  static const double NOTICEABLE = 0.04, TOO_MUCH = 0.3;
  Context *ctx = data->ctx;
  const Point *largest = points.items, *worst = points.items;
  for (const Point *point = points.items; point < points.items + points.count; point++)
    largest = point->size > largest->size ? point : largest;
  for (const Point *point = points.items; point < points.items + points.count; point++)
    worst = shape_distance(point, largest) > shape_distance(worst, largest) ? point : worst;
  if (shape_distance(worst, largest) > TOO_MUCH)
    return FAIL(
        ctx,
        "%s fit: the boxes %s and %s differ in shape, which shifts one size against another; take "
        "cells whose sides keep their ratio",
        premises.model, shape_text(ctx, worst), shape_text(ctx, largest));
  // A square box is an extremum, so the shift starts at the second order in the distance from it.
  for (Point *point = points.items; point < points.items + points.count; point++) {
    const Point square = {.box.lengths = {1, 1, 1}};
    const double distance = shape_distance(point, largest);
    if (distance <= NOTICEABLE)
      continue;
    point_doubt(point, distance * (distance / 2 + shape_distance(largest, &square)));
    context_remark(ctx, "the boxes %s and %s differ in shape, and the errors cover that",
                   shape_text(ctx, point), shape_text(ctx, largest));
  }
  return true;
}

// results/trotter.tsv has 0.18 (beta/N)^2 for the energy, and half as much for the
// susceptibilities. Part of that is common to the runs, and part depends on the box.
static bool is_in_continuous_time(const Dataset *data, Premises premises, Points points) {
  static const double TROTTER_ERROR = 0.2;
  (void)premises;
  for (Point *point = points.items; point < points.items + points.count; point++)
    if (point->slices > 0) {
      const double share =
          TROTTER_ERROR * pow((point->beta > 0 ? point->beta : point->size) / point->slices, 2);
      point_shift(data, point, share * point->y.value);
      point_doubt(point, share / 2);
      context_remark(data->ctx, "size %g is from discrete time, and the errors cover that",
                     point->size);
    }
  return true;
}

// With three components the windings of an oblong box differ at order epsilon, and so do not give
// the stretch.
static bool has_equal_axes(Dataset *data, Premises premises) {
  Context *ctx = data->ctx;
  const Anisotropy found = windings_anisotropy(data, premises.min_size);
  if (!found.axes)
    return magnet_check_isotropy(ctx, data->magnet);
  if (!found.is_clear)
    return true;
  if (data->magnet.components == 3)
    return FAIL(ctx,
                "%s, and with three components the theory needs them equal; simulate with "
                "%s, in boxes of equal sides",
                anisotropy_describe(ctx, &found), anisotropy_advice(ctx, &found));
  context_remark(ctx,
                 "%s, so rho and c are the geometric means over the axes; the box has equal sides "
                 "for the theory if it has them with %s",
                 anisotropy_describe(ctx, &found), anisotropy_advice(ctx, &found));
  data->stretch.axes = found.axes;
  memcpy(data->stretch.log_ratio, found.log_ratio, sizeof found.log_ratio);
  memcpy(data->stretch.error, found.error, sizeof found.error);
  return true;
}

// The entries are in the order of their bits.
static const struct {
  const char *name, *sentence;
  bool (*check_data)(Dataset *data, Premises premises);
  bool (*check_points)(const Dataset *data, Premises premises, Points points);
  bool (*check_magnet)(Context *ctx, Magnet magnet, Premises premises);
} ASSUMPTIONS[] = {
    {"magnons",
     "one clean, periodic magnet of rectangular cells, in two or three dimensions, with -1 < "
     "delta <= 1, or any with field3 or single_ion; at delta 1 no odd box, and near it no box too "
     "small to see the symmetry",
     .check_points = has_goldstone_bosons, can_order},
    {"a plane", "two dimensions", .check_magnet = has_two_dimensions},
    {"order", "order in the plane, as far as chi1 and the windings in the tables show it",
     shows_order},
    {"no field", "observables from runs at B = 0, but for the order of S3",
     .check_points = has_no_field},
    {"one shape", "boxes of one shape; a small difference goes into the error",
     .check_points = has_one_shape},
    {"no slices", "continuous time; Trotter's error goes into the error",
     .check_points = is_in_continuous_time},
    {"equal axes",
     "equal stiffness along all axes. Where the windings in the tables differ, the box is "
     "stretched "
     "until they agree, and rho is their geometric mean; with three components that is refused",
     has_equal_axes},
    // eft_doubt_of_size holds each box to this when it is placed, since that needs rho and c.
    {"large boxes", "boxes that are large, cold and not far from a cube, with beta c as a side; "
                    "any other gets the "
                    "formula's last order as its error"},
    {"no cold solid", "two dimensions, or three at one temperature",
     .check_magnet = is_no_cold_solid},
    {"T = 0", "two dimensions, or three with beta c >= 0.7 L", .check_magnet = is_cold},
    {"a chain",
     "the periodic XXZ chain of spin 1/2 with -1 < delta <= 0.7, an even L, and beta c/L from 1/3 "
     "to 3",
     .check_points = has_goldstone_bosons, is_chain}};

bool assumptions_check_magnet(Context *ctx, Magnet magnet, Premises premises) {
  for (size_t k = 0; k < COUNT_OF(ASSUMPTIONS); k++)
    if (premises.assumed >> k & 1 && ASSUMPTIONS[k].check_magnet &&
        !ASSUMPTIONS[k].check_magnet(ctx, magnet, premises))
      return false;
  return true;
}

bool assumptions_check_data(Dataset *data, Premises premises) {
  for (size_t k = 0; k < COUNT_OF(ASSUMPTIONS); k++)
    if (premises.assumed >> k & 1 && ASSUMPTIONS[k].check_data &&
        !ASSUMPTIONS[k].check_data(data, premises))
      return false;
  return true;
}

bool assumptions_check_points(const Dataset *data, Premises premises, Points points) {
  points = points_from_size(points, premises.min_size);
  for (size_t k = 0; points.count && k < COUNT_OF(ASSUMPTIONS); k++)
    if (premises.assumed >> k & 1 && ASSUMPTIONS[k].check_points &&
        !ASSUMPTIONS[k].check_points(data, premises, points))
      return false;
  return true;
}

const AssumptionText *assumptions_texts(Context *ctx, uint32_t assumed) {
  AssumptionText *texts = NEW(ctx, AssumptionText, COUNT_OF(ASSUMPTIONS) + 1), *next = texts;
  for (size_t k = 0; k < COUNT_OF(ASSUMPTIONS); k++)
    if (assumed >> k & 1)
      *next++ = (AssumptionText){ASSUMPTIONS[k].name, ASSUMPTIONS[k].sentence};
  return texts;
}
