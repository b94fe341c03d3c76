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

// Solves Gamma'(xi) = psi. omega rises from its first pole, so bisection is safe.
static double saddle(const Geometry *cube, double psi) {
  double low = -cube->box.shells[0].square, high = 1 + pow(8 * M_PI * psi, 2);
  for (int step = 0; step < 40; step++) {
    const double middle = (low + high) / 2;
    *(creal(box_omega(&cube->box, middle)) * half_the_magnons(cube) < psi ? &low : &high) = middle;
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
    sum += weight * box_omega(&cube->box, from + node * (to - from));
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
         eft_kappa(cube->components, 0) * xi * xi / 2;
}

Universal universal_at(const Geometry *cube, double psi) {
  gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(NODES);
  const double centre = saddle(cube, psi);
  const double step =
      fmin((centre + cube->box.shells[0].square) / 8,
           1 / sqrt(half_the_magnons(cube) * box_omega_slope(&cube->box, centre)) / 3);
  double complex exponent = 0;
  double plain = 0, corrected = 0, squared = 0;
  for (int k = 0; creal(exponent) > -36; k++) {
    const double complex xi = centre + I * (k * step), omega = box_omega(&cube->box, xi);
    const double complex term = cexp(exponent) * (k ? 2 : 1);
    plain += creal(term);
    corrected += creal(term * first_cumulants(cube, xi, omega));
    squared += creal(term * xi * xi);
    exponent += gamma_step(cube, rule, xi, xi + I * step) - I * (step * psi);
  }
  const double u0 = centre * psi - gamma_real(cube, rule, centre) - log(plain * step);
  gsl_integration_glfixed_table_free(rule);
  return (Universal){u0, (cube->components - 1) * psi - corrected / plain, -squared / (2 * plain)};
}
