// The integrals run along Re xi = the saddle point, where nothing cancels however far out psi is.
// The integrand is analytic in a strip, so the trapezoid rule converges exponentially.
#include "eft/universal.h"

#include <gsl/gsl_integration.h>
#include <math.h>

enum { NODES = 6 };

// Gamma' over omega.
static double half_the_magnons(const Geometry *cube) {
  return (cube->components - 1) / 2.0;
}

static double complex omega_at(const Geometry *cube, double complex xi) {
  return box_omega(&cube->box, xi) + cube->logarithm * xi;
}

static double omega_slope(const Geometry *cube, double xi) {
  return box_omega_slope(&cube->box, xi) + cube->logarithm;
}

// Solves Gamma'(xi) = psi. omega rises from its first pole, so bisection is safe. In four
// dimensions it falls again where the theory fails, and a psi that it never reaches gets that xi.
static double saddle(const Geometry *cube, double psi) {
  double low = -cube->box.shells[0].square, high = 1 + pow(8 * M_PI * psi, 2);
  while (geometry_is_cold_solid(cube) && omega_slope(cube, high) > 0 &&
         creal(omega_at(cube, high)) * half_the_magnons(cube) < psi)
    high *= 2;
  for (int step = 0; step < 40; step++) {
    const double middle = (low + high) / 2;
    const bool is_below = creal(omega_at(cube, middle)) * half_the_magnons(cube) < psi &&
                          (!geometry_is_cold_solid(cube) || omega_slope(cube, middle) > 0);
    *(is_below ? &low : &high) = middle;
  }
  return high;
}

// Gamma(to) - Gamma(from), for a step well short of the pole's distance.
static double complex gamma_step(const Geometry *cube, const gsl_integration_glfixed_table *rule,
                                 double complex from, double complex to) {
  double complex sum = 0;
  for (size_t n = 0; n < NODES; n++) {
    double node = 0, weight = 0;
    gsl_integration_glfixed_point(0, 1, n, &node, &weight, rule);
    sum += weight * omega_at(cube, from + node * (to - from));
  }
  return sum * (to - from) * half_the_magnons(cube);
}

static double gamma_real(const Geometry *cube, const gsl_integration_glfixed_table *rule,
                         double xi) {
  const double pole = cube->box.shells[0].square, ratio = log1p(xi / pole);
  const int steps = (int)(8 * fabs(ratio)) + 1;
  double gamma = cube->beta0 * half_the_magnons(cube);
  for (int k = 0; k < steps; k++)
    gamma += creal(gamma_step(cube, rule, pole * expm1(ratio * k / steps),
                              pole * expm1(ratio * (k + 1) / steps)));
  return gamma;
}

// The term in epsilon of ln <exp(xi psi)>, for k0 = 0.
static double complex first_cumulants(const Geometry *cube, double complex xi,
                                      double complex omega) {
  return (cube->components == 2 ? xi * omega * omega / 8 : omega - cube->beta1) +
         geometry_kappa(cube, 0) * xi * xi / 2;
}

static Universal integrate(const Geometry *cube, double psi, double centre) {
  if (!(omega_slope(cube, centre) > 0))
    return (Universal){NAN, NAN, NAN, INFINITY};
  gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(NODES);
  const double step = fmin((centre + cube->box.shells[0].square) / 8,
                           1 / sqrt(half_the_magnons(cube) * omega_slope(cube, centre)) / 3);
  double complex exponent = 0;
  double plain = 0, corrected = 0, squared = 0, least = 0;
  int k = 0;
  for (; creal(exponent) > -36 && creal(exponent) <= least; k++) {
    least = creal(exponent);
    const double complex xi = centre + I * (k * step), omega = omega_at(cube, xi);
    const double complex term = cexp(exponent) * (k ? 2 : 1);
    plain += creal(term);
    corrected += creal(term * first_cumulants(cube, xi, omega));
    squared += creal(term * xi * xi);
    exponent += gamma_step(cube, rule, xi, xi + I * step) - I * (step * psi);
  }
  const double u0 = centre * psi - gamma_real(cube, rule, centre) - log(plain * step);
  gsl_integration_glfixed_table_free(rule);
  return (Universal){u0, (cube->components - 1) * psi - corrected / plain, -squared / (2 * plain),
                     plain > 0 ? k * exp(least) / plain : INFINITY};
}

// Past the top of omega, the integral goes on as Airy's function of -x. That has its first zero at
// x = 2.3, and then means nothing.
static bool is_past_the_end(const Geometry *cube, double psi, double top) {
  const double beyond = psi - creal(omega_at(cube, top)) * half_the_magnons(cube);
  const double bend = (omega_slope(cube, top - 0.1) - omega_slope(cube, top + 0.1)) / 0.2;
  return beyond > 2 * cbrt(bend * half_the_magnons(cube) / 2);
}

// In four dimensions a line nearer to the origin may reach further before the theory fails.
Universal universal_at(const Geometry *cube, double psi) {
  double centre = saddle(cube, psi);
  if (geometry_is_cold_solid(cube) && is_past_the_end(cube, psi, centre))
    return (Universal){NAN, NAN, NAN, INFINITY};
  Universal best = integrate(cube, psi, centre);
  while (geometry_is_cold_solid(cube) && best.u0_error > 1e-12 && centre > 10) {
    centre *= 0.7;
    const Universal other = integrate(cube, psi, centre);
    best = other.u0_error < best.u0_error ? other : best;
  }
  return best;
}
