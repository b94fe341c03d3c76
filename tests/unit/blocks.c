// Fits to Gaussian data whose covariance is estimated from a few blocks, as a jackknife's is.
#include "unit.h"

#include "fit/least_squares.h"

enum { TRIALS = 700 };

typedef struct {
  size_t runs, points_a_run, parameters;
} Design;

// A polynomial in `size`, whose true coefficients are 0.
static double polynomial(const Point *point, const double *constants, const double *p) {
  (void)constants;
  return p[0] + point->size * (p[1] + point->size * p[2]);
}

// The points of a run share a third of their variance, and differ in their errors.
static void add_run(Random *random, Design design, size_t run, size_t count, Dataset *data,
                    Points *points) {
  const Sources blocks = {
      cell_errors_run(data->errors, context_format(ctx, "%zu", run), count)->first_source, count};
  const double n = (double)blocks.count;
  double *common = NEW(ctx, double, blocks.count);
  for (size_t k = 0; k < blocks.count; k++)
    common[k] = gaussian_variate(random);
  for (size_t own = 0; own < design.points_a_run; own++) {
    Point point = {"y", (Uncertain){0},
                   (double)(own * design.runs + run) / (double)(design.runs * design.points_a_run)};
    double *shifts = NEW(ctx, double, blocks.count);
    for (size_t k = 0; k < blocks.count; k++) {
      shifts[k] = (common[k] + sqrt(2) * gaussian_variate(random)) * (1 + point.size);
      point.y.value += shifts[k] / n;
    }
    for (size_t k = 0; k < blocks.count; k++)
      shifts[k] = (shifts[k] - point.y.value) / sqrt(n * (n - 1));
    uncertain_set_sizes(ctx, &point.y, blocks, shifts);
    points_push(ctx, points, point);
  }
}

static bool fit_once(Random *random, Design design, size_t blocks, Fit *fit) {
  Dataset data;
  assert_ok(dataset_new(ctx, (Tables){0}, XY_MAGNET, &PAPER_INPUTS, &data));
  Points points = {0};
  for (size_t run = 0; run < design.runs; run++)
    add_run(random, design, run, blocks, &data, &points);
  return least_squares(&data, &(Formula){"test", polynomial, design.parameters, {"a", "b", "c"}},
                       points, fit);
}

static void check_design(Random *random, Design design, size_t blocks) {
  double squares = 0, chi2 = 0, rejected = 0, fits = 0;
  for (int trial = 0; trial < TRIALS; trial++) {
    Fit fit;
    if (fit_once(random, design, blocks, &fit)) {
      squares += pow(fit.parameters[0].value / uncertain_error(fit.parameters[0]), 2);
      chi2 += fit.chi2 / (double)fit.dof;
      rejected += fit.p_value < 0.1;
      fits++;
    }
    context_release(ctx);
  }
  assert_near(fits, TRIALS, 0.02 * TRIALS);
  assert_near(sqrt(squares / fits), 1, 0.15);
  assert_near(chi2 / fits, 1, 0.2);
  assert_near(rejected / fits, 0.1, 0.05);
}

TEST(pulls_and_chi2_are_true_from_8_to_200_blocks) {
  static const Design DESIGNS[] = {{1, 5, 3}, {3, 1, 1}, {8, 1, 2},
                                   {3, 3, 3}, {3, 4, 2}, {4, 5, 3}};
  static const size_t BLOCKS[] = {8, 16, 40, 200};
  Random random = random_new(1705, 0);
  for (size_t design = 0; design < COUNT_OF(DESIGNS); design++)
    for (size_t k = 0; k < COUNT_OF(BLOCKS); k++)
      check_design(&random, DESIGNS[design], BLOCKS[k]);
}

SUITE(BLOCKS_SUITE, SLOW_CASE(pulls_and_chi2_are_true_from_8_to_200_blocks));
