#include "unit.h"

#include "fit/models.h"
#include "import/parse.h"

#include <string.h>

static const double CRITICAL = 0.9463, NU = 0.71, ERROR = 0.004;

typedef struct {
  double correction, omega, lowest, step; // the last is 0 for a fine scan
} Truth;

// No polynomial: it saturates on the hot side, as windings do.
static bool fit_windings(Truth truth, Random *random, Analysis *out) {
  Text text = text_new(ctx);
  text_printf(&text, "size temperature winding_x2 winding_x2_err\n");
  for (int size = 8; size <= 32; size += size / 2 - (size % 3 ? 0 : size / 6))
    for (int k = 0; k < 5; k++) {
      const double temperature = truth.lowest + fmax(0.008, truth.step) * k,
                   x = (temperature - CRITICAL) * pow(size, 1 / NU);
      const double y =
          0.5 * log(1 + exp(0.3 - 0.45 * x)) + truth.correction * pow(size, -truth.omega);
      text_printf(&text, "%d %.6f %.8f %g\n", size, temperature,
                  y + ERROR * gaussian_variate(random), ERROR);
    }
  Tables tables = {0};
  *out = (Analysis){fit_model_named("crossing"), NEW(ctx, Dataset, 1)};
  return tables_parse(ctx, "test", &text, &tables) &&
         dataset_new(ctx, tables, XY_MAGNET, &PAPER_INPUTS, out->data) && out->model->fit(out);
}

typedef struct {
  double bias, width, statistical_width, chi2;
} Pulls;

static Pulls pulls_of(Truth truth, size_t row, double expected) {
  enum { TRIALS = 200 };
  Random random = random_new(31, 0);
  Pulls sums = {0};
  for (int trial = 0; trial < TRIALS; trial++) {
    Analysis a;
    assert_ok(fit_windings(truth, &random, &a));
    Uncertain m = a.results.items[row].measured;
    const double off = m.value - expected;
    sums.bias += off / uncertain_error(m) / TRIALS;
    sums.width += pow(off / uncertain_error(m), 2) / TRIALS;
    m.systematic = 0;
    sums.statistical_width += pow(off / uncertain_error(m), 2) / TRIALS;
    sums.chi2 += a.results.items->fit->chi2 / (double)a.results.items->fit->dof / TRIALS;
    release_context(NULL);
  }
  return (Pulls){sums.bias, sqrt(sums.width), sqrt(sums.statistical_width), sums.chi2};
}

TEST(a_planted_critical_point_comes_back_with_true_errors) {
  const double expected[] = {CRITICAL, NU};
  for (size_t row = 0; row < COUNT_OF(expected); row++) {
    const Pulls pulls = pulls_of((Truth){-0.2, 0.8, 0.93}, row, expected[row]);
    assert_near(pulls.bias, 0, 0.25);
    assert_near(pulls.statistical_width, 1, 0.2);
    assert_true(pulls.width > 0.4); // the systematic error is there even where nothing is omitted
    assert_near(pulls.chi2, 1, 0.1);
  }
}

TEST(the_systematic_error_covers_another_correction) {
  const Pulls pulls = pulls_of((Truth){-2, 1.7, 0.93}, 0, CRITICAL);
  assert_true(pulls.statistical_width > 1.5);
  assert_true(pulls.width < 1.15);
}

// A polynomial through coarse points has a good chi2, and misses by many statistical errors.
TEST(the_error_covers_a_scan_of_any_step) {
  for (int doubling = 0; doubling < 8; doubling++)
    for (int place = 0; place < 3; place++) {
      const double step = 0.01 * pow(1.5, doubling), lowest = CRITICAL - step * (1.2 + 0.3 * place);
      Random random = random_new(33, (uint64_t)doubling);
      Analysis a;
      if (fit_windings((Truth){-0.2, 0.8, lowest, step}, &random, &a))
        assert_near(a.results.items->measured.value, CRITICAL,
                    3 * uncertain_error(a.results.items->measured));
      else
        assert_true(step > 0.03 && strstr(ctx->warnings->text, "too coarse"));
      release_context(NULL);
    }
}

TEST(curves_that_do_not_cross_get_advice) {
  Random random = random_new(32, 0);
  Analysis a;
  assert_refused(fit_windings((Truth){0, 1, 0.9}, &random, &a),
                 "order throughout, so look at a temperature above 0.932");
  assert_refused(fit_windings((Truth){0, 1, 0.955}, &random, &a),
                 "no order throughout, so look at a temperature below 0.955");
}

SUITE(CROSSING_SUITE, CASE(a_planted_critical_point_comes_back_with_true_errors),
      CASE(the_systematic_error_covers_another_correction),
      CASE(the_error_covers_a_scan_of_any_step), CASE(curves_that_do_not_cross_get_advice));
