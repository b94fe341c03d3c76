#include "abel/profile.h"

#include "abel/symmetry.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_trig.h>
#include <math.h>

enum { MIN_ROWS = 5 };
static const double ON_AXIS = 1e-3;    // of the spacing
static const double MIN_SIGNAL = 3;    // in errors: below it a tail is too rare to have true errors
static const double MIN_HEIGHT = 1e-6; // of the crest: the fast fold's floor is well below
static const double MAX_LOPSIDED = 0.2; // difference of the two sides over their sum
static const double MAX_GAP = 0.05; // between the axis and the first row, over the profile's width
static const double NEGLIGIBLE = 0.2; // a bias, in errors
static const double MAX_END = 1e-4;   // of the crest

static bool check_axis(Context *ctx, const Table *table, const Entries *all,
                       const ProfileOptions *options) {
  const Symmetry s = symmetry_of(all);
  if (!isnan(s.axis) && !(options->is_radial && s.lopsided == 0))
    context_error(
        ctx,
        "x must count from the axis, but the profile is symmetric about %.5g; give --axis %.5g",
        s.axis + options->axis, s.axis + options->axis);
  else if (s.significant)
    context_error(ctx,
                  "x must count from the axis, and a run in a field needs its header, or --source");
  else
    return true;
  if (s.significant)
    context_error(ctx, "the two sides differ by %.0f%%: %s", 100 * s.lopsided, ctx->error);
  if (s.significant ? s.lopsided > MAX_LOPSIDED : !options->may_be_signed)
    return FAIL(ctx, "%s: %s", table->file, ctx->error);
  context_warn(ctx, "%s", ctx->error);
  return true;
}

// The rows of the longer side are the profile's.
static void turn_longer_side_right(const Entries *all) {
  Entry *first = all->items, *last = first + all->count - 1;
  if (-first->x <= last->x + (last->x - last[-1].x))
    return;
  for (; first <= last; first++, last--) {
    const Entry swapped = *first;
    *first = *last;
    *last = swapped;
    last->x = -last->x;
    first->x = first < last ? -first->x : first->x;
  }
}

// Each row becomes the mean of itself and its mirror image. Where that is missing, the field says
// what it would be.
static void fold_sides(const Entries *all, Profile *p) {
  Entry mirror = {.parts = NEW(p->ctx, double, p->blocks)};
  const Entry *const first = all->items;
  for (const Entry *e = first; e < first + all->count; e++) {
    const double tolerance = ON_AXIS * (e > first ? e->x - e[-1].x : e[1].x - e->x);
    if (e->x < -tolerance)
      continue;
    // The last intervals of a side have too few neighbours to interpolate in.
    const bool paired = -e->x >= first[2].x || fabs(e->x + first[0].x) <= tolerance ||
                        fabs(e->x + first[1].x) <= tolerance;
    entries_at(all, paired ? fmax(-e->x, first->x) : e->x, &mirror);
    const double other = paired ? 0.5 : 0.5 * exp(-2 * p->source * e->x);
    const size_t row = p->count++;
    double *parts = p->parts + row * p->blocks;
    for (size_t k = 0; k < p->blocks; k++)
      parts[k] = 0.5 * e->parts[k] + other * mirror.parts[k];
    p->x[row] = e->x <= tolerance ? 0 : e->x;
    p->y[row] = 0.5 * e->y + other * mirror.y;
    // Equal values are copies, not two measurements.
    p->error[row] = p->blocks          ? cblas_dnrm2((int)p->blocks, parts, 1)
                    : e->y == mirror.y ? 0.5 * e->error + other * mirror.error
                                       : hypot(0.5 * e->error, other * mirror.error);
  }
}

// Where the rows of a run in a field begin to be well sampled.
static size_t first_sampled(const Profile *p) {
  const double top = p->y[p->crest], reference = gsl_sf_lncosh(p->source * p->x[p->crest]);
  size_t first = p->crest;
  while (first && p->y[first - 1] > fmax(MIN_SIGNAL * p->error[first - 1], MIN_HEIGHT * top) &&
         reference - gsl_sf_lncosh(p->source * p->x[first - 1]) < 200)
    first--;
  return first;
}

static void divide_out_field(Profile *p, size_t first) {
  const double reference = gsl_sf_lncosh(p->source * p->x[p->crest]);
  p->x += first, p->y += first, p->error += first, p->parts += first * p->blocks;
  p->count -= first, p->crest -= first;
  for (size_t row = 0; row < p->count; row++) {
    const double factor = exp(reference - gsl_sf_lncosh(p->source * p->x[row]));
    p->y[row] *= factor;
    p->error[row] *= factor;
    cblas_dscal((int)p->blocks, factor, p->parts + row * p->blocks, 1);
  }
}

// The mean of some rows. Without errors, their roughness stands in.
static Estimate level_of(const Profile *p, size_t first, size_t count) {
  double sum = 0, squares = 0;
  for (size_t row = first; row < first + count; row++) {
    const double bend = p->y[row] - 2 * p->y[row - 1] + p->y[row - 2];
    sum += p->y[row];
    squares += p->has_errors ? p->error[row] * p->error[row] : bend * bend / 6;
  }
  return (Estimate){sum / (double)count, sqrt(squares) / (double)count};
}

static bool ends_at_zero(const Profile *p) {
  const size_t last = p->count - 1, stretch = p->blocks ? 1 : p->count / 16 + 1;
  const double peak = fabs(p->y[p->crest]), sigmas = profile_threshold(p, 4);
  const Estimate end = level_of(p, p->count - stretch, stretch),
                 before = level_of(p, p->count - 2 * stretch, stretch);
  const double noise = p->has_errors ? p->error[last]
                       : stretch < 8 ? 0
                                     : end.error * sqrt((double)stretch);
  const bool is_flat =
      fabs(end.value - before.value) <
      0.1 * fabs(end.value) + 3 * hypot(end.error, before.error) * (p->has_errors || stretch >= 8);
  if (is_flat && fabs(end.value) > MAX_END * peak + sigmas * end.error)
    return FAIL(p->ctx,
                "the table ends on a baseline of %.2g, %.2g of its peak, or its tail is clipped; "
                "norm and moments are wrong unless it ends at 0",
                end.value, end.value / peak);
  return !(fabs(p->y[last]) > MAX_END * peak + sigmas * noise) ||
         FAIL(p->ctx,
              "the tail is clipped: at %g the table is still at %.2g of its peak, and what lies "
              "beyond is missing from every result",
              p->x[last], p->y[last] / peak);
}

// A gap that is small beside the profile's width is bridged, since the profile is even.
static bool reaches_origin(const Profile *p) {
  const double step = p->x[1] - p->x[0];
  if (p->source > 0)
    return p->x[0] < 1.01 * step;
  size_t half = 0;
  while (half + 1 < p->count && fabs(p->y[half] - p->y[0]) < 0.5 * fabs(p->y[p->crest]))
    half++;
  return p->x[0] < 1.01 * step || p->x[0] < MAX_GAP * p->x[half];
}

static bool has_rows(const Table *table, const Profile *p, size_t count) {
  return count >= MIN_ROWS ||
         FAIL(p->ctx, "%s: too few rows: %zu at or above zero, where %d are needed", table->file,
              count, MIN_ROWS);
}

// Folds the rows into a copy of `like`.
static Profile folded(const Entries *all, Profile like) {
  like.count = 0;
  like.blocks = all->blocks;
  like.x = NEW(like.ctx, double, all->count);
  like.y = NEW(like.ctx, double, all->count);
  like.error = NEW(like.ctx, double, all->count);
  like.parts = NEW(like.ctx, double, all->count * all->blocks);
  fold_sides(all, &like);
  return like;
}

// Other values on the rows of a finished profile, of which the field has left those from `first`
// on.
static Profile beside(const Profile *p, Entries all, size_t first) {
  Profile other = folded(&all, *p);
  other.crest += first;
  if (p->source > 0)
    divide_out_field(&other, first);
  return other;
}

static void add_sharpness(const Entries *all, Resolution resolution, size_t first, Profile *p) {
  if ((resolution.smoothing == 0 && resolution.last_mode == 0) || !sharpen_is_possible(all))
    return;
  double *doubts = beside(p, sharpen_doubts(p->ctx, all, resolution), first).parts;
  if (resolution.smoothing == 0) {
    p->doubts = doubts;
    return;
  }
  Profile *sharp = NEW(p->ctx, Profile, 1);
  *sharp = beside(p, sharpen_rows(p->ctx, all, resolution), first);
  sharp->smoothing = 0;
  sharp->doubts = doubts;
  p->sharp = sharp;
}

bool profile_from_table(Context *ctx, const Table *table, const ProfileOptions *options,
                        Profile *out) {
  const Resolution resolution = options->resolution;
  Entries all;
  if (!entries_read(ctx, table, options->names, &all))
    return false;
  *out = (Profile){.ctx = ctx,
                   .has_errors = all.has_errors,
                   .lacks_samples = all.lacks_samples,
                   .source = resolution.source,
                   .smoothing = resolution.smoothing,
                   .is_spherical = options->is_spherical};
  // Smoothing the density in a field is smoothing that at B = 0, and moving it by -h sigma^2.
  for (size_t k = 0; k < all.count; k++)
    all.items[k].x += out->source * out->smoothing * out->smoothing - options->axis;
  if (!has_rows(table, out, all.count) ||
      (out->source == 0 && !check_axis(ctx, table, &all, options)))
    return false;
  if (out->source == 0)
    turn_longer_side_right(&all);
  *out = folded(&all, *out);
  for (size_t row = 0; row < out->count; row++)
    out->crest = fabs(out->y[row]) > fabs(out->y[out->crest]) ? row : out->crest;
  const size_t first = out->source > 0 ? first_sampled(out) : 0;
  if (out->source > 0)
    divide_out_field(out, first);
  if (!has_rows(table, out, out->count))
    return false;
  if (!(fabs(out->y[out->crest]) > 1e-100))
    return FAIL(ctx, "%s: the profile is 0 everywhere", table->file);
  if (!ends_at_zero(out)) {
    if (options->must_end)
      return FAIL(ctx, "%s: %s; --no-normalize takes it as it is", table->file, ctx->error);
    context_warn(ctx, "%s", ctx->error);
  }
  out->from_origin = reaches_origin(out);
  add_sharpness(&all, resolution, first, out);
  return true;
}

double profile_doubt(const Profile *p, const double *gradient) {
  double doubt = 0;
  for (size_t k = 0; p->doubts && k < DOUBTS; k++)
    doubt = hypot(doubt, cblas_ddot((int)p->count, gradient, 1, p->doubts + k, DOUBTS));
  return doubt;
}

double profile_sum(const Profile *profile, const double *weights) {
  return cblas_ddot((int)profile->count, weights, 1, profile->y, 1);
}

Estimate profile_estimate(const Profile *p, double value, const double *gradient) {
  double *samples = NEW(p->ctx, double, p->blocks), squares = 0, sum = 0;
  for (size_t row = 0; row < p->count; row++) {
    const double *parts = p->parts + row * p->blocks, weight = gradient[row];
    for (size_t k = 0; weight != 0 && k < p->blocks; k++)
      samples[k] += weight * parts[k];
    squares += p->blocks ? 0 : weight * p->error[row] * weight * p->error[row];
    sum += p->lacks_samples ? fabs(weight) * p->error[row] : 0;
  }
  squares = fmax(squares, sum * sum);
  for (size_t k = 0; k < p->blocks; k++) {
    squares += samples[k] * samples[k];
    samples[k] = value + samples[k] * sqrt((double)p->blocks / (double)(p->blocks - 1));
  }
  const double doubt = profile_doubt(p, gradient);
  squares += doubt > NEGLIGIBLE * sqrt(squares) ? doubt * doubt : 0;
  return (Estimate){value, p->has_errors ? sqrt(squares) : NAN, p->blocks, samples};
}

Estimate profile_ratio(const Profile *profile, double *top, const double *bottom) {
  const double divisor = profile_sum(profile, bottom), ratio = profile_sum(profile, top) / divisor;
  for (size_t row = 0; row < profile->count; row++)
    top[row] = (top[row] - ratio * bottom[row]) / divisor;
  return profile_estimate(profile, ratio, top);
}

double profile_threshold(const Profile *p, double sigmas) {
  return p->blocks ? gsl_cdf_tdist_Qinv(gsl_cdf_ugaussian_Q(sigmas), (double)p->blocks - 1)
                   : sigmas;
}
