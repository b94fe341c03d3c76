#include "unit.h"

#include "eft/universal.h"
#include "fit/models.h"
#include "import/parse.h"

#include <string.h>

static const double SIZES[] = {8, 12, 16, 20, 24, 28, 32, 40, 48, 64};
static const Inputs EXACT_INPUTS = {{0.43561, 0.26974, 1.1347}, {0}};

static bool run_fit(const char *table, const char *model, const Inputs *inputs, Analysis *out) {
  Text text = text_new(ctx);
  text_append(&text, table, strlen(table));
  Tables tables = {0};
  *out = (Analysis){fit_model_named(model), NEW(ctx, Dataset, 1)};
  return tables_parse(ctx, "test", &text, &tables) &&
         dataset_new(ctx, tables, XY_MAGNET, inputs, out->data) && out->model->fit(out);
}

static Uncertain result(const Analysis *analysis, const char *name) {
  for (size_t k = 0; k < analysis->results.count; k++)
    if (!strcmp(analysis->results.items[k].name, name))
      return analysis->results.items[k].measured;
  fail_msg("no result %s", name);
  return (Uncertain){0};
}

static Geometry lattice(double size, double beta, double velocity) {
  Geometry geometry;
  assert_ok(geometry_new(ctx, lattice_box_of_square((Magnet){0, 2, &SQUARE_MATERIAL}, size, beta),
                         velocity, &geometry));
  return geometry;
}

TEST(planted_moments_come_back) {
  Text table = text_new(ctx);
  const double *c = EXACT_INPUTS.value;
  text_printf(&table, "size mean mean_err variance variance_err\n");
  for (size_t k = 0; k < COUNT_OF(SIZES); k++) {
    const Geometry g = lattice(SIZES[k], 0, c[VELOCITY]);
    const double e = eft_scaling(&g, c).epsilon;
    text_printf(&table, "%g %.17g 1e-5 %.17g 1e-9\n", SIZES[k], eft_mean(&g, c) - 0.002 * pow(e, 3),
                eft_variance(&g, c) + (eft_alpha2(&g, c, 0.004) + 3e-4 * e) * pow(e, 3));
  }
  Analysis a;
  assert_ok(run_fit(table.data, "mean", &PAPER_INPUTS, &a));
  assert_near(result(&a, "alpha1").value, -0.002, 1e-9);
  assert_ok(run_fit(table.data, "variance", &EXACT_INPUTS, &a));
  assert_near(result(&a, "k0_variance").value, 0.004, 1e-8);
}

// The data's true M is drawn from its stated error, so the fit must propagate it to pass.
TEST(the_field_fit_has_true_errors_and_chi2) {
  enum { TRIALS = 250, POINTS = 5 };
  Random random = random_new(8, 0);
  double pulls = 0, chi2 = 0;
  for (int trial = 0; trial < TRIALS; trial++) {
    double c[INPUT_COUNT];
    for (InputName name = 0; name < INPUT_COUNT; name++)
      c[name] = PAPER_INPUTS.value[name] + PAPER_INPUTS.error[name] * gaussian_variate(&random);
    Text table = text_new(ctx);
    const Geometry g = lattice(64, 0, PAPER_INPUTS.value[VELOCITY]);
    text_printf(&table, "size field phi1 phi1_err\n");
    for (int k = 0; k < POINTS; k++)
      text_printf(&table, "64 %g %.12g 1e-5\n", 0.003 + k * 3e-4,
                  eft_phi1(&g, c, 0.003 + k * 3e-4, -0.01) + 1e-5 * gaussian_variate(&random));
    Analysis a;
    assert_ok(run_fit(table.data, "field", &PAPER_INPUTS, &a));
    pulls +=
        pow((result(&a, "k0_field").value + 0.01) / uncertain_error(result(&a, "k0_field")), 2);
    chi2 += a.results.items->fit->chi2;
    context_release(ctx);
  }
  assert_near(sqrt(pulls / TRIALS), 1, 0.14);
  assert_near(chi2 / TRIALS, POINTS - 1, 0.6);
}

TEST(a_planted_potential_comes_back) {
  Text table = text_new(ctx);
  text_printf(&table, "size psi potential potential_err\n");
  for (size_t k = 0; k < COUNT_OF(SIZES); k++) {
    const Geometry g = lattice(SIZES[k], 0, EXACT_INPUTS.value[VELOCITY]);
    const double e = eft_scaling(&g, EXACT_INPUTS.value).epsilon;
    for (int step = 0; step < 3; step++) { // U_0 is not the theory's, and must not be drawn to it
      const Universal u = universal_at(&g, step * 0.1);
      text_printf(&table, "%g %g %.17g 1e-6\n", SIZES[k], step * 0.1,
                  7 + e * (u.u1 + 0.003 * u.u1_per_k0) + e * e);
    }
  }
  Analysis a;
  assert_ok(run_fit(table.data, "potential", &EXACT_INPUTS, &a));
  assert_near(result(&a, "u0").value, 7, 1e-8);
  assert_near(result(&a, "k0_potential").value, 0.003, 1e-8);
}

TEST(planted_constants_come_back_from_boxes_of_any_shape) {
  const double c[INPUT_COUNT] = {0.3, 0.4, 1.6};
  Text table = text_new(ctx);
  text_printf(&table, "size beta chi1 chi1_err chi3 chi3_err winding_x2 winding_x2_err winding_y2 "
                      "winding_y2_err winding_t2 winding_t2_err\n");
  for (int k = 0; k < 4; k++) {
    const Geometry g = lattice(16 + 4 * k, 7 + 5 * k, c[VELOCITY]);
    const double space = c[STIFFNESS] * g.beta, chi3 = eft_chi3(&g, c);
    text_printf(&table, "%g %g %.17g 0.1 %.17g 1e-3 %.17g 0.01 %.17g 0.01 %.17g 0.01\n", g.size,
                g.beta, eft_chi1(&g, c), chi3, space, space, chi3 * g.size * g.size / g.beta);
  }
  Analysis a;
  assert_ok(run_fit(table.data, "constants", &PAPER_INPUTS, &a));
  assert_near(result(&a, "velocity").value, 1.6, 1e-7);
  assert_near(result(&a, "magnetization").value, 0.3, 1e-7);
  assert_near(result(&a, "stiffness").value, 0.4, 1e-7);
}

// Two points of unit error with correlation 1/2: their mean has the variance 3/4, not 1/2.
TEST(jackknife_columns_carry_correlations) {
  enum { BLOCKS = 3000 };
  Text table = text_new(ctx);
  text_printf(&table, "size mean mean_err");
  for (int k = 1; k <= BLOCKS; k++)
    text_printf(&table, " mean_jk%d", k);
  for (int row = 0; row < 2; row++) {
    text_printf(&table, "\n8 1e9 1");
    for (int k = 0; k < BLOCKS; k++)
      text_printf(&table, " %d", 1000000000 + (k % 3 == 0) - (k % 3 == 1 + row));
  }
  Analysis apart, together;
  assert_ok(run_fit("size mean mean_err\n8 1e9 1\n8 1e9 1\n", "mean", &EXACT_INPUTS, &apart));
  assert_ok(run_fit(table.data, "mean", &EXACT_INPUTS, &together));
  assert_near(uncertain_error(result(&together, "alpha1")) /
                  uncertain_error(result(&apart, "alpha1")),
              sqrt(1.5), 1e-3);
}

TEST(a_fit_names_what_stops_it) {
  const struct {
    const char *table, *reason, *model;
  } cases[] = {
      {"size mean mean_err\n8 0.46 1e-5\n16 0.45 0\n", "line 3: a zero error", "mean"},
      {"size mean mean_err\n8 0.46 1e-5\n", "too few points", "mean"},
      {"size mean\n8 0.46\n16 0.45\n", "mean_err", "mean"},
      {"size mean mean_err mean_jk1\n8 0.46 1 2\n16 0.45 1 2\n", "one block", "mean"},
      {"size mean mean_err mean_jk1 mean_jk2\n8 0.4 1 1 2\n8 0.5 1 1 2\n", "singular covariance",
       "mean"},
      {"size psi potential potential_err\n8 0 1 1\n8 0 2 1\n8 0 3 1\n", "undetermined",
       "potential"},
      {"size field phi1 phi1_err\n8 0 1 1\n8 1 1 1\n", "line 2: needs a positive field", "field"}};
  Analysis a;
  for (size_t k = 0; k < COUNT_OF(cases); k++)
    assert_refused(run_fit(cases[k].table, cases[k].model, &EXACT_INPUTS, &a), cases[k].reason);
}

SUITE(FIT_SUITE, CASE(planted_moments_come_back), CASE(the_field_fit_has_true_errors_and_chi2),
      CASE(a_planted_potential_comes_back),
      CASE(planted_constants_come_back_from_boxes_of_any_shape),
      CASE(jackknife_columns_carry_correlations), CASE(a_fit_names_what_stops_it));
