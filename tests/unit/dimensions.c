// The theory in four Euclidean dimensions and in two.
#include "unit.h"

#include "eft/boson.h"
#include "eft/universal.h"

#include <gsl/gsl_sf_bessel.h>

static Geometry cold_box(double size, double aspect, uint32_t components) {
  static const Material SOLID = {.dimension = 3};
  const Magnet magnet = magnet_cooled((Magnet){0, components, &SOLID});
  Geometry g;
  assert_ok(geometry_new(
      ctx, (LatticeBox){magnet, size, aspect * size, pow(size, 3), {size, size, size}}, 1, &g));
  return geometry_with_logarithm(g, log(2.5));
}

// The propagator at the origin, from the box's images.
static double images(const Box *box, double xi) {
  enum { REACH = 5, WIDTH = 2 * REACH + 1 };
  double sum = 0;
  for (int k = 0; k < WIDTH * WIDTH * WIDTH * WIDTH; k++) {
    double r = 0;
    for (int axis = 0, rest = k; axis < 4; axis++, rest /= WIDTH)
      r = hypot(r, (rest % WIDTH - REACH) * box->sides[axis]);
    sum += r > 0 ? sqrt(xi) * gsl_sf_bessel_K1(sqrt(xi) * r) / (4 * M_PI * M_PI * r) : 0;
  }
  return sum;
}

// The infinite volume's part is xi (const - ln xi)/(16 pi^2), with one constant for all boxes.
TEST(a_box_of_four_sides_has_the_omega_of_its_images) {
  Random random = random_new(4, 0);
  double first = NAN;
  for (int trial = 0; trial < 12; trial++) {
    double sides[4];
    for (size_t k = 0; k < COUNT_OF(sides); k++)
      sides[k] = 10 + 6 * random_uniform(&random);
    Box box;
    assert_ok(box_with_sides(ctx, 4, sides, &box));
    const double xi = 40 * pow(1.45, trial); // on both sides of the series' reach
    const double constant =
        (creal(box_omega(&box, xi)) - 1 / xi + images(&box, xi)) * 16 * M_PI * M_PI / xi + log(xi);
    first = trial ? first : constant;
    assert_near(constant, first, 1e-8);
    assert_near(creal(box_omega(&box, 1e-3)), box_beta(&box, 1) + 1e-3 * box_beta(&box, 2), 1e-9);
  }
  assert_near(cold_box(2.5, 1, 2).beta2, 0, 1e-14);
}

TEST(the_potential_of_four_dimensions_has_its_cumulants) {
  for (uint32_t n = 2; n <= 3; n++) {
    const Geometry g = cold_box(24, n == 2 ? 1 : 1.25, n);
    double sums[4] = {0};
    for (int k = -60; k <= 45; k++) {
      const Universal u = universal_at(&g, k / 40.0);
      for (int power = 0; power < 4 && u.u0_error < 0.1; power++)
        sums[power] += pow(k / 40.0 - eft_one_loop(&g), power) *
                       exp(-u.u0 - (n - 1) * g.beta0 / 2) / (2 * M_PI * 40);
    }
    assert_near(sums[0], 1, 1e-6);
    assert_near(sums[1], 0, 1e-6);
    assert_near(sums[2] / eft_psi_variance(&g), 1, 1e-5);
    assert_near(sums[3] / pow(sums[2], 1.5), eft_skewness(&g), 1e-4);
  }
  const Geometry small = cold_box(6, 1, 2);
  assert_true(isnan(universal_at(&small, 0.3).u0));
}

// The rotor's levels give chi3 in a long box, and their first its gap.
TEST(a_long_box_of_four_dimensions_is_a_rotor) {
  const double constants[INPUT_COUNT] = {0.4, 0.2, 1}, size = 100;
  const Geometry g = cold_box(size, 6, 3);
  const double gap = eft_rotor_gap(&g, constants);
  assert_near(1 / (gap * 0.2 * pow(size, 3)), 1 + 0.225785 / (0.2 * size * size), 1e-9);
  double z = 0, squares = 0;
  for (int j = 0; j < 1000; j++) {
    const double weight = (2 * j + 1) * exp(-g.beta * gap * j * (j + 1) / 2);
    z += weight;
    squares += weight * j * (j + 1) / 3;
  }
  assert_near(eft_chi3(&g, constants) / (g.beta * squares / z / g.sites), 1, 2e-7);
  // The Casimir energy of a boson in a periodic cube is -0.837537 c/L.
  const Geometry planar = cold_box(size, 6, 2);
  assert_near(eft_magnon_energy(&planar, constants) * pow(size, 4), 1 / 12.0 - 0.837537, 2e-6);
}

static Luttinger chain_at(double delta, double aspect) {
  Luttinger chain;
  assert_ok(luttinger_new(
      ctx, (LatticeBox){{delta}, 64, aspect * 64 / luttinger_velocity(delta), 64}, &chain));
  return chain;
}

// Space and time may change places, which only rescales the torus.
TEST(the_free_boson_is_the_same_in_a_box_that_is_turned) {
  Random random = random_new(2, 0);
  for (int trial = 0; trial < 3; trial++) {
    const double delta = 1.5 * random_uniform(&random) - 0.8,
                 aspect = 1.2 + 1.5 * random_uniform(&random);
    const Luttinger a = chain_at(delta, aspect), b = chain_at(delta, 1 / aspect);
    assert_near(a.integral * pow(aspect, a.torus.eta), b.integral, 1e-8);
    const Boson first = boson_new(ctx, &a, (BosonEffort){4096, 12}),
                second = boson_new(ctx, &b, (BosonEffort){4096, 16});
    const Estimate ours = boson_moments(&first).relative_variance,
                   its = boson_moments(&second).relative_variance;
    assert_near(ours.value, its.value, 4 * hypot(ours.error, its.error));
    assert_true(ours.error < 0.02 * ours.value);
  }
}

// Bramwell et al., Phys. Rev. E 63 (2001) 041106. The variance is eta^2/(8 pi^2) times the sum of
// 1/n^4.
TEST(a_stiff_boson_has_the_distribution_of_spin_waves) {
  const Luttinger chain = chain_at(-0.9999, 1);
  const Boson boson = boson_new(ctx, &chain, (BosonEffort){1 << 15, 16});
  const BosonMoments m = boson_moments(&boson);
  assert_near(m.skewness.value, -0.8907, 4 * m.skewness.error);
  assert_near(m.relative_variance.value / pow(chain.torus.eta, 2), 6.026812 / (8 * M_PI * M_PI),
              1e-3);
  assert_true(m.skewness.error < 0.02);
}

SUITE(DIMENSIONS_SUITE, CASE(a_box_of_four_sides_has_the_omega_of_its_images),
      CASE(the_potential_of_four_dimensions_has_its_cumulants),
      CASE(a_long_box_of_four_dimensions_is_a_rotor),
      CASE(the_free_boson_is_the_same_in_a_box_that_is_turned),
      CASE(a_stiff_boson_has_the_distribution_of_spin_waves));
