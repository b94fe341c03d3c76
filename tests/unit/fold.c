#include "unit.h"

#include "fold/exact.h"
#include "fold/fast.h"

#include <complex.h>

static double probability(const SignedSum *sum, int64_t m) {
  const uint64_t size = (uint64_t)(m < 0 ? -m : m);
  return size > sum->reach || (size + sum->reach) % 2 ? 0 : sum->now[size / 2];
}

TEST(the_exact_fold_equals_the_enumeration_of_all_flips) {
  enum { MAX_LOOPS = 14, MAX_TOTAL = 40 * MAX_LOOPS };
  Random random = random_new(6, 0);
  SignedSum sum = {0};
  for (int trial = 0; trial < 100; trial++) {
    Cluster clusters[MAX_LOOPS];
    int64_t sizes[MAX_LOOPS];
    size_t groups = 0, loops = 0;
    for (uint64_t size = 40; size && loops < MAX_LOOPS; size--)
      if (!random_below(&random, 1 + size / 2)) {
        clusters[groups++] =
            (Cluster){size, 1 + random_below(&random, size_min(5, MAX_LOOPS - loops))};
        for (uint64_t copy = 0; copy < clusters[groups - 1].count; copy++)
          sizes[loops++] = (int64_t)size;
      }
    double counted[2 * MAX_TOTAL + 1] = {0};
    for (uint32_t flips = 0; flips < 1U << loops; flips++) {
      int64_t m = 0;
      for (size_t k = 0; k < loops; k++)
        m += flips >> k & 1 ? sizes[k] : -sizes[k];
      counted[MAX_TOTAL + m] += ldexp(1, -(int)loops);
    }
    signed_sum_fold(ctx, clusters, groups, &sum);
    for (int64_t m = -MAX_TOTAL; m <= MAX_TOTAL; m++)
      assert_near(probability(&sum, m), counted[MAX_TOTAL + m], 1e-14);
  }
}

TEST(binomials_hold_for_many_equal_clusters) {
  const Cluster clusters[] = {{3, 2001}, {1, 60000}};
  SignedSum sum = {0};
  signed_sum_fold(ctx, clusters, 2, &sum);
  double norm = 0, variance = 0;
  for (int64_t m = -(int64_t)sum.reach; m <= (int64_t)sum.reach; m++) {
    norm += probability(&sum, m);
    variance += probability(&sum, m) * (double)(m * m);
  }
  assert_near(norm, 1, 1e-9);
  assert_near(variance, 9 * 2001 + 60000, 1e-4);
}

// Rounded one by one, the thousand short clusters would all vanish.
TEST(the_divisor_carries_the_round_off) {
  Cluster clusters[] = {{1003, 1}, {26, 40}, {3, 1000}};
  const Configuration in = {.clusters = clusters, .cluster_count = 3};
  Configuration out = {0};
  clusters_divide(ctx, &in, 10, &out);
  double short_squares = 0;
  for (size_t k = 1; k < out.cluster_count; k++) {
    assert_true(out.clusters[k].size < out.clusters[k - 1].size);
    short_squares += (double)(out.clusters[k].count * out.clusters[k].size * out.clusters[k].size);
  }
  assert_int_equal(out.clusters[0].size, 100);
  assert_near(short_squares, (26 * 26 * 40 + 9 * 1000) / 100.0, 3);
}

static double complex exact_transform(const Run *run, const SignedSum *sum, double k) {
  double complex total = 0;
  double norm = 0;
  for (int64_t m = -(int64_t)sum->reach; m <= (int64_t)sum->reach; m += 2) {
    const double phi1 = (double)m * run_tick_share(run);
    const double weight = probability(sum, m) * exp(system_source(&run->system) * phi1);
    total += weight * cexp(I * k * phi1);
    norm += weight;
  }
  return total / norm;
}

// The bound on the truncation error that tools/README.md states.
TEST(the_fast_fold_agrees_with_the_exact_one_on_the_same_graphs) {
  enum { GRAPHS = 20 };
  const System models[] = {on_square(8, (System){.beta = 7.05, 0, 16}),
                           on_square(8, (System){.beta = 7.05, 0.0387, 16}),
                           on_square(12, (System){.beta = 10.6, 0.1, 16})};
  for (size_t n = 0; n < COUNT_OF(models); n++) {
    Run run = {.system = models[n], .warmup = 50, .all_clusters = true};
    LoopEngine *engine = warm_engine(&run, PATH_AUTO);
    FastFold fold;
    assert_ok(fast_fold_new(ctx, &run, PATH_AUTO, &fold));
    double *fast = NEW(ctx, double, 2 * fold.modes);
    double complex *exact = NEW(ctx, double complex, fold.modes);
    Sweep sweep = sweep_new(ctx, &run);
    SignedSum sum = {0};
    for (int k = 0; k < GRAPHS; k++) {
      const Graph graph = loops_sweep(engine);
      configuration_from_graph(ctx, &run, &graph, &sweep.shared);
      fast_fold_add(&fold, &sweep, fast);
      signed_sum_fold(ctx, sweep.shared.clusters, sweep.shared.cluster_count, &sum);
      for (size_t mode = 0; mode < fold.modes; mode += 3)
        exact[mode] += exact_transform(&run, &sum, (double)mode * fold.step);
    }
    for (size_t mode = 0; mode < fold.modes; mode += 3)
      assert_near(cabs(fast[mode] + I * fast[fold.modes + mode] - exact[mode]) / GRAPHS, 0, 2e-5);
  }
}

// The product of the factors one by one, with libm. The short loops' series is taken as it is.
static double complex plain_product(const Run *run, const Configuration *c, double k) {
  const double complex source = system_source(&run->system) + I * k;
  const double cut = run_cut_share(run);
  double complex logarithm = 0;
  for (int m = 0; m < SHORT_SUMS; m++)
    logarithm += LOG_COSH_SERIES[m] * (double)c->short_sums[m] / SHORT_SUM_SCALE *
                 (cpow(source * cut, 2 * m + 2) - pow(creal(source) * cut, 2 * m + 2));
  double complex product = k > 0 ? cexp(logarithm) : 1;
  for (size_t n = 0; n < c->long_count; n++) {
    const double s = (double)c->clusters[n].size * run_tick_share(run);
    for (uint64_t copy = 0; copy < c->clusters[n].count; copy++)
      product *= cos(k * s) + I * tanh(creal(source) * s) * sin(k * s);
  }
  return product;
}

static double *fold_on_path(const Run *run, const Sweep *sweep, VectorPath path, FastFold *fold) {
  if (!fast_fold_new(ctx, run, path, fold))
    return NULL;
  double *sums = NEW(ctx, double, 2 * fold->modes);
  fast_fold_add(fold, sweep, sums);
  return sums;
}

// With few and many loops, equal ones, and fields from none to strong.
TEST(every_path_of_the_fold_gives_the_plain_product_in_the_same_bits) {
  const System models[] = {
      on_square(16, (System){.beta = 14, 0}),  on_square(16, (System){.beta = 14, 0.01}),
      on_square(48, (System){.beta = 40, 0}),  on_square(32, (System){.beta = 28, 0.05}),
      on_square(6, (System){.beta = 0.01, 0}), on_square(5, (System){.beta = 0.1, 3}),
      on_square(40, (System){.beta = 1, 0}),   on_square(4, (System){.beta = 4, 200})};
  for (size_t n = 0; n < 2 * COUNT_OF(models); n++) {
    Run run = {.system = models[n / 2], .warmup = 20, .redraws = {n % 2 * 9, 100, n % 2 * 3}};
    const Sweep sweep = sweep_of(&run);
    FastFold fold;
    const double *portable = fold_on_path(&run, &sweep, PATH_PORTABLE, &fold);
    for (size_t mode = 0; mode < fold.modes; mode++) {
      const double k = (double)mode * fold.step;
      double complex mean = 0;
      for (size_t graph = 0; graph < sweep.graph_count; graph++)
        mean += plain_product(&run, &sweep.graphs[graph], k) / (double)sweep.graph_count;
      mean *= plain_product(&run, &sweep.shared, k);
      assert_near(cabs(portable[mode] + I * portable[fold.modes + mode] - mean), 0, 3e-8);
    }
    for (VectorPath path = PATH_AVX2; path <= PATH_AVX512; path++) {
      const double *sums = fold_on_path(&run, &sweep, path, &fold);
      if (sums)
        assert_memory_equal(sums, portable, 2 * fold.modes * sizeof *sums);
    }
  }
}

SUITE(FOLD_SUITE, CASE(the_exact_fold_equals_the_enumeration_of_all_flips),
      CASE(binomials_hold_for_many_equal_clusters), CASE(the_divisor_carries_the_round_off),
      CASE(the_fast_fold_agrees_with_the_exact_one_on_the_same_graphs),
      CASE(every_path_of_the_fold_gives_the_plain_product_in_the_same_bits));
