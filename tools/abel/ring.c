#include "abel/ring.h"

#include <gsl/gsl_math.h>
#include <string.h>

enum { MIN_PANELS = 32, MAX_PANELS = 256 };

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

static double hill(double s) {
  return ramp_height(1 - fabs(2 * s - 1));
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

Window ring_window(const Ring *ring, double start, double end) {
  const Profile *p = ring->transform.profile;
  const Window out = {start, end, integrals_new(p)};
  const double last = p->x[p->count - 1],
               flank = fmax(end, fmin(last, ring->centre + 8 * ring->width));
  const double foot = fmax(end, ring->centre - 16 * ring->width); // the peak keeps its own nodes
  if (start < end)
    integrate_range(ring, start, end, ramp_height, &out.integrals);
  if (end < foot)
    integrate_range(ring, end, foot, flat, &out.integrals);
  integrate_range(ring, foot, flank, flat, &out.integrals);
  if (flank < last)
    integrate_range(ring, flank, last, flat, &out.integrals);
  return out;
}

double *ring_zone(const Ring *ring, double centre, double reach) {
  const Integrals out = integrals_new(ring->transform.profile);
  integrate_range(ring, centre - reach, centre + reach, hill, &out);
  return out.power[0];
}

Integrals ring_add_tail(const Ring *ring, const Window *window, double slope) {
  enum { STEPS = 4000 };
  const Profile *p = ring->transform.profile;
  const double start = window->start, end = window->end;
  if (start == end || slope == 0)
    return window->integrals;
  const Integrals probed = integrals_new(p), out = integrals_new(p);
  integrate_range(ring, start, end, probe, &probed);
  double seen = 0, missing[3] = {0};
  const double step = fmin(end, end - start + 20 / slope) / STEPS;
  for (int k = 0; k < STEPS; k++) {
    const double phi = end - (k + 0.5) * step, s = fmax(0, (phi - start) / (end - start));
    const double tail = phi * exp(slope * (phi - end));
    seen += tail * probe(s);
    for (int power = 0; power < 3; power++)
      missing[power] += tail * (1 - ramp_height(s)) * gsl_pow_int(phi - ring->centre, power);
  }
  for (int power = 0; power < 3; power++)
    for (size_t row = 0; row < p->count; row++)
      out.power[power][row] =
          window->integrals.power[power][row] + missing[power] / seen * probed.power[0][row];
  return out;
}

// Over all Phi no inversion is needed: <Phi> = (pi/2) <|Phi_1|> and <Phi^2> = 2 <Phi_1^2>.
static Integrals integrate_plane(const Ring *ring) {
  const Profile *p = ring->transform.profile;
  Integrals out = integrals_new(p);
  out.covers_plane = true;
  transform_add_integral(&ring->transform, 0, 2, out.power[0]);
  transform_add_integral(&ring->transform, 1, M_PI, out.power[1]);
  transform_add_integral(&ring->transform, 2, 4, out.power[2]);
  for (size_t row = 0; row < p->count; row++) {
    out.power[2][row] += ring->centre * (ring->centre * out.power[0][row] - 2 * out.power[1][row]);
    out.power[1][row] -= ring->centre * out.power[0][row];
  }
  return out;
}

Window ring_whole(const Ring *ring) {
  const Profile *p = ring->transform.profile;
  return p->from_origin ? (Window){0, 0, integrate_plane(ring)}
                        : ring_window(ring, p->x[0], p->x[0]);
}

static double *copy_weights(const Profile *p, const double *weights) {
  return memcpy(NEW(p->ctx, double, p->count), weights, p->count * sizeof *weights);
}

Estimate ring_outside(const Ring *ring, const Integrals *inner, const Integrals *outer) {
  const Profile *p = ring->transform.profile;
  double *outside = copy_weights(p, outer->power[0]);
  for (size_t row = 0; row < p->count; row++)
    outside[row] -= inner->power[0][row];
  return profile_ratio(p, outside, inner->power[0]);
}

Moments ring_moments(const Ring *ring, const Integrals *integrals) {
  const Profile *p = ring->transform.profile;
  double *first = copy_weights(p, integrals->power[1]),
         *second = copy_weights(p, integrals->power[2]);
  const double offset = profile_ratio(p, first, integrals->power[0]).value;
  const double square = profile_ratio(p, second, integrals->power[0]).value;
  for (size_t row = 0; row < p->count; row++)
    second[row] -= 2 * offset * first[row];
  // Smoothing in the plane has added 2 sigma^2 to <Phi^2>, and sigma^2 <1/Phi>/2 to <Phi>.
  const double mean = ring->centre + offset, variance = square - offset * offset;
  const double blur = p->smoothing * p->smoothing;
  const double inverse = integrals->covers_plane
                             ? M_PI * p->y[0] / profile_sum(p, integrals->power[0])
                             : (1 + variance / (mean * mean)) / mean;
  const double shift = blur > 0 ? blur * inverse / 2 : 0;
  return (Moments){profile_estimate(p, mean - shift, first),
                   profile_estimate(p, variance - 2 * blur + shift * (2 * mean - shift), second)};
}
