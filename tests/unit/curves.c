// What the curves in the temperature are made of, each against a plain second implementation.
#include "unit.h"

#include "base/number.h"
#include "base/range.h"
#include "fit/spline.h"
#include "system/disorder.h"
#include "system/hot_limit.h"

#include <gsl/gsl_multifit.h>
#include <string.h>

// The recursion of Cox and de Boor.
static double plain_spline(const double *knots, size_t count, size_t index, size_t order,
                           double x) {
  double b[64] = {0};
  for (size_t k = 0; k + 1 < count; k++)
    b[k] = knots[k] <= x && x < knots[k + 1];
  for (size_t n = 1; n < order; n++)
    for (size_t k = 0; k + n + 1 < count; k++)
      b[k] = (b[k] > 0 ? (x - knots[k]) / (knots[k + n] - knots[k]) * b[k] : 0) +
             (b[k + 1] > 0 ? (knots[k + n + 1] - x) / (knots[k + n + 1] - knots[k + 1]) * b[k + 1]
                           : 0);
  return b[index];
}

static void compare_with_dense_fit(const SplineRow *rows, const gsl_matrix *design,
                                   const gsl_vector *values) {
  const size_t count = design->size2;
  gsl_multifit_linear_workspace *space = gsl_multifit_linear_alloc(design->size1, count);
  gsl_vector_view best = gsl_vector_view_array(NEW(ctx, double, count), count);
  gsl_matrix_view covariance = gsl_matrix_view_array(NEW(ctx, double, count *count), count, count);
  double chi2 = 0, *first = NEW(ctx, double, count);
  gsl_multifit_linear(design, values, &best.vector, &covariance.matrix, &chi2, space);
  gsl_multifit_linear_free(space);
  SplineFit fit;
  assert_true(spline_fit(ctx, rows, design->size1, count, &fit));
  assert_near(fit.chi2, chi2, 1e-7 * chi2);
  *first = 1;
  spline_solve(&fit, first);
  for (size_t k = 0; k < count; k++) {
    assert_near(fit.coefficients[k], best.vector.data[k], 1e-7);
    // GSL has scaled its covariance by chi2/dof.
    assert_near(first[k] * chi2 / (double)(design->size1 - count),
                gsl_matrix_get(&covariance.matrix, 0, k), 1e-7);
  }
}

TEST(a_spline_is_the_dense_fit_of_de_boors_functions) {
  enum { ROWS = 60 };
  Random random = random_new(37, 0);
  for (int trial = 0; trial < 40; trial++) {
    double *places = NEW(ctx, double, ROWS + 1);
    for (size_t k = 0; k <= ROWS; k++)
      places[k] = exp(3 * random_uniform(&random));
    const size_t count = 2 + pick(&random, 14);
    gsl_bspline_workspace *basis = spline_basis(ctx, abscissas_of(places, ROWS + 1), count);
    gsl_matrix_view design = gsl_matrix_view_array(NEW(ctx, double, ROWS *count), ROWS, count);
    gsl_vector_view values = gsl_vector_view_array(NEW(ctx, double, ROWS), ROWS);
    SplineRow rows[ROWS];
    for (size_t row = 0; row < ROWS; row++) {
      const BasisValues b = spline_at(basis, places[row]),
                        beside = spline_at(basis, places[row] + 1e-7);
      rows[row] =
          (SplineRow){b.count, .value = values.vector.data[row] = gaussian_variate(&random)};
      for (size_t k = 0; k < b.count; k++) {
        rows[row].places[k] = b.first + k, rows[row].factors[k] = b.values[k];
        assert_near(b.slopes[k], (beside.values[k] - b.values[k]) / 1e-7, 1e-3);
      }
      for (size_t k = 0; k < count; k++)
        gsl_matrix_set(
            &design.matrix, row, k,
            plain_spline(basis->knots->data, basis->knots->size, k, basis->k, places[row]));
    }
    compare_with_dense_fit(rows, &design.matrix, &values.vector);
  }
}

enum { SITES = 4, MOST_STATES = 81 };

// H applied to one basis state.
typedef struct {
  size_t levels[SITES], strides[SITES], state;
  double image[MOST_STATES];
} Column;

static double s3_of(const Column *c, size_t site) {
  return (double)(c->state / c->strides[site] % c->levels[site]) -
         (double)(c->levels[site] - 1) / 2;
}

// The element of S^+ or S^-.
static double ladder(const Column *c, size_t site, int step) {
  const double spin = (double)(c->levels[site] - 1) / 2, m = s3_of(c, site);
  return sqrt(spin * (spin + 1) - m * (m + step));
}

static size_t moved(const Column *c, size_t state, size_t site, int step) {
  return step > 0 ? state + c->strides[site] : state - c->strides[site];
}

static void apply_bond(void *self, const Bond *bond) {
  Column *c = self;
  const size_t a = bond->from.site, b = bond->to.site;
  c->image[c->state] += bond->exchange.jz * s3_of(c, a) * s3_of(c, b);
  for (int step = -1; step <= 1; step += 2)
    if (ladder(c, a, step) * ladder(c, b, -step) > 0)
      c->image[moved(c, moved(c, c->state, a, step), b, -step)] +=
          bond->exchange.jxy / 2 * ladder(c, a, step) * ladder(c, b, -step);
}

static HotLimit trace_over_states(const System *system) {
  Column c = {0};
  size_t states = 1;
  for (uint32_t site = 0; site < SITES; site++) {
    c.strides[site] = states;
    states *= c.levels[site] = lattice_lines_of(system->lattice, site).count + 1;
  }
  double trace = 0, squares = 0;
  for (c.state = 0; c.state < states; c.state++) {
    memset(c.image, 0, sizeof c.image);
    lattice_each_bond(system->lattice, apply_bond, &c);
    for (uint32_t site = 0; site < SITES; site++) {
      const SiteFields own = system_site_fields(system, site);
      c.image[c.state] += (own.single_ion * s3_of(&c, site) - own.field3) * s3_of(&c, site);
      for (int step = -1; step <= 1; step += 2)
        if (ladder(&c, site, step) > 0)
          c.image[moved(&c, c.state, site, step)] -= system->field / 2 * ladder(&c, site, step);
    }
    trace += c.image[c.state] / (double)states;
    for (size_t k = 0; k < states; k++)
      squares += c.image[k] * c.image[k] / (double)states;
  }
  return (HotLimit){log((double)states) / SITES, trace / SITES, (squares - trace * trace) / SITES};
}

// The square of 2 x 2 sites has each bond twice.
static System random_system(Random *random, uint32_t kinds) {
  static const SystemParameter DISORDERS[] = {PARAMETER_DILUTION, PARAMETER_BOND_DISORDER,
                                              PARAMETER_FIELD3_DISORDER};
  const bool is_square = pick(random, 2);
  System system = {
      .beta = 1, .field = random_uniform(random), .delta = 4 * random_uniform(random) - 2};
  system_set(&system, PARAMETER_FIELD3, random_uniform(random));
  system_set(&system, PARAMETER_SINGLE_ION, 2 * random_uniform(random) - 1);
  for (size_t k = 0; k < COUNT_OF(DISORDERS); k++)
    system_set(&system, DISORDERS[k],
               kinds >> k & 1 ? (k ? 0.7 : 0.2) + 0.3 * random_uniform(random) : 0);
  UnitCell cell;
  assert_ok(unit_cell_named(ctx, is_square ? "square" : "chain", &cell));
  const LatticeDescription words = {
      {[KEY_CELLS] = is_square ? "2x2" : "4", [KEY_SPIN] = pick(random, 2) ? "1" : "0.5"}};
  assert_ok(system_set_lattice(ctx, &cell, words, 0, &system));
  return system;
}

TEST(the_hot_limit_is_the_trace_over_all_states_and_samples) {
  Random random = random_new(15, 0);
  for (uint32_t trial = 0; trial < 16; trial++) {
    const System system = random_system(&random, trial % 8);
    const uint64_t samples = trial % 8 ? 1500 : 2;
    const HotLimit limit = hot_limit_of(ctx, &system);
    double sums[3] = {0}, squares[3] = {0};
    for (uint64_t chain = 0; chain < samples; chain++) {
      System sample = disorder_draw_sample(ctx, &system, trial, chain);
      const HotLimit own = trace_over_states(&sample);
      const double differences[] = {own.entropy - limit.entropy, own.energy - limit.energy,
                                    own.variance - limit.variance};
      for (size_t k = 0; k < COUNT_OF(sums); k++)
        sums[k] += differences[k], squares[k] += differences[k] * differences[k];
      disorder_free_sample(ctx, &sample);
    }
    for (size_t k = 0; k < COUNT_OF(sums); k++)
      assert_near(sums[k], 0,
                  trial % 8 ? 4 * sqrt(squares[k]) * (squares[k] > 1e-12) + 1e-9 : 1e-12);
  }
}

TEST(a_geometric_range_has_the_values_of_a_plain_loop) {
  Random random = random_new(16, 0);
  for (int trial = 0; trial < 500; trial++) {
    const double first = (double)(1 + pick(&random, 999)) / 100,
                 factor = 1 + (double)(1 + pick(&random, 20)) / 10;
    const size_t steps = pick(&random, 6);
    const double last = first * pow(factor, (double)steps) * (trial % 2 ? 1 : 1.05);
    Range range;
    assert_ok(range_parse(ctx, context_format(ctx, "%g:%.12g:*%g", first, last, factor),
                          number_parse_real, &range));
    assert_near(range_count(range), (double)steps + 1, 0);
    double value = first;
    for (size_t k = 0; k <= steps; k++, value *= factor)
      assert_near(range_value(range, k), value, 1e-11 * value);
  }
  const char *const bad[] = {"0:4:*2", "1:4:*1", "1:4:*0.5", "4:1:*2",
                             "1:4:*",  "1:*4:2", "-1:4:*2"};
  for (size_t k = 0; k < COUNT_OF(bad); k++)
    assert_refused(range_parse(ctx, bad[k], number_parse_real, &(Range){0}), "FIRST:LAST:*FACTOR");
}

SUITE(CURVES_SUITE, CASE(a_spline_is_the_dense_fit_of_de_boors_functions),
      CASE(the_hot_limit_is_the_trace_over_all_states_and_samples),
      CASE(a_geometric_range_has_the_values_of_a_plain_loop));
