#include "abel/window.h"

#include <math.h>

enum { MAX_ZONES = 24, MAX_DEEPER = 12 };
static const double ZONE_STEP = 1.25;      // widths
static const double DEEPENING = 1.25;      // of a ramp, from one try to the next
static const double NEGLIGIBLE = 0.6;      // a bias, in errors
static const double WITHOUT_ERRORS = 1e-3; // the precision that a table without errors is held to

static const Bias UNBOUNDED = {INFINITY, INFINITY, INFINITY, INFINITY};

typedef struct {
  const Ring *ring;
  const Profile *profile;
  WindowRequest request;
  double zones[MAX_ZONES]; // the weight around 1, 2, ... ZONE_STEPs below the centre
  size_t zone_count;
  Window deeper[MAX_DEEPER]; // each twice as deep as the last, and finally none
  size_t deeper_count;
} Judge;

static double depth_to_phi(const Ring *ring, double depth) {
  return ring->centre - depth * ring->width;
}

static void measure_zones(Judge *j) {
  const Profile *p = j->profile;
  const double reach = ZONE_STEP * j->ring->width;
  for (size_t k = 0; k < MAX_ZONES; k++) {
    const double centre = j->ring->centre - (double)(k + 1) * reach;
    if (centre - reach < p->x[0] && (k > 1 || centre < reach))
      return;
    const double *weights = ring_zone(j->ring, centre, reach);
    const Estimate zone = profile_estimate(p, profile_sum(p, weights), weights);
    if (k > 1 && !(zone.value > fmax(3 * zone.error, 1e-9 * j->zones[0])))
      return;
    j->zones[j->zone_count++] = fmax(zone.value, zone.error);
  }
}

static void list_deeper(Judge *j) {
  const Ring *ring = j->ring;
  const Ramp ramp = j->request.ramp;
  for (int step = 0; j->deeper_count + 1 < MAX_DEEPER; step++) {
    const double start = depth_to_phi(ring, ldexp(1.5 * ramp.start, step));
    if (start <= j->profile->x[0])
      break;
    j->deeper[j->deeper_count++] =
        ring_window(ring, start, depth_to_phi(ring, ldexp(1.5 * ramp.end, step)));
  }
  j->deeper[j->deeper_count++] = ring_whole(ring);
}

// Adds to a bias that of a further weight, at some depth below the mean.
static Bias plus(Bias bias, double weight, double depth) {
  return (Bias){bias.weight + weight, bias.mean + weight * depth,
                bias.variance + weight * depth * depth,
                bias.third + weight * depth * depth * depth};
}

// Extrapolates the flank's weight from the two zones nearest to the middle of the ramp.
static Bias extrapolate_flank(const Judge *j, const Window *w, double mean) {
  enum { STEPS = 400 };
  if (j->zone_count < 2)
    return UNBOUNDED;
  const double step = ZONE_STEP * j->ring->width;
  const double middle = (j->ring->centre - (w->start + w->end) / 2) / step;
  const size_t low = (size_t)fmax(1, fmin((double)j->zone_count - 1, middle - 0.5));
  const double slope = fmax(0, log(j->zones[low - 1] / j->zones[low]) / step);
  const double anchor = j->ring->centre - (double)(low + 1) * step;
  const double height = j->zones[low] / step / profile_sum(j->profile, w->integrals.power[0]);
  const double dphi = fmin(w->end, w->end - w->start + 12 / slope) / STEPS;
  Bias bias = {0};
  for (int k = 0; k < STEPS; k++) {
    const double phi = w->end - (k + 0.5) * dphi,
                 s = fmax(0, (phi - w->start) / (w->end - w->start));
    const double weight = (1 - ramp_height(s)) * height * exp(slope * (phi - anchor)) * dphi;
    bias = plus(bias, weight, mean - phi);
  }
  return bias;
}

// The mean under `outer` less that under `inner` of a polynomial in u = Phi - centre.
static Estimate change(const Profile *p, const Integrals *inner, const Integrals *outer,
                       const double terms[POWERS]) {
  double *weights = NEW(p->ctx, double, p->count);
  for (int power = 0; power < POWERS; power++)
    for (size_t row = 0; row < p->count; row++)
      weights[row] += terms[power] * (outer->power[power][row] - inner->power[power][row]);
  const Estimate estimate = profile_ratio(p, weights, inner->power[0]);
  context_free(p->ctx, weights);
  return estimate;
}

// Zero unless it is more than noise. In a field, rows that are too rare have too little weight and
// too small errors, so only a surplus counts.
static Bias compare(const Judge *j, const Integrals *inner, const Integrals *outer, Moments m) {
  const Profile *p = j->profile;
  const double c = j->ring->centre, u = m.mean.value - c, v = m.variance.value;
  const Estimate changes[] = {
      change(p, inner, outer, (double[POWERS]){1, 0, 0}),
      change(p, inner, outer, (double[POWERS]){-u, 1, 0}),
      change(p, inner, outer, (double[POWERS]){u * u - v, -2 * u, 1}),
      change(p, inner, outer, (double[POWERS]){-2 * c * u - u * u - v, 2 * c, 1})};
  // Nothing says that a user's table has a single peak, so less evidence will do.
  const double threshold = profile_threshold(p, p->blocks ? 4 : 3);
  bool significant = false;
  for (size_t k = 0; k < COUNT_OF(changes); k++)
    significant |= !(fabs(changes[k].value) < threshold * changes[k].error);
  if (!significant || (p->source > 0 && changes[0].value < 0))
    return (Bias){0};
  const Estimate third =
      change(p, inner, outer, (double[POWERS]){-u * u * u, 3 * u * u, -3 * u, 1});
  return (Bias){fabs(changes[0].value), fabs(changes[1].value), fabs(changes[2].value),
                fabs(third.value)};
}

static Bias larger(Bias a, Bias b) {
  return (Bias){fmax(a.weight, b.weight), fmax(a.mean, b.mean), fmax(a.variance, b.variance),
                fmax(a.third, b.third)};
}

typedef struct {
  double errors;        // the largest bias in units of its error
  bool has_second_body; // far more lies outside than the flank foretells
} Verdict;

static Verdict judge(const Judge *j, const Window *w, Bias *bias) {
  const Integrals integrals = ring_add_tail(j->ring, w, j->request.tail_slope);
  const Moments m = ring_moments(j->ring, &integrals);
  if (!(profile_sum(j->profile, integrals.power[0]) > 0)) {
    *bias = UNBOUNDED;
    return (Verdict){INFINITY};
  }
  *bias = extrapolate_flank(j, w, m.mean.value);
  if (j->request.tail_slope > 0) { // it stands unless the flank is seen to fall far more slowly
    const double assumed = ring_outside(j->ring, &w->integrals, &integrals).value;
    *bias = j->zone_count > 2 && bias->weight > 3 * fabs(assumed) ? *bias : (Bias){0};
  }
  *bias = plus(*bias, j->request.central_weight, m.mean.value);
  const double foretold = bias->variance;
  for (size_t k = 0; k < j->deeper_count; k++)
    if (j->deeper[k].start < w->start)
      *bias = larger(*bias, compare(j, &integrals, &j->deeper[k].integrals, m));
  const double square = j->ring->width * j->ring->width;
  const double error = j->profile->has_errors ? m.variance.error : WITHOUT_ERRORS * square;
  const double mean_error = j->profile->has_errors ? m.mean.error : WITHOUT_ERRORS * j->ring->width;
  // The peak's height is known half as well as its variance.
  const double weight = bias->weight / (0.5 * error / square);
  const double skewness_error = j->profile->has_errors ? m.skewness.error : WITHOUT_ERRORS;
  const double skewness = j->request.skewness ? bias->third / pow(square, 1.5) / skewness_error : 0;
  return (Verdict){j->request.norm_only
                       ? weight
                       : fmax(skewness, fmax(bias->mean / mean_error, bias->variance / error)),
                   bias->variance > 3 * foretold};
}

static bool out_of_reach(const Profile *p) {
  return p->source > 0
             ? FAIL(p->ctx, "the run has not sampled the low side of the peak; simulate longer, or "
                            "in a weaker field (M B L^2/rho up to about 8)")
             : FAIL(p->ctx, "the table starts at %g, which leaves out the low side of the peak",
                    p->x[0]);
}

static void keep_with_bias(const Judge *j, double errors, WindowChoice *out) {
  const Profile *p = j->profile;
  if (errors <= NEGLIGIBLE)
    out->bias = (Bias){0};
  if (errors > 1)
    (p->has_errors ? context_remark : context_warn)(
        p->ctx,
        "the window cuts off real weight, up to %.2g of the norm, as of a long tail, a "
        "second peak or a box far from cubic; %s; %s",
        out->bias.weight, p->has_errors ? "the errors include that bias" : "the results are biased",
        out->window.start > p->x[0] ? "without --window it would deepen"
        : p->source > 0             ? "a weaker field would let it reach lower"
                                    : "the table starts too high for a deeper one");
}

bool window_choose(const Ring *ring, WindowRequest request, WindowChoice *out) {
  const Profile *p = ring->transform.profile;
  if (!p->from_origin && (!ring->has_peak || depth_to_phi(ring, request.ramp.end + 1) < p->x[0]))
    return out_of_reach(p);
  Judge j = {ring, p, request};
  const bool wanted =
      request.mode == WINDOW_FIXED || (request.mode == WINDOW_AUTO && p->has_errors);
  if (wanted && ring->has_peak) {
    measure_zones(&j);
    list_deeper(&j);
  }
  for (Ramp ramp = request.ramp; j.deeper_count;
       ramp = (Ramp){ramp.start * DEEPENING, ramp.end * DEEPENING}) {
    const double start = depth_to_phi(ring, ramp.start), end = depth_to_phi(ring, ramp.end);
    if (start <= 0 && p->from_origin)
      break;
    out->window = ring_window(ring, fmax(start, p->x[0]), fmax(end, p->x[0] + ring->width));
    const Verdict verdict = judge(&j, &out->window, &out->bias);
    if (verdict.errors <= NEGLIGIBLE || request.mode == WINDOW_FIXED ||
        (start <= p->x[0] && !p->from_origin)) {
      keep_with_bias(&j, verdict.errors, out);
      return true;
    }
    if (verdict.has_second_body && p->from_origin) // a deeper ramp could cut through it unseen
      break;
  }
  if (request.mode == WINDOW_FIXED)
    context_remark(p->ctx, "no window is used, since %s",
                   ring->has_peak ? "it would start below 0" : "no peak stands out of the noise");
  *out = (WindowChoice){j.deeper_count ? j.deeper[j.deeper_count - 1] : ring_whole(ring)};
  return true;
}
