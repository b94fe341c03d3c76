// The integrals run along Re xi = the saddle point, where nothing cancels however far out psi is.
// The integrand is analytic in a strip, so the trapezoid rule converges exponentially.
#include "eft/universal.h"

#include <gsl/gsl_integration.h>
#include <math.h>

enum { NODES = 6 };

// Solves omega(xi)/2 = psi. omega rises from its first pole, so bisection is safe.
static double saddle(const Box *cube, double psi) {
  double low = -cube->shells[0].square, high = 1 + pow(8 * M_PI * psi, 2);
  for (int step = 0; step < 40; step++) {
    const double middle = (low + high) / 2;
    *(creal(box_omega(cube, middle)) / 2 < psi ? &low : &high) = middle;
  }
  return high;
}

// Gamma(to) - Gamma(from), from Gamma' = omega/2, for a step well short of the pole's distance.
static double complex gamma_step(const Box *cube, const gsl_integration_glfixed_table *rule,
                                 double complex from, double complex to) {
  double complex sum = 0;
  for (size_t n = 0; n < NODES; n++) {
    double node = 0, weight = 0;
    gsl_integration_glfixed_point(0, 1, n, &node, &weight, rule);
    sum += weight * box_omega(cube, from + node * (to - from));
  }
  return sum * (to - from) / 2;
}

static double gamma_real(const Box *cube, const gsl_integration_glfixed_table *rule, double xi) {
  const double pole = cube->shells[0].square, ratio = log1p(xi / pole);
  const int steps = (int)(8 * fabs(ratio)) + 1;
  double gamma = box_beta(cube, 0) / 2;
  for (int k = 0; k < steps; k++)
    gamma += creal(gamma_step(cube, rule, pole * expm1(ratio * k / steps),
                              pole * expm1(ratio * (k + 1) / steps)));
  return gamma;
}

Universal universal_at(const Box *cube, double psi) {
  gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(NODES);
  const double centre = saddle(cube, psi);
  const double step =
      fmin((centre + cube->shells[0].square) / 8, sqrt(2 / box_omega_slope(cube, centre)) / 3);
  double complex exponent = 0;
  double plain = 0, corrected = 0, squared = 0;
  for (int k = 0; creal(exponent) > -36; k++) {
    const double complex xi = centre + I * (k * step), omega = box_omega(cube, xi);
    const double complex term = cexp(exponent) * (k ? 2 : 1);
    plain += creal(term);
    corrected += creal(term * (xi * omega * omega - 2 * omega - xi * xi / (16 * M_PI * M_PI)));
    squared += creal(term * xi * xi);
    exponent += gamma_step(cube, rule, xi, xi + I * step) - I * (step * psi);
  }
  const double u0 = centre * psi - gamma_real(cube, rule, centre) - log(plain * step);
  gsl_integration_glfixed_table_free(rule);
  return (Universal){u0, psi / 2 - corrected / (8 * plain), -squared / (2 * plain)};
}
