#include "fit/windings.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

static const double GAUSSIAN_FROM = 2;   // K differs from <W^2> by 1e-15 there
static const double ORDERED_FROM = 0.45; // the mean K of an ordered box is above 2/pi
static const double NEGLIGIBLE = 0.02;   // of a log ratio, which enters rho as its square over 8

static RunWindings *run_of(Context *ctx, Windings *all, const Point *point) {
  for (size_t k = 0; k < all->count; k++)
    if (points_share_a_run(&all->items[k].point, point))
      return &all->items[k];
  RESIZE(ctx, all->items, all->count + 1);
  all->items[all->count] = (RunWindings){*point};
  return &all->items[all->count++];
}

bool windings_read(Dataset *data, Windings *out) {
  static const char *const NAMES[] = {"winding_x2", "winding_y2", "winding_z2"};
  *out = (Windings){0};
  for (size_t axis = 0; axis < MAX_DIMENSION; axis++) {
    Points points;
    if (!dataset_points(data, NAMES[axis], true, &points))
      return false;
    for (const Point *point = points.items; point < points.items + points.count; point++) {
      RunWindings *run = run_of(data->ctx, out, point);
      run->square[axis] = point->y;
      run->axes++;
    }
  }
  return true;
}

double winding_square(double k) {
  enum { TERMS = 16 };
  if (k >= GAUSSIAN_FROM)
    return k;
  double norm = 1, sum = 0;
  for (int w = 1; w <= TERMS; w++) {
    const double weight = 2 * exp(-w * w / (2 * k));
    norm += weight;
    sum += weight * w * w;
  }
  return sum / norm;
}

static double excess_square(double k, void *square) {
  return winding_square(k) - *(const double *)square;
}

Uncertain winding_width(Context *ctx, Uncertain square) {
  static const double LEAST = 1e-3, STEP = 1e-6; // <W^2> is 1e-217 at that K
  enum { ROUNDS = 100 };
  double k = square.value, slope = 1;
  if (k < GAUSSIAN_FROM && k > winding_square(LEAST)) {
    gsl_root_fsolver *solver = context_require(ctx, gsl_root_fsolver_alloc(gsl_root_fsolver_brent));
    gsl_function equation = {excess_square, &square.value};
    gsl_root_fsolver_set(solver, &equation, LEAST, GAUSSIAN_FROM);
    for (int round = 0; round < ROUNDS && solver->x_upper - solver->x_lower > 1e-15; round++)
      gsl_root_fsolver_iterate(solver);
    k = gsl_root_fsolver_root(solver);
    gsl_root_fsolver_free(solver);
    slope = 2 * STEP * k / (winding_square(k * (1 + STEP)) - winding_square(k * (1 - STEP)));
  }
  Uncertain out = {k};
  uncertain_add_errors(ctx, &out, slope, square);
  return out;
}

// Of one run's ln(rho_axis/rho_x), or with the value NaN if the run does not tell.
static Uncertain log_ratio(const Dataset *data, const RunWindings *run, uint32_t axis) {
  Uncertain out = {NAN}, k[] = {run->square[0], run->square[axis]};
  if (!(k[0].value > 0 && k[1].value > 0))
    return out;
  for (size_t n = 0; n < COUNT_OF(k) && data->magnet.components == 2; n++)
    k[n] = winding_width(data->ctx, k[n]);
  const double *lengths = run->point.box.lengths;
  if (sqrt(k[0].value * k[1].value) > ORDERED_FROM && lengths[axis] > 0)
    out.value = log(k[1].value / k[0].value) + 2 * log(lengths[axis] / lengths[0]);
  uncertain_add_errors(data->ctx, &out, 1 / k[1].value, k[1]);
  uncertain_add_errors(data->ctx, &out, -1 / k[0].value, k[0]);
  return out;
}

// The error grows with the runs' scatter, which holds any dependence on the size.
static bool average_axis(const Dataset *data, Windings runs, double min_size, uint32_t axis,
                         Anisotropy *out) {
  double count = 0, weights = 0, sum = 0, squares = 0, oblong = 0;
  for (size_t k = 0; k < runs.count; k++) {
    const Uncertain ratio = log_ratio(data, &runs.items[k], axis);
    const double weight = 1 / pow(uncertain_error(ratio), 2);
    if (isnan(ratio.value) || isinf(weight) || runs.items[k].point.size < min_size)
      continue;
    const double *lengths = runs.items[k].point.box.lengths;
    oblong = fmax(oblong, fabs(log(lengths[axis] / lengths[0])));
    count++, weights += weight;
    sum += weight * ratio.value;
    squares += weight * ratio.value * ratio.value;
  }
  if (count == 0)
    return false;
  const double scatter = sqrt(fmax(1, (squares - sum * sum / weights) / fmax(1, count - 1)));
  out->log_ratio[axis] = sum / weights;
  out->error[axis] = scatter / sqrt(weights);
  out->scatter = fmax(out->scatter, scatter);
  // Three components wind less along the long side of a small box, even if the axes are alike.
  const double of_shape = data->magnet.components == 3 ? 0.6 * oblong : 0;
  const double chance = magnet_is_anisotropic(data->magnet) ? 0 : 4 * out->error[axis] + of_shape;
  out->is_clear |= fabs(out->log_ratio[axis]) > NEGLIGIBLE + chance;
  return true;
}

Anisotropy windings_anisotropy(const Dataset *data, double min_size) {
  Context own = {.out_of_memory = data->ctx->out_of_memory};
  Dataset copy = dataset_copy(&own, data);
  Anisotropy out = {.axes = data->magnet.material->dimension};
  Windings runs;
  bool tells = windings_read(&copy, &runs); // the fit will say what is wrong with them
  for (uint32_t axis = 1; tells && axis < out.axes; axis++)
    tells = average_axis(&copy, runs, min_size, axis, &out);
  context_release(&own);
  return tells ? out : (Anisotropy){0};
}

const char *anisotropy_describe(Context *ctx, const Anisotropy *a) {
  Text text = text_new(ctx);
  for (uint32_t axis = 1; axis < a->axes && axis < MAX_DIMENSION; axis++)
    text_printf(&text, "%s along %c is %.3g times", axis > 1 ? " and" : "the stiffness",
                AXIS_LETTERS[axis], exp(a->log_ratio[axis]));
  text_printf(&text, " that along x");
  return text.data;
}

const char *anisotropy_advice(Context *ctx, const Anisotropy *a) {
  Text text = text_new(ctx);
  for (uint32_t axis = 1; axis < a->axes && axis < MAX_DIMENSION; axis++)
    text_printf(&text, "%s along %c is %.3g times", axis > 1 ? " and" : "--sides whose side",
                AXIS_LETTERS[axis], exp(-a->log_ratio[axis] / 2));
  text_printf(&text, " as long as now");
  return text.data;
}
