#include "unit.h"

#include "eft/predictions.h"
#include "eft/universal.h"

#include <gsl/gsl_sf_gamma.h>

static const double K0 = -0.0027;

static Geometry cube(double size, uint32_t components) {
  Geometry geometry;
  assert_ok(geometry_new(ctx,
                         lattice_box_of_square((Magnet){0, components, &SQUARE_MATERIAL}, size, 0),
                         PAPER_INPUTS.value[VELOCITY], &geometry));
  return geometry;
}

// <psi^n e^(xi psi)> under (1 + epsilon psi)^(N - 1) exp(-U_0 - epsilon U_1), by order in epsilon.
typedef struct {
  double leading[4], first[4];
} Sums;

static Sums integrate(const Geometry *g, double xi, double first_term) {
  const double step = 0.02, magnons = g->components - 1;
  Sums sums = {{0}, {0}};
  for (int k = -55; k <= 60; k++) {
    const double psi = k * step;
    const Universal u = universal_at(g, psi);
    const double u1 = u.u1 + K0 * u.u1_per_k0 + (first_term - 0.5) * psi;
    const double weight = step * exp(xi * psi - u.u0 - magnons * g->beta0 / 2) / (2 * M_PI);
    for (int n = 0; n < 4; n++) {
      sums.leading[n] += weight * pow(psi, n);
      sums.first[n] += weight * pow(psi, n) * (magnons * psi - u1);
    }
  }
  return sums;
}

TEST(u1_keeps_the_sum_rules_and_the_printed_one_does_not) {
  const Geometry g = cube(16, 2);
  const double m = PAPER_INPUTS.value[MAGNETIZATION];
  const Sums s = integrate(&g, 0, 0.5);
  assert_near(s.leading[0], 1, 1e-7);
  assert_near(s.first[0], 0, 1e-7);
  assert_near(s.leading[1], g.beta1 / 2, 1e-7);
  assert_near(s.first[1], g.beta1 * g.beta1 / 8, 1e-7);
  assert_near(s.leading[2] - s.leading[1] * s.leading[1], g.beta2 / 2, 1e-7);
  assert_near(m * m * (s.first[2] - 2 * s.leading[1] * s.first[1]),
              eft_alpha2(&g, PAPER_INPUTS.value, K0), 1e-8);
  assert_near(integrate(&g, 0, 1).first[0], -g.beta1 / 4, 1e-7);
}

TEST(three_components_keep_their_sum_rules) {
  const Geometry g = cube(32, 3);
  const double *constants = PAPER_INPUTS.value, m = constants[MAGNETIZATION];
  const Scaling scaling = eft_scaling(&g, constants);
  const Sums s = integrate(&g, 0, 0.5);
  const double e = scaling.epsilon, mean = s.leading[1], variance = s.leading[2] - mean * mean;
  assert_near(s.leading[0], 1, 1e-7);
  assert_near(s.first[0], 0, 1e-7);
  assert_near(4 * M_PI * m * m * m * e * scaling_normalization(scaling) * 2 * M_PI * exp(g.beta0),
              1, 1e-12);
  assert_near(m * (1 + e * (mean + e * s.first[1])), eft_mean(&g, constants), 1e-8);
  assert_near(m * m * e * e * variance / eft_variance(&g, constants), 1, 1e-6);
  assert_near(m * m * (s.first[2] - 2 * mean * s.first[1]), eft_alpha2(&g, constants, K0), 1e-8);
  assert_near((s.leading[3] - mean * (3 * variance + mean * mean)) / pow(variance, 1.5),
              eft_skewness(&g), 1e-6);
  assert_near(3 * eft_chi1(&g, constants) / (m * m * g.size * g.size * g.beta),
              1 + 2 * e * mean + e * e * (2 * s.first[1] + s.leading[2]), 1e-8);
}

// A long box is a rotor, whose moment of inertia is known to one loop: Hasenfratz and Niedermayer,
// Z. Phys. B 92 (1993) 91. Its levels are j(j + 1)/(2 inertia).
TEST(chi3_of_three_components_is_that_of_a_rotor_in_a_long_box) {
  const double constants[INPUT_COUNT] = {0.3, 0.2, 1}, size = 1e4;
  Geometry g;
  assert_ok(geometry_new(
      ctx, lattice_box_of_square((Magnet){0, 3, &SQUARE_MATERIAL}, size, 6 * size), 1, &g));
  const double inertia = 0.2 * size * size + 3.900265 / (4 * M_PI) * size;
  double z = 0, squares = 0;
  for (int j = 0; j < 1000; j++) {
    const double weight = (2 * j + 1) * exp(-g.beta * j * (j + 1) / (2 * inertia));
    z += weight;
    squares += weight * j * (j + 1) / 3;
  }
  assert_near(eft_chi3(&g, constants) / (g.beta * squares / z / (size * size)), 1, 2e-7);
}

// The same rotor, with dense levels, beside the magnons' Casimir energy to two loops from that
// paper.
TEST(the_magnons_energy_is_that_of_a_rotor_in_a_long_box) {
  const double constants[INPUT_COUNT] = {0.3, 0.2, 1}, size = 1e4, beta = 6 * size;
  for (uint32_t n = 2; n <= 3; n++) {
    Geometry g;
    assert_ok(geometry_new(ctx, lattice_box_of_square((Magnet){0, n, &SQUARE_MATERIAL}, size, beta),
                           1, &g));
    const double rotor = (n - 1) / (2 * beta) - (n - 2) / (6 * 0.2 * size * size);
    const double casimir = -1.437745 * (n - 1) / 2 + (n - 2) / (4 * 0.2 * size);
    assert_near(eft_magnon_energy(&g, constants) * pow(size, 3), rotor * size + casimir, 3e-6);
  }
}

// In a field Z = <I_0(h Phi)> or <sinh(h Phi)/(h Phi)>, whose expansion in epsilon gives <Phi_1>.
TEST(the_field_formula_follows_from_the_potential) {
  for (uint32_t n = 2; n <= 3; n++) {
    const Geometry g = cube(64, n);
    const double *constants = PAPER_INPUTS.value, field = 0.002, xi = eft_xi(&g, constants, field);
    const double e = eft_scaling(&g, constants).epsilon, half = (n - 1) / 2.0;
    const Sums s = integrate(&g, xi, 0.5);
    const double mean = s.leading[1] / s.leading[0],
                 variance = s.leading[2] / s.leading[0] - mean * mean;
    const double second = (s.first[1] - mean * s.first[0]) / s.leading[0] - half * variance -
                          (n == 2) / (8 * xi * xi);
    assert_near(eft_phi1(&g, constants, field, K0) / constants[MAGNETIZATION],
                1 + e * (mean - half / xi) + e * e * second, 1e-9);
  }
}

// Inside the radius against the series, and far outside against the sum over the box's images.
TEST(omega_is_right_on_both_sides_of_the_series_radius) {
  const double aspects[] = {1, 0.8, 1.3};
  for (size_t n = 0; n < COUNT_OF(aspects); n++) {
    Box box;
    const double l = aspects[n];
    assert_ok(box_new(ctx, l, &box));
    double series = 0;
    for (int k = 0; k < 30; k++)
      series += box_beta(&box, k + 1) * pow(5, k) / gsl_sf_fact((unsigned)k);
    assert_near(creal(box_omega(&box, 5)), series, 1e-11);
    for (int doubling = 0; doubling < 8; doubling++) {
      const double xi = 45 << doubling;
      double images = 0;
      for (int x = -6; x <= 6; x++)
        for (int y = -6; y <= 6; y++)
          for (int t = -8; t <= 8; t++) {
            const double r = sqrt((x * x + y * y) / (l * l) + t * t * pow(l, 4));
            images += r > 0 ? exp(-sqrt(xi) * r) / (4 * M_PI * r) : 0;
          }
      assert_near(creal(box_omega(&box, xi)), sqrt(xi) / (4 * M_PI) + 1 / xi - images, 1e-10);
    }
  }
}

TEST(a_box_of_three_sides_has_the_omega_of_its_images) {
  Random random = random_new(8, 0);
  for (int trial = 0; trial < 20; trial++) {
    double sides[3];
    for (size_t k = 0; k < COUNT_OF(sides); k++)
      sides[k] = 10 + 15 * random_uniform(&random);
    Box box;
    assert_ok(box_with_sides(ctx, 3, sides, &box));
    const double xi = 40 + 100 * random_uniform(&random),
                 unit = cbrt(sides[0] * sides[1] * sides[2]);
    double images = 0;
    for (int x = -8; x <= 8; x++)
      for (int y = -8; y <= 8; y++)
        for (int t = -8; t <= 8; t++) {
          const double r = hypot(hypot(x * sides[0], y * sides[1]), t * sides[2]) / unit;
          images += r > 0 ? exp(-sqrt(xi) * r) / (4 * M_PI * r) : 0;
        }
    assert_near(creal(box_omega(&box, xi)), sqrt(xi) / (4 * M_PI) + 1 / xi - images, 1e-10);
    assert_near(creal(box_omega(&box, 1e-3)), box_beta(&box, 1) + 1e-3 * box_beta(&box, 2), 1e-8);
  }
}

SUITE(EFT_SUITE, CASE(the_magnons_energy_is_that_of_a_rotor_in_a_long_box),
      CASE(a_box_of_three_sides_has_the_omega_of_its_images),
      CASE(u1_keeps_the_sum_rules_and_the_printed_one_does_not),
      CASE(three_components_keep_their_sum_rules),
      CASE(chi3_of_three_components_is_that_of_a_rotor_in_a_long_box),
      CASE(the_field_formula_follows_from_the_potential),
      CASE(omega_is_right_on_both_sides_of_the_series_radius));
