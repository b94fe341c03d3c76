#include "fit/critical/scan.h"

#include "fit/windings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const SCAN_NAMES[] = {"binder",  "winding",      "correlation_length",
                                  "binder3", "binder_order", NULL};

// The parameters follow the first two; only some of them count.
typedef enum {
  TEMPERATURE,
  COUPLING,
  FIRST_PARAMETER,
  CONTROLS = FIRST_PARAMETER + SYSTEM_PARAMETERS
} Control;

static const char *control_name(Control control) {
  return control >= FIRST_PARAMETER ? PARAMETERS[control - FIRST_PARAMETER].name
         : control == COUPLING      ? "coupling"
                                    : "temperature";
}

Points scan_first_curve(Points points) {
  size_t count = 0;
  while (count < points.count && points.items[count].size == points.items->size)
    count++;
  return (Points){points.items, count};
}

static Points after_first_curve(Points points) {
  const size_t count = scan_first_curve(points).count;
  return (Points){points.items + count, points.count - count};
}

// The mean over the axes that a run has.
static bool read_windings(Dataset *data, Points *out) {
  Windings runs;
  *out = (Points){0};
  if (!windings_read(data, &runs))
    return false;
  for (size_t k = 0; k < runs.count; k++) {
    Point point = runs.items[k].point;
    point.y = (Uncertain){0};
    for (size_t axis = 0; axis < MAX_DIMENSION; axis++)
      if (runs.items[k].square[axis].uncertainty)
        uncertain_add(data->ctx, &point.y, 1.0 / runs.items[k].axes, runs.items[k].square[axis]);
    points_push(data->ctx, out, point);
  }
  return true;
}

static bool read_control(Context *ctx, const Point *point, Control control, double *value) {
  static const char *const COLUMNS[] = {"temperature t", "coupling g"};
  const bool has_beta = control == TEMPERATURE && point->beta > 0;
  *value = has_beta ? 1 / point->beta : control == COUPLING;
  if (control < FIRST_PARAMETER)
    return has_beta || dataset_coordinate(ctx, point, COLUMNS[control], value);
  return !parameter_is_control((SystemParameter)(control - FIRST_PARAMETER)) ||
         dataset_coordinate(ctx, point, control_name(control), value);
}

static bool same_material(const Point *a, const Point *b) {
  const Material *x = a->box.magnet.material, *y = b->box.magnet.material;
  bool same = a->slices == b->slices;
  for (LatticeKey k = 0; k < LATTICE_KEYS; k++) {
    const char *ours = x->description.of[k], *its = y->description.of[k];
    same &= k == KEY_COUPLING || !ours || !its || !strcmp(ours, its);
  }
  return same;
}

// A bit for each control that varies at one size, and then for each that varies at all.
static bool find_variation(Context *ctx, Points points, uint32_t *at_a_size, uint32_t *at_all) {
  *at_a_size = *at_all = 0;
  for (const Point *point = points.items + 1; point < points.items + points.count; point++) {
    if (!same_material(point, point - 1))
      return TABLE_FAIL(ctx, point->table, point->line,
                        "cannot mix models: a crossing needs one lattice; --by model fits each");
    for (Control k = 0; k < CONTROLS; k++) {
      double values[2];
      if (!read_control(ctx, point, k, &values[0]) || !read_control(ctx, point - 1, k, &values[1]))
        return false;
      const uint32_t varies = (uint32_t)(fabs(values[0] - values[1]) > 1e-10 * fabs(values[0]))
                              << k;
      *at_all |= varies;
      *at_a_size |= point->size == point[-1].size ? varies : 0;
    }
  }
  return true;
}

static int by_size_and_control(const void *left, const void *right) {
  const Point *a = left, *b = right;
  if (a->size != b->size)
    return a->size < b->size ? -1 : 1;
  return a->control != b->control ? (a->control > b->control) - (a->control < b->control)
                                  : (a->y.value > b->y.value) - (a->y.value < b->y.value);
}

static bool choose_control(Context *ctx, Scan *scan) {
  const Points points = scan->points;
  uint32_t at_a_size = 0, at_all = 0;
  if (!find_variation(ctx, points, &at_a_size, &at_all))
    return false;
  if (__builtin_popcount(at_a_size) != 1 || at_all & ~at_a_size & ~(1U << TEMPERATURE))
    return FAIL(
        ctx,
        "crossing fit: %s of temperature, coupling, delta, field, field3 and single_ion must vary "
        "at a size%s",
        at_a_size ? "only one" : "one", at_a_size ? "; --by fits the other's values apart" : "");
  const Control control = (Control)__builtin_ctz(at_a_size);
  scan->control = control_name(control);
  for (Point *point = points.items; point < points.items + points.count; point++)
    if (!read_control(ctx, point, control, &point->control))
      return false;
  qsort(points.items, points.count, sizeof *points.items, by_size_and_control);
  return true;
}

bool scan_read(Analysis *a, ScanQuantity quantity, Scan *out) {
  Dataset *data = a->data;
  enum { FEWEST_SIZES = 3 };
  Points all;
  *out = (Scan){quantity};
  if (!(quantity == SCAN_WINDING ? read_windings(data, &all)
                                 : dataset_points(data, SCAN_NAMES[quantity], true, &all)))
    return false;
  for (Point *point = all.items; all.count && point < all.items + all.count; point++) {
    point->quantity = SCAN_NAMES[quantity];
    if (quantity == SCAN_LENGTH)
      uncertain_add(data->ctx, &point->y, 1 / point->size - 1, point->y);
    if (point->size >= a->options.min_size)
      points_push(data->ctx, &out->points, *point);
  }
  if (!out->points.count)
    return true;
  qsort(out->points.items, out->points.count, sizeof *all.items, by_size_and_control);
  if (!assumptions_check_points(data, analysis_premises(a), out->points) ||
      !choose_control(data->ctx, out))
    return false;
  size_t sizes = 0;
  for (Points rest = out->points; rest.count; rest = after_first_curve(rest))
    sizes += scan_first_curve(rest).items[scan_first_curve(rest).count - 1].control >
             rest.items->control;
  return sizes >= FEWEST_SIZES ||
         FAIL(data->ctx, "crossing fit: needs %d sizes with two values of the %s each, not %zu",
              FEWEST_SIZES, out->control, sizes);
}

typedef struct {
  double value, error, slope, step, middle;
} Reading;

// The value is NaN beyond the curve's ends.
static Reading read_at(Points curve, double control) {
  for (const Point *a = curve.items, *b = a + 1; b < curve.items + curve.count; a++, b++)
    if (a->control < b->control && control >= a->control && control <= b->control) {
      const double share = (control - a->control) / (b->control - a->control);
      return (Reading){a->y.value + share * (b->y.value - a->y.value),
                       hypot((1 - share) * uncertain_error(a->y), share * uncertain_error(b->y)),
                       (b->y.value - a->y.value) / (b->control - a->control),
                       b->control - a->control, (a->control + b->control) / 2};
    }
  return (Reading){NAN};
}

// The larger size less the smaller, at one value of the control.
typedef struct {
  double control, gap, pull;
} Gap;

// Order makes windings and xi/L grow with L, and the Binder ratio fall. A cumulant, below 1, grows.
static bool advise(Context *ctx, const Scan *scan, Points large, Gap clearest) {
  const Point *low = large.items, *high = low + large.count - 1;
  const double sign = scan_is_binder(scan) && low->y.value > 1 ? -1 : 1;
  const bool is_ordered = sign * clearest.gap > 0;
  const bool order_grows = !strcmp(scan->control, control_name(TEMPERATURE))
                               ? false
                               : sign * (high->y.value - low->y.value) > 0;
  const char *name = SCAN_NAMES[scan->quantity];
  if (fabs(clearest.pull) < 2)
    return FAIL(ctx,
                "crossing fit: the sizes' curves of %s do not differ beyond their errors; look at "
                "a wider range of the %s, or with more sweeps",
                name, scan->control);
  return FAIL(
      ctx,
      "crossing fit: the curves of %s do not cross; they show %s throughout, so look at a %s %s %g",
      name, is_ordered ? "order" : "no order", scan->control,
      is_ordered == order_grows ? "below" : "above",
      is_ordered == order_grows ? low->control : high->control);
}

// How often the two curves clearly change their order.
static size_t count_crossings(Points small, Points large) {
  static const double SURE = 4; // errors
  size_t count = 0;
  double last = 0;
  for (const Point *point = large.items; point < large.items + large.count; point++) {
    const Reading other = read_at(small, point->control);
    const double pull =
        (point->y.value - other.value) / hypot(other.error, uncertain_error(point->y));
    count += fabs(pull) > SURE && pull * last < 0;
    last = fabs(pull) > SURE ? pull : last;
  }
  return count;
}

bool scan_find_crossing(Context *ctx, const Scan *scan, Crossing *out) {
  static const double CLEAR = 2; // errors
  Points small = {0}, large = scan_first_curve(scan->points);
  for (Points rest = scan->points; rest.count; rest = after_first_curve(rest)) {
    const Points curve = scan_first_curve(rest);
    if (curve.items[curve.count - 1].control > curve.items->control)
      *(small.count ? &large : &small) = curve;
  }
  Gap most = {NAN}, least = {NAN};
  for (const Point *point = scan->points.items; point < scan->points.items + scan->points.count;
       point++) {
    const Reading a = read_at(small, point->control), b = read_at(large, point->control);
    const Gap gap = {point->control, b.value - a.value,
                     (b.value - a.value) / hypot(a.error, b.error)};
    most = gap.pull > most.pull ? gap : most;
    least = gap.pull < least.pull ? gap : least;
  }
  if (most.pull < CLEAR || least.pull > -CLEAR)
    return advise(ctx, scan, large, most.pull > -least.pull ? most : least);
  if (count_crossings(small, large) > 1)
    return FAIL(
        ctx, "crossing fit: the curves of %s cross more than once; fit each range of the %s apart",
        SCAN_NAMES[scan->quantity], scan->control);
  double above = most.control, below = least.control;
  for (int halving = 0; halving < 40; halving++) {
    const double middle = (above + below) / 2;
    *(read_at(large, middle).value > read_at(small, middle).value ? &above : &below) = middle;
  }
  const Reading at = read_at(large, above);
  *out = (Crossing){above, at.value, at.slope, at.step, at.middle};
  return true;
}
