#include "unit.h"

#include "abel/potential.h"
#include "eft/universal.h"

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
  assert_ok(
      tables_parse(ctx, "test", text, &tables) &&
      profile_from_table(ctx, tables.items, (ProfileColumns){"x", "y", "e"}, source, &profile));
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
    Ring ring;
    assert_ok(ring_new(&profile, DEFAULT_RAMP, &ring));
    assert_true(ring.window_start > 0.3);
    for (int windowed = 0; windowed < 2; windowed++) {
      const Moments moments = ring_moments(&ring, windowed ? &ring.windowed : &ring.whole);
      assert_near(moments.mean.value, mean, 2e-7);
      assert_near(moments.variance.value / variance, 1, 2e-4);
    }
  }
}

// The theory's own exp(-U_0), projected: the window's bias that the report states.
TEST(the_window_and_its_tail_leave_the_theory_unbiased) {
  Geometry geometry;
  assert_ok(geometry_new(ctx, 32, 0, PAPER_INPUTS.value[VELOCITY], &geometry));
  const Scaling scaling = eft_scaling(&geometry, PAPER_INPUTS.value);
  Text plane = text_new(ctx), line = text_new(ctx);
  for (int k = -70; k <= 44; k++)
    text_printf(&plane, "%.17g %.17g\n", scaling_phi(scaling, k / 80.0),
                exp(-universal_at(&geometry.box, k / 80.0).u0));
  const Profile p = profile_of(&plane, 0);
  const Transform forward = transform_new(&p, ABEL_FORWARD);
  for (size_t row = 0; row < p.count; row++) {
    double *weights = NEW(ctx, double, p.count);
    transform_add(&forward, p.x[row], 1, weights);
    text_printf(&line, "%.17g %.17g\n", p.x[row], profile_sum(&p, weights));
  }
  const Profile profile = profile_of(&line, 0);
  Ring plain, narrow;
  assert_ok(ring_new(&profile, DEFAULT_RAMP, &plain) && ring_new(&profile, (Ramp){7, 3}, &narrow));
  const double truth = ring_moments(&plain, &plain.whole).variance.value;
  const Integrals tailed = ring_add_tail(&narrow, 29.6 / (scaling.magnetization * scaling.epsilon));
  assert_near(ring_moments(&plain, &plain.windowed).variance.value / truth, 1, 2e-3);
  assert_true(ring_moments(&narrow, &narrow.windowed).variance.value / truth < 1 - 5e-3);
  assert_near(ring_moments(&narrow, &tailed).variance.value / truth, 1, 5e-4);

  // exp(-U_0) has the norm 1 + epsilon beta_1/2, which U takes up.
  const Potential potential = potential_new(&plain, scaling, 0);
  assert_near(potential_at(&potential, 0.1).potential.value,
              universal_at(&geometry.box, 0.1).u0 + log1p(scaling.epsilon * geometry.beta1 / 2),
              2e-4);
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

SUITE(ABEL_SUITE, CASE(analytic_pairs_come_back_at_any_spacing), CASE(an_uneven_grid_inverts_too),
      CASE(a_ring_has_its_moments_with_and_without_a_field),
      CASE(the_window_and_its_tail_leave_the_theory_unbiased),
      CASE(independent_errors_match_the_scatter));
