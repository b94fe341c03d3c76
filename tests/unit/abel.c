#include "unit.h"

#include "abel/potential.h"
#include "abel/window.h"
#include "eft/universal.h"
#include "import/parse.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_bessel.h>

// A circle of radius `radius`, blurred by a Gaussian: with radius 0, the Gaussian itself.
typedef struct {
  double radius, width;
} Shape;

static double in_plane(Shape s, double phi) {
  const double z = (phi - s.radius) / s.width, area = 2 * M_PI * s.width * s.width;
  return exp(-z * z / 2) * gsl_sf_bessel_I0_scaled(phi * s.radius / (s.width * s.width)) / area;
}

static double projected(Shape s, double phi1) {
  enum { ANGLES = 400 };
  double sum = 0;
  for (int k = 0; k < ANGLES; k++)
    sum += exp(-pow((phi1 - s.radius * cos(M_PI * (k + 0.5) / ANGLES)) / s.width, 2) / 2);
  return sum / ANGLES / (sqrt(2 * M_PI) * s.width);
}

static Profile profile_of(const Text *text, double source) {
  Tables tables = {0};
  Profile profile = {0};
  assert_ok(tables_parse(ctx, "test", text, &tables));
  assert_ok(profile_from_table(
      ctx, tables.items,
      &(ProfileOptions){{{"x", "y", "e"}}, {.source = source}, .is_radial = true}, &profile));
  return profile;
}

static Profile sample(Shape s, double (*f)(Shape, double), double step, double offset,
                      double source) {
  Text text = text_new(ctx);
  const int last = (int)((s.radius + 8 * s.width) / step);
  for (int k = -last - (offset > 0); k <= last; k++) {
    const double x = (k + offset) * step;
    text_printf(&text, "%.17g %.17g\n", x, f(s, fabs(x)) * exp(source * x));
  }
  return profile_of(&text, source);
}

static Window window_of(const Ring *ring, WindowMode mode, Ramp ramp) {
  WindowChoice choice = {0};
  assert_ok(window_choose(ring, (WindowRequest){mode, ramp}, &choice));
  return choice.window;
}

static void expect_pair(Shape s, Direction direction, double step, double offset) {
  double (*from)(Shape, double) = direction == ABEL_INVERSE ? projected : in_plane;
  double (*to)(Shape, double) = direction == ABEL_INVERSE ? in_plane : projected;
  const Profile profile = sample(s, from, step, offset, 0);
  const Transform transform = transform_new(&profile, direction);
  for (size_t row = 0; row < profile.count; row++) {
    double *weights = NEW(ctx, double, profile.count);
    transform_add(&transform, profile.x[row], 1, weights);
    assert_near(profile_sum(&profile, weights), to(s, profile.x[row]), 1e-4 * to(s, s.radius));
  }
}

TEST(analytic_pairs_come_back_at_any_spacing) {
  const Shape shapes[] = {{0, 0.1}, {0.44, 0.01}};
  const double steps[] = {0.5, 0.37, 0.2, 0.11};
  for (size_t n = 0; n < COUNT_OF(shapes); n++)
    for (size_t k = 0; k < COUNT_OF(steps); k++)
      for (int half = 0; half < 2; half++) {
        expect_pair(shapes[n], ABEL_INVERSE, steps[k] * shapes[n].width, half / 2.0);
        expect_pair(shapes[n], ABEL_FORWARD, steps[k] * shapes[n].width, half / 2.0);
      }
}

TEST(an_uneven_grid_inverts_too) {
  const Shape s = {0, 0.1};
  Text text = text_new(ctx);
  for (int k = 0; k < 90; k++) {
    const double x = 0.009 * (k + (k % 2) * 0.4);
    text_printf(&text, "%.17g %.17g\n", x, projected(s, x));
  }
  const Profile profile = profile_of(&text, 0);
  const Transform transform = transform_new(&profile, ABEL_INVERSE);
  double *weights = NEW(ctx, double, profile.count);
  transform_add(&transform, 0.1, 1, weights);
  assert_near(profile_sum(&profile, weights), in_plane(s, 0.1), 1e-4 * in_plane(s, 0));
}

// Rice's distribution, to the order that matters here.
TEST(a_ring_has_its_moments_with_and_without_a_field) {
  const Shape s = {0.44, 0.01};
  const double shift = s.width * s.width / (2 * s.radius);
  const double mean = s.radius + shift + shift * shift / (2 * s.radius);
  const double variance = s.radius * s.radius + 2 * s.width * s.width - mean * mean;
  for (int source = 0; source <= 60; source += 60) {
    const Profile profile = sample(s, projected, 0.002, 0, source);
    const Ring ring = ring_new(&profile);
    for (WindowMode mode = WINDOW_NONE; mode <= WINDOW_FIXED; mode++) {
      const Window window = window_of(&ring, mode, DEFAULT_RAMP);
      // A table without errors gets a window only if it is asked for.
      assert_true(mode == WINDOW_FIXED ? window.start > 0.3 && window.start < window.end
                                       : window.start == window.end);
      const Moments moments = ring_moments(&ring, &window.integrals);
      assert_near(moments.mean.value, mean, 2e-7);
      assert_near(moments.variance.value / variance, 1, 2e-4);
    }
  }
}

// A length of 0.3 + 0.01 g, with g gamma-distributed of shape 16, in a uniform direction.
static double skewed_projection(double phi1, bool is_spherical) {
  enum { STEPS = 3000 };
  double sum = 0;
  for (int k = 0; k < STEPS; k++) {
    const double u = (k + 0.5) / STEPS, phi = hypot(phi1, u);
    sum += gsl_ran_gamma_pdf(phi - 0.3, 16, 0.01) / phi * (is_spherical ? u / phi / 2 : 1 / M_PI) /
           STEPS;
  }
  return sum;
}

TEST(a_skewed_ring_and_sphere_have_their_moments) {
  for (int is_spherical = 0; is_spherical < 2; is_spherical++) {
    Text text = text_new(ctx);
    for (int k = 0; k < 200; k++)
      text_printf(&text, "%.17g %.17g\n", k * 0.005, skewed_projection(k * 0.005, is_spherical));
    Profile profile = profile_of(&text, 0);
    profile.is_spherical = is_spherical;
    const Ring ring = ring_new(&profile);
    double *weights = NEW(ctx, double, profile.count);
    transform_add(&ring.transform, 0.4321, transform_area(&ring.transform, 0.4321), weights);
    assert_near(profile_sum(&profile, weights), gsl_ran_gamma_pdf(0.1321, 16, 0.01), 1e-5);
    for (WindowMode mode = WINDOW_NONE; mode <= WINDOW_FIXED; mode++) {
      const Window window = window_of(&ring, mode, DEFAULT_RAMP);
      const Moments moments = ring_moments(&ring, &window.integrals);
      assert_near(moments.mean.value, 0.46, 1e-7);
      assert_near(moments.variance.value, 16e-4, 1e-8);
      assert_near(moments.skewness.value, 0.5, 1e-4);
    }
  }
}

TEST(the_error_of_the_skewness_is_its_gradient) {
  Profile profile = sample((Shape){0.44, 0.03}, projected, 0.01, 0, 0);
  const Ring ring = ring_new(&profile);
  const Window window = window_of(&ring, WINDOW_FIXED, DEFAULT_RAMP);
  profile.has_errors = true;
  profile.y[40] += 0.1; // so that it is skewed, and off its centre
  profile.error[46] = 1e-6;
  const Estimate before = ring_moments(&ring, &window.integrals).skewness;
  profile.y[46] += 1e-6;
  assert_near(fabs(ring_moments(&ring, &window.integrals).skewness.value - before.value) /
                  before.error,
              1, 1e-4);
}

// The theory's own exp(-U_0), projected: the window's bias that the report states.
TEST(the_window_and_its_tail_leave_the_theory_unbiased) {
  Geometry geometry;
  assert_ok(geometry_new(ctx, lattice_box_of_square((Magnet){0, 2, &SQUARE_MATERIAL}, 32, 0),
                         PAPER_INPUTS.value[VELOCITY], &geometry));
  const Scaling scaling = eft_scaling(&geometry, PAPER_INPUTS.value);
  Text plane = text_new(ctx), line = text_new(ctx);
  for (int k = -70; k <= 44; k++)
    text_printf(&plane, "%.17g %.17g\n", scaling_phi(scaling, k / 80.0),
                exp(-universal_at(&geometry, k / 80.0).u0));
  const Profile p = profile_of(&plane, 0);
  const Transform forward = transform_new(&p, ABEL_FORWARD);
  for (size_t row = 0; row < p.count; row++) {
    double *weights = NEW(ctx, double, p.count);
    transform_add(&forward, p.x[row], 1, weights);
    text_printf(&line, "%.17g %.17g\n", p.x[row], profile_sum(&p, weights));
  }
  const Profile profile = profile_of(&line, 0);
  const Ring ring = ring_new(&profile);
  const Window plain = window_of(&ring, WINDOW_FIXED, DEFAULT_RAMP), whole = ring_whole(&ring);
  const Window narrow = window_of(&ring, WINDOW_FIXED, (Ramp){7, 3});
  const double truth = ring_moments(&ring, &whole.integrals).variance.value;
  const Integrals tailed =
      ring_add_tail(&ring, &narrow, 29.6 / (scaling.magnetization * scaling.epsilon));
  assert_near(ring_moments(&ring, &plain.integrals).variance.value / truth, 1, 2e-3);
  const Window study = window_of(&ring, WINDOW_FIXED, (Ramp){9.5, 5.5});
  assert_near(ring_moments(&ring, &study.integrals).variance.value / truth, 1, 1e-4);
  assert_true(ring_moments(&ring, &narrow.integrals).variance.value / truth < 1 - 5e-3);
  assert_near(ring_moments(&ring, &tailed).variance.value / truth, 1, 5e-4);

  // exp(-U_0) has the norm 1 + epsilon beta_1/2, which U takes up.
  const Potential potential = potential_new(&ring, plain.integrals.power[0], scaling, 0);
  assert_near(potential_at(&potential, 0.1).potential.value,
              universal_at(&geometry, 0.1).u0 + log1p(scaling.epsilon * geometry.beta1 / 2), 2e-4);
}

TEST(independent_errors_match_the_scatter) {
  enum { TRIALS = 300 };
  const Shape s = {0, 0.1};
  Random random = random_new(7, 0);
  double squares = 0;
  for (int trial = 0; trial < TRIALS; trial++) {
    Text text = text_new(ctx);
    for (int k = 0; k < 30; k++)
      text_printf(&text, "%g %.9g 0.01\n", 0.02 * k,
                  exp(-0.02 * k * k) * 3.989422804 + 0.01 * gaussian_variate(&random));
    const Profile profile = profile_of(&text, 0);
    const Transform transform = transform_new(&profile, ABEL_INVERSE);
    double *weights = NEW(ctx, double, profile.count);
    transform_add(&transform, 0.1, 1, weights);
    const Estimate p = profile_estimate(&profile, profile_sum(&profile, weights), weights);
    squares += pow((p.value - in_plane(s, 0.1)) / p.error, 2);
  }
  assert_near(sqrt(squares / TRIALS), 1, 0.13);
}

// A Gaussian, a disc, and up to two rings, each with its share of the weight.
typedef struct {
  Shape rings[2];
  double second_share, disc_radius;
} Body;

static double body_projected(Body b, double x) {
  if (b.disc_radius > 0)
    return sqrt(fmax(0, b.disc_radius * b.disc_radius - x * x));
  return (1 - b.second_share) * projected(b.rings[0], x) +
         (b.second_share > 0 ? b.second_share * projected(b.rings[1], x) : 0);
}

static void body_moments(Body b, double *mean, double *variance) {
  double sums[3] = {0};
  for (int k = 0; k < 20000; k++) {
    const double r = (k + 0.5) / 20000;
    const double p = b.disc_radius > 0
                         ? r < b.disc_radius
                         : (1 - b.second_share) * in_plane(b.rings[0], r) +
                               (b.second_share > 0 ? b.second_share * in_plane(b.rings[1], r) : 0);
    for (int power = 0; power < 3; power++)
      sums[power] += p * pow(r, power + 1);
  }
  *mean = sums[1] / sums[0];
  *variance = sums[2] / sums[0] - *mean * *mean;
}

// Returns in how many copies a window was used.
static int expect_true_errors(Body body, double noise, Random *random) {
  enum { REPEATS = 200, ROWS = 121 };
  double exact[ROWS], peak = 0, mean = 0, variance = 0, squares = 0;
  int windowed = 0;
  body_moments(body, &mean, &variance);
  for (int k = 0; k < ROWS; k++)
    peak = fmax(peak, exact[k] = body_projected(body, k / (ROWS - 1.0)));
  for (int copy = 0; copy < REPEATS; copy++, context_release(ctx)) {
    Text text = text_new(ctx);
    for (int k = 0; k < ROWS; k++)
      text_printf(&text, "%g %.9g %g\n", k / (ROWS - 1.0),
                  exact[k] / peak + noise * gaussian_variate(random), noise);
    const Profile profile = profile_of(&text, 0);
    const Ring ring = ring_new(&profile);
    const Window window = window_of(&ring, WINDOW_AUTO, DEFAULT_RAMP);
    const Moments m = ring_moments(&ring, &window.integrals);
    assert_near(m.mean.value, mean, 5 * m.mean.error);
    assert_near(m.variance.value, variance, 5 * m.variance.error);
    assert_int_equal(ctx->warning_count, 0);
    squares += pow((m.variance.value - variance) / m.variance.error, 2);
    windowed += window.start < window.end;
  }
  assert_near(sqrt(squares / REPEATS), 1, 0.25);
  return windowed;
}

TEST(no_noisy_copy_of_a_known_body_is_five_errors_off) {
  const Shape ring = {0.7, 0.025};
  const Body others[] = {{{{0, 0.17}}},
                         {.disc_radius = 0.803},
                         {{ring, {0.35, 0.025}}, 0.3},
                         {{ring, {0.25, 0.025}}, 0.03},
                         {{ring, {0, 0.25}}, 0.15}};
  Random random = random_new(11, 0);
  for (int level = 0; level < 2; level++) {
    const double noise = level ? 0.002 : 0.01;
    for (size_t k = 0; k < COUNT_OF(others); k++)
      expect_true_errors(others[k], noise, &random);
    assert_true(expect_true_errors((Body){{ring}}, noise, &random) > 180);
  }
}

SUITE(ABEL_SUITE, LONG_CASE(no_noisy_copy_of_a_known_body_is_five_errors_off),
      CASE(analytic_pairs_come_back_at_any_spacing), CASE(an_uneven_grid_inverts_too),
      CASE(a_ring_has_its_moments_with_and_without_a_field),
      CASE(a_skewed_ring_and_sphere_have_their_moments),
      CASE(the_error_of_the_skewness_is_its_gradient),
      CASE(the_window_and_its_tail_leave_the_theory_unbiased),
      CASE(independent_errors_match_the_scatter));
