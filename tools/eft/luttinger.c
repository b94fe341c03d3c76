#include "eft/luttinger.h"

#include <complex.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_gamma.h>

enum { TERMS = 12, NODES = 48 }; // the sums below are Gaussian, and these leave out under 1e-15

double luttinger_eta(double delta) {
  return 1 - acos(delta) / M_PI;
}

double luttinger_velocity(double delta) {
  const double gamma = acos(delta);
  return M_PI * sin(gamma) / (2 * gamma);
}

// The hyperbolic functions are written so that none overflows.
static double amplitude_integrand(double t, void *exponent) {
  const double eta = *(const double *)exponent;
  const double ratio = 2 * exp(-2 * (1 - eta) * t) * expm1(-2 * eta * t) / expm1(-2 * t) /
                       (1 + exp(-2 * (1 - eta) * t));
  return (ratio - eta * exp(-2 * t)) / t;
}

static double amplitude(Context *ctx, double eta) {
  enum { INTERVALS = 200 };
  gsl_integration_workspace *space =
      context_require(ctx, gsl_integration_workspace_alloc(INTERVALS));
  double integral = 0, error = 0;
  gsl_integration_qagiu(&(gsl_function){amplitude_integrand, &eta}, 0, 1e-12, 0, INTERVALS, space,
                        &integral, &error);
  gsl_integration_workspace_free(space);
  const double base =
      gsl_sf_gamma(eta / (2 - 2 * eta)) / gsl_sf_gamma(1 / (2 - 2 * eta)) / (2 * M_SQRTPI);
  return pow(base, eta) * exp(-integral) / (2 * (1 - eta) * (1 - eta));
}

// The sum of exp(-cost n^2) cos(2 pi n x) over all whole n.
static double cosine_sum(double cost, double x) {
  double sum = 1;
  for (int n = 1; n <= TERMS; n++)
    sum += 2 * exp(-cost * n * n) * cos(2 * M_PI * n * x);
  return sum;
}

static double cost_in_space(Torus t) {
  return M_PI * t.aspect / t.eta;
}

static double cost_in_time(Torus t) {
  return M_PI / (t.aspect * t.eta);
}

double torus_winding_weight(Torus t, int n, int m) {
  return exp(-cost_in_space(t) * n * n - cost_in_time(t) * m * m) /
         (cosine_sum(cost_in_space(t), 0) * cosine_sum(cost_in_time(t), 0));
}

// Jacobi's theta_1(z) over its slope at 0, at the nome exp(-pi aspect).
static double complex theta_over_slope(double aspect, double complex z) {
  double complex sum = 0;
  double slope = 0;
  for (int n = 0; n < TERMS; n++) {
    const double weight = (n % 2 ? -1 : 1) * exp(-M_PI * aspect * n * (n + 1));
    sum += weight * csin((2 * n + 1) * z);
    slope += weight * (2 * n + 1);
  }
  return sum / slope;
}

// That is -ln(2 pi D^2), with Dedekind's function D.
double torus_green_constant(Torus t) {
  double log_dedekind = -M_PI * t.aspect / 12;
  for (int n = 1; n <= 2 * TERMS; n++)
    log_dedekind += log1p(-exp(-2 * M_PI * t.aspect * n));
  return -log(2 * M_PI) - 2 * log_dedekind;
}

// Both coordinates count in their own side of the torus.
static double correlation(Torus t, double x, double y) {
  const double distance = cabs(theta_over_slope(t.aspect, M_PI * (x + I * y * t.aspect))) /
                          (M_PI * exp(M_PI * t.aspect * y * y));
  return pow(distance, -t.eta) * cosine_sum(cost_in_space(t), x) * cosine_sum(cost_in_time(t), y) *
         torus_winding_weight(t, 0, 0);
}

// A quarter of the torus is two triangles that meet at the singularity. The distance from it is
// taken as a fourth power, which makes the integrand smooth.
static double mean_correlation(Context *ctx, Torus t) {
  gsl_integration_glfixed_table *rule =
      context_require(ctx, gsl_integration_glfixed_table_alloc(NODES));
  double sum = 0;
  for (size_t i = 0; i < NODES; i++)
    for (size_t j = 0; j < NODES; j++) {
      double u = 0, u_weight = 0, slope = 0, slope_weight = 0;
      gsl_integration_glfixed_point(0, 1, i, &u, &u_weight, rule);
      gsl_integration_glfixed_point(0, 1, j, &slope, &slope_weight, rule);
      const double r = gsl_pow_4(u) / 2;
      sum += u_weight * slope_weight * 4 * gsl_pow_7(u) *
             (correlation(t, r, r * slope) + correlation(t, r * slope, r));
    }
  gsl_integration_glfixed_table_free(rule);
  return sum;
}

bool luttinger_new(Context *ctx, LatticeBox box, Luttinger *out) {
  const double velocity = luttinger_velocity(box.magnet.delta);
  const double beta = box.beta > 0 ? box.beta : box.sites / velocity;
  const Torus torus = {luttinger_eta(box.magnet.delta),
                       box.beta > 0 ? beta * velocity / box.sites : 1};
  if (!(fabs(log(torus.aspect)) <= log(CHAIN_MOST_ASPECT)))
    return FAIL(
        ctx,
        "no theory applies at size %g and beta %g, a box between one dimension and two; take "
        "beta within a factor %g of L/c, with the velocity c = %.10g",
        box.sites, beta, CHAIN_MOST_ASPECT, velocity);
  *out =
      (Luttinger){torus, box.sites, beta, amplitude(ctx, torus.eta), mean_correlation(ctx, torus)};
  return true;
}

double luttinger_root_mean_square(const Luttinger *c) {
  return sqrt(c->amplitude * c->integral / 2 * pow(c->size, -c->torus.eta));
}

Scaling luttinger_scaling(const Luttinger *c) {
  return (Scaling){luttinger_root_mean_square(c), .epsilon = 1, .components = 2};
}

double luttinger_chi1(const Luttinger *c) {
  return c->beta * c->size * gsl_pow_2(luttinger_root_mean_square(c)) / 2;
}

// The sum M of S^3 costs the energy pi eta c M^2/L.
double luttinger_chi3(const Luttinger *c) {
  const double cost = M_PI * c->torus.eta * c->torus.aspect;
  double norm = 1, squares = 0;
  for (int m = 1; cost * m * m < 50; m++) {
    norm += 2 * exp(-cost * m * m);
    squares += 2 * exp(-cost * m * m) * m * m;
  }
  return c->beta * squares / (norm * c->size);
}

double luttinger_correction(const Luttinger *c) {
  return pow(c->size, c->torus.eta - 2);
}
