#include "abel/report.h"

#include "abel/potential.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

enum { MAX_PRINTED_ROWS = 32768 }; // the cost grows as their square

// The transform at the rows from `first` on, divided by `norm` if there is one.
static void print_curve(Output *out, const Transform *transform, size_t first, const double *norm) {
  const Profile *p = transform->profile;
  const bool forward = transform->direction == ABEL_FORWARD;
  const size_t stride = (p->count - first - 1) / MAX_PRINTED_ROWS + 1;
  if (stride > 1)
    context_warn(p->ctx,
                 "%zu rows are more than the limit of %d, so the output is thinned to one in %zu; "
                 "all count in each",
                 p->count - first, MAX_PRINTED_ROWS, stride);
  output_columns(out, forward ? "phi1 density density_err" : "phi p p_err");
  double *weights = NEW(p->ctx, double, p->count);
  for (size_t row = first; row < p->count; row += stride) {
    memset(weights, 0, p->count * sizeof *weights);
    transform_add(transform, p->x[row], 1, weights);
    Estimate value = norm ? profile_ratio(p, weights, norm)
                          : profile_estimate(p, profile_sum(p, weights), weights);
    if (row + 1 == p->count) // it is 0 only because the table ends
      value.error = NAN;
    output_exact(out, p->x[row]);
    output_estimate(out, value);
    output_end_row(out);
  }
}

void report_projection(Output *out, const Profile *distribution) {
  const Transform transform = transform_new(distribution, ABEL_FORWARD);
  print_curve(out, &transform, 0, NULL);
}

static void note_window(Output *out, const Window *window) {
  if (window->start < window->end)
    output_note(out, "window", "%.6g to %.6g", window->start, window->end);
  else
    output_note(out, "window", "none");
}

static bool check_norm(const Profile *p, const double *norm) {
  const Estimate total = profile_estimate(p, profile_sum(p, norm), norm);
  if (total.value > 0)
    return true;
  return FAIL(p->ctx,
              "the norm is not positive, since the %s; --no-normalize prints the inverse as it is",
              total.value > -3 * total.error ? "table is too noisy"
                                             : "profile is signed or has a baseline");
}

static void warn_of_missing_inside(const Profile *p) {
  context_warn(p->ctx, "the %s at %g, so the results know nothing of the weight inside",
               p->source > 0 ? "rows that the run has sampled start" : "table starts", p->x[0]);
}

// Dividing out a field blows up the noise below the window, so a norm leaves those rows out.
bool report_distribution(const Report *r) {
  const Profile *p = r->ring.transform.profile;
  WindowChoice choice = {0};
  const bool is_inside = r->normalize && (p->source > 0 || !p->from_origin) &&
                         window_choose(&r->ring, r->request, &choice);
  if (r->normalize && !p->from_origin && !is_inside)
    warn_of_missing_inside(p);
  size_t first = 0;
  while (p->source > 0 && choice.window.start < choice.window.end &&
         p->x[first] < choice.window.start)
    first++;
  const Window rows =
      first ? ring_window(&r->ring, p->x[first], p->x[first]) : ring_whole(&r->ring);
  const double *norm = rows.integrals.power[0];
  Ring sharp;
  if ((r->normalize && !check_norm(p, norm)) || !ring_sharpen(&r->ring, &sharp))
    return false;
  note_window(r->out, first ? &choice.window : &rows);
  output_note(r->out, "input-norm", "%.8g", profile_sum(p, norm));
  print_curve(r->out, &sharp.transform, first, r->normalize ? norm : NULL);
  return true;
}

static bool choose_window(const Report *r, WindowChoice *choice) {
  const Profile *p = r->ring.transform.profile;
  if (!window_choose(&r->ring, r->request, choice)) {
    if (r->normalize)
      return false;
    *choice = (WindowChoice){ring_whole(&r->ring)};
    warn_of_missing_inside(p);
  }
  note_window(r->out, &choice->window);
  return (!r->normalize && r->request.norm_only) ||
         check_norm(p, choice->window.integrals.power[0]);
}

static Estimate with_bias(Estimate estimate, double bias) {
  estimate.error = isnan(estimate.error) ? NAN : hypot(estimate.error, bias);
  return estimate;
}

static void check_variance(Context *ctx, Estimate variance) {
  if (variance.value < -fmax(0, 4 * variance.error))
    context_warn(ctx, "the variance is negative, so this is not the projection of a density; is "
                      "the axis at 0, and does the table end at 0?");
  else if (variance.value <= 2 * variance.error)
    context_remark(ctx, "the variance is not resolved: the histogram is too noisy");
}

bool report_moments(const Report *r) {
  const Ring *ring = &r->ring;
  Context *ctx = ring->transform.profile->ctx;
  Output *out = r->out;
  WindowChoice choice;
  if (!choose_window(r, &choice))
    return false;
  const Integrals best = ring_add_tail(ring, &choice.window, r->request.tail_slope);
  const Integrals steeper = ring_add_tail(ring, &choice.window, 1.1 * r->request.tail_slope);
  const Integrals all = ring_whole(ring).integrals;
  const Moments m = ring_moments(ring, &best), varied = ring_moments(ring, &steeper),
                whole = ring_moments(ring, &all);
  const Estimate cells[] = {with_bias(m.mean, choice.bias.mean),
                            with_bias(m.variance, choice.bias.variance), whole.mean, whole.variance,
                            ring_outside(ring, &choice.window.integrals, &all)};
  check_variance(ctx, cells[1]);
  output_columns(
      out, "size mean mean_err variance variance_err unwindowed_mean unwindowed_mean_err "
           "unwindowed_variance unwindowed_variance_err outside outside_err mean_sys variance_sys");
  if (r->request.skewness)
    output_columns(out, "skewness skewness_err");
  output_real(out, r->size > 0 ? r->size : NAN, 10);
  for (size_t k = 0; k < COUNT_OF(cells); k++)
    output_estimate(out, cells[k]);
  output_real(out, varied.mean.value - m.mean.value, 3);
  output_real(out, varied.variance.value - m.variance.value, 3);
  if (r->request.skewness)
    output_estimate(out, with_bias(m.skewness, choice.bias.third / pow(m.variance.value, 1.5)));
  output_end_row(out);
  return true;
}

static void print_point(const Report *r, double psi, PotentialPoint point, double bias) {
  const double volume = pow(r->size, r->dimensions);
  const Estimate potential = with_bias(point.potential, bias);
  output_exact(r->out, psi);
  output_estimate(r->out, potential);
  output_real(r->out, point.phi, 10);
  output_estimate(r->out, estimate_scaled(r->out->rows.ctx, potential, 1 / volume));
  output_estimate(r->out, with_bias(point.p, bias * point.p.value));
  output_real(r->out, point.slope, 6);
  output_estimate(r->out, point.curvature);
}

static void print_broad_point(Output *out, PotentialPoint point, double bias) {
  output_estimate(out, with_bias(point.potential, bias));
  output_real(out, point.slope, 6);
  output_estimate(out, point.curvature);
}

static void name_potential_columns(Output *out, bool with_broad) {
  output_columns(out,
                 "psi potential potential_err phi u u_err p p_err slope curvature curvature_err");
  if (!with_broad)
    return;
  output_note(out, "broad-columns", "%s", number_exact(DEFAULT_BROADENING).text);
  output_columns(
      out, "broad_potential broad_potential_err broad_slope broad_curvature broad_curvature_err");
}

// -0.3 to 0.45 in steps of 0.005 holds the peak of a cube. Another box may need another grid.
static const double *default_psis(const Report *r, size_t *count) {
  enum { POINTS = 151 };
  const Ring *ring = &r->ring;
  const double unit = r->scaling.magnetization * r->scaling.epsilon;
  const double centre = (ring->centre - r->scaling.magnetization) / unit,
               reach = 3.5 * ring->width / unit;
  const bool fits = !ring->has_peak || (centre - reach > -0.3 && centre + reach < 0.45);
  const double step = fits ? 1 : ceil(2.4 * reach * 200 / (POINTS - 1));
  const double first = fits ? -60 : step * round(centre * 200 / step - 80);
  double *psis = NEW(r->out->rows.ctx, double, *count = POINTS);
  for (size_t k = 0; k < POINTS; k++)
    psis[k] = (first + step * (double)k) / 200;
  return psis;
}

bool report_potential(const Report *r, const double *psis, size_t count, double broadening) {
  const Profile *p = r->ring.transform.profile;
  WindowChoice choice;
  Ring sharp;
  if (!choose_window(r, &choice) || !ring_sharpen(&r->ring, &sharp))
    return false;
  const double *norm = r->normalize ? choice.window.integrals.power[0] : NULL;
  const Potential potential = potential_new(&sharp, norm, r->scaling, fmax(0, broadening));
  const Potential broad = potential_new(&sharp, norm, r->scaling, DEFAULT_BROADENING);
  output_note(r->out, "broadening", "%s", number_exact(fmax(0, broadening)).text);
  name_potential_columns(r->out, broadening < 0);
  const bool asked = count > 0 && !r->surveys;
  psis = count ? psis : default_psis(r, &count);
  for (size_t k = 0; k < count; k++) {
    const double psi = psis[k];
    if (!potential_covers(&potential, psi)) {
      if (asked)
        context_warn(p->ctx, "some values of --psi lie outside the histogram, and are left out");
      continue;
    }
    const PotentialPoint point = potential_at(&potential, psi);
    if (asked && point.is_beyond_the_modes)
      context_warn_again(p->ctx,
                         "at psi = %g the histogram's modes do not resolve p, so U is NaN; "
                         "a higher resolution in xy-sim would",
                         psi);
    print_point(r, psi, point, choice.bias.weight);
    if (broadening < 0)
      print_broad_point(r->out, potential_at(&broad, psi), choice.bias.weight);
    output_end_row(r->out);
  }
  return true;
}
