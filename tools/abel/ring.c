#include "abel/ring.h"

#include <gsl/gsl_math.h>
#include <string.h>

enum { MAX_CURVE_ROWS = 4096, MIN_PANELS = 32, MAX_PANELS = 256 };
static const double HALF_HEIGHT_WIDTH = 2.3548; // of a Gaussian, in standard deviations
static const double MIN_ROWS_ACROSS = 3.7;      // that width: with fewer the error passes 1e-3
static const double MAX_OUTSIDE = 0.02;

size_t ring_stride(const Profile *profile) {
  return (profile->count - 1) / MAX_CURVE_ROWS + 1;
}

// Phi p(Phi) at every stride-th row, computed when first asked for.
typedef struct {
  const Transform *transform;
  size_t stride, count;
  double *values, *weights;
  bool *known;
} Curve;

static double curve_x(const Curve *curve, size_t k) {
  return curve->transform->profile->x[k * curve->stride];
}

static double curve_at(const Curve *curve, size_t k) {
  const Profile *p = curve->transform->profile;
  if (!curve->known[k]) {
    memset(curve->weights, 0, p->count * sizeof *curve->weights);
    transform_add(curve->transform, curve_x(curve, k), curve_x(curve, k), curve->weights);
    curve->values[k] = profile_sum(p, curve->weights);
    curve->known[k] = true;
  }
  return curve->values[k];
}

// The peak lies near or above the table's crest; further down, noise could pass for it.
static size_t find_peak(const Curve *curve) {
  size_t peak = curve->transform->profile->crest / curve->stride;
  for (size_t k = peak; k < curve->count; k++)
    peak = curve_at(curve, k) > curve_at(curve, peak) ? k : peak;
  while (peak && curve_at(curve, peak - 1) > curve_at(curve, peak))
    peak--;
  return peak;
}

// Where the curve first falls to half its peak, going up or down; NaN if it never does.
static double half_height(const Curve *curve, size_t peak, bool upwards) {
  const double half = curve_at(curve, peak) / 2;
  for (size_t k = peak; upwards ? k + 1 < curve->count : k > 0; upwards ? k++ : k--) {
    const size_t next = upwards ? k + 1 : k - 1;
    const double here = curve_at(curve, k), there = curve_at(curve, next);
    if (there < half)
      return curve_x(curve, k) +
             (curve_x(curve, next) - curve_x(curve, k)) * (here - half) / (here - there);
  }
  return NAN;
}

static bool out_of_reach(const Profile *p) {
  return p->source > 0
             ? FAIL(p->ctx, "the run has not sampled the low side of the peak; simulate longer, or "
                            "in a weaker field (M B L^2/rho up to about 8)")
             : FAIL(p->ctx, "the table starts at %g, which leaves out the low side of the peak",
                    p->x[0]);
}

static bool locate(Ring *ring) {
  const Profile *p = ring->transform.profile;
  const size_t stride = ring_stride(p), count = (p->count - 1) / stride + 1;
  const Curve curve = {&ring->transform,
                       stride,
                       count,
                       NEW(p->ctx, double, count),
                       NEW(p->ctx, double, p->count),
                       NEW(p->ctx, bool, count)};
  const size_t peak = find_peak(&curve), row = size_min(peak * stride, p->count - 2);
  if (!(curve_at(&curve, peak) > 0))
    return FAIL(p->ctx, "the inverse has no peak: the table does not fall off towards its end");
  const double low = half_height(&curve, peak, false);
  const double high = fmin(half_height(&curve, peak, true), p->x[p->count - 1]);
  if (isnan(low) && !p->from_origin)
    return out_of_reach(p);
  ring->centre = (fmax(low, 0) + high) / 2;
  ring->width = (high - fmax(low, 0)) / HALF_HEIGHT_WIDTH;
  const double rows_across = (high - fmax(low, 0)) / (p->x[row + 1] - p->x[row]);
  if (rows_across < MIN_ROWS_ACROSS)
    context_warn(p->ctx, "the grid is too coarse for the peak, which is only %.1f rows wide",
                 rows_across);
  return true;
}

static Integrals integrals_new(const Profile *p) {
  return (Integrals){{NEW(p->ctx, double, p->count), NEW(p->ctx, double, p->count),
                      NEW(p->ctx, double, p->count)}};
}

// Weights across a range, for s from 0 to 1.
typedef double (*Shape)(double s);

static double flat(double s) {
  (void)s;
  return 1;
}

static double rising(double s) {
  return s * s * (3 - 2 * s);
}

// Leans towards the peak, where the tail is best measured.
static double probe(double s) {
  return s * s * s * (1 - s);
}

static void integrate_range(const Ring *ring, double from, double to, Shape shape,
                            const Integrals *out) {
  const Transform *t = &ring->transform;
  const Profile *p = t->profile;
  const double rows = (to - from) / (p->x[p->count - 1] - p->x[0]) * (double)p->count;
  const size_t panels = (size_t)fmin(MAX_PANELS, fmax(MIN_PANELS, rows));
  double *weights = NEW(p->ctx, double, p->count);
  for (size_t panel = 0; panel < panels; panel++)
    for (size_t n = 0; n < GAUSS_NODES; n++) {
      const double s = ((double)panel + t->node[n]) / (double)panels, phi = from + s * (to - from);
      const double window = shape(s), offset = phi - ring->centre;
      transform_add(t, phi,
                    2 * M_PI * phi * window * t->node_weight[n] * (to - from) / (double)panels,
                    weights);
      for (size_t row = 0; row < p->count; row++) {
        out->power[0][row] += weights[row];
        out->power[1][row] += weights[row] * offset;
        out->power[2][row] += weights[row] * offset * offset;
        weights[row] = 0;
      }
    }
}

Integrals ring_integrate(const Ring *ring, double start, double end) {
  const Profile *p = ring->transform.profile;
  const Integrals out = integrals_new(p);
  const double last = p->x[p->count - 1],
               flank = fmax(end, fmin(last, ring->centre + 8 * ring->width));
  if (start < end)
    integrate_range(ring, start, end, rising, &out);
  integrate_range(ring, end, flank, flat, &out);
  if (flank < last)
    integrate_range(ring, flank, last, flat, &out);
  return out;
}

Integrals ring_add_tail(const Ring *ring, double slope) {
  enum { STEPS = 4000 };
  const Profile *p = ring->transform.profile;
  const double start = ring->window_start, end = ring->window_end;
  if (start == end)
    return ring->windowed;
  const Integrals probed = integrals_new(p), out = integrals_new(p);
  integrate_range(ring, start, end, probe, &probed);
  double seen = 0, missing[3] = {0};
  const double step = fmin(end, end - start + 20 / slope) / STEPS;
  for (int k = 0; k < STEPS; k++) {
    const double phi = end - (k + 0.5) * step, s = fmax(0, (phi - start) / (end - start));
    const double tail = phi * exp(slope * (phi - end));
    seen += tail * probe(s);
    for (int power = 0; power < 3; power++)
      missing[power] += tail * (1 - rising(s)) * gsl_pow_int(phi - ring->centre, power);
  }
  for (int power = 0; power < 3; power++)
    for (size_t row = 0; row < p->count; row++)
      out.power[power][row] =
          ring->windowed.power[power][row] + missing[power] / seen * probed.power[0][row];
  return out;
}

// Over all Phi no inversion is needed: <Phi> = (pi/2) <|Phi_1|> and <Phi^2> = 2 <Phi_1^2>.
static Integrals integrate_plane(const Ring *ring) {
  const Profile *p = ring->transform.profile;
  const Integrals out = integrals_new(p);
  transform_add_integral(&ring->transform, 0, 2, out.power[0]);
  transform_add_integral(&ring->transform, 1, M_PI, out.power[1]);
  transform_add_integral(&ring->transform, 2, 4, out.power[2]);
  for (size_t row = 0; row < p->count; row++) {
    out.power[2][row] += ring->centre * (ring->centre * out.power[0][row] - 2 * out.power[1][row]);
    out.power[1][row] -= ring->centre * out.power[0][row];
  }
  return out;
}

static double *copy_weights(const Profile *p, const double *weights) {
  return memcpy(NEW(p->ctx, double, p->count), weights, p->count * sizeof *weights);
}

static void measure_outside(Ring *ring) {
  const Profile *p = ring->transform.profile;
  double *outside = copy_weights(p, ring->whole.power[0]);
  for (size_t row = 0; row < p->count; row++)
    outside[row] -= ring->windowed.power[0][row];
  ring->outside = profile_ratio(p, outside, ring->windowed.power[0]);
}

static bool place_window(Ring *ring, Ramp ramp) {
  const Profile *p = ring->transform.profile;
  double start = ring->centre - ramp.start * ring->width;
  const double end = ring->centre - ramp.end * ring->width;
  ring->windowed = ring->whole;
  measure_outside(ring);
  if (ramp.start == 0 || (start <= 0 && p->from_origin))
    return true;
  if (start < p->x[0]) {
    if (end - ring->width < p->x[0])
      return out_of_reach(p);
    context_warn(p->ctx,
                 "the data reach only %.1f standard deviations below the peak, so the window "
                 "starts there",
                 (ring->centre - p->x[0]) / ring->width);
    start = p->x[0];
  }
  ring->windowed = ring_integrate(ring, start, end);
  measure_outside(ring);
  // The rarest rows of a run in a field have unreliable errors, and cannot overrule the window.
  if (!p->from_origin || fabs(ring->outside.value) < MAX_OUTSIDE + 6 * ring->outside.error) {
    ring->window_start = start;
    ring->window_end = end;
    return true;
  }
  context_warn(p->ctx,
               "this is no single peak: a window would leave out %.2g times the weight that it "
               "keeps, so none is used",
               ring->outside.value);
  ring->windowed = ring->whole;
  measure_outside(ring);
  return true;
}

bool ring_new(const Profile *profile, Ramp ramp, Ring *out) {
  *out = (Ring){.transform = transform_new(profile, ABEL_INVERSE)};
  if (!locate(out))
    return false;
  out->whole = profile->from_origin ? integrate_plane(out)
                                    : ring_integrate(out, profile->x[0], profile->x[0]);
  return place_window(out, ramp) &&
         (profile_sum(profile, out->windowed.power[0]) > 0 ||
          FAIL(profile->ctx, "the norm is not positive: the table is too noisy to invert"));
}

Moments ring_moments(const Ring *ring, const Integrals *integrals) {
  const Profile *p = ring->transform.profile;
  double *first = copy_weights(p, integrals->power[1]),
         *second = copy_weights(p, integrals->power[2]);
  const double offset = profile_ratio(p, first, integrals->power[0]).value;
  const double square = profile_ratio(p, second, integrals->power[0]).value;
  for (size_t row = 0; row < p->count; row++)
    second[row] -= 2 * offset * first[row];
  return (Moments){profile_estimate(p, ring->centre + offset, first),
                   profile_estimate(p, square - offset * offset, second)};
}
