#include "unit.h"

#include <gsl/gsl_randist.h>
#include <string.h>

// From the reference implementation, xoshiro256plusplus.c, started at {1, 2, 3, 4}.
TEST(xoshiro_gives_its_known_answers) {
  const uint64_t expected[] = {41943041,
                               58720359,
                               3588806011781223,
                               3591011842654386,
                               9228616714210784205U,
                               9973669472204895162U,
                               14011001112246962877U,
                               12406186145184390807U,
                               15849039046786891736U,
                               10450023813501588000U};
  Random random = {.scalar = {1, 2, 3, 4}};
  for (size_t k = 0; k < COUNT_OF(expected); k++)
    assert_int_equal(random_word(&random), expected[k]);
}

// The step is linear over GF(2), so 2^128 steps are its matrix squared 128 times.
TEST(a_jump_is_two_to_the_128_steps) {
  static uint64_t matrix[256][4], square[256][4];
  for (int bit = 0; bit < 256; bit++) {
    Random random = {0};
    random.scalar[bit / 64] = UINT64_C(1) << bit % 64;
    random_word(&random);
    memcpy(matrix[bit], random.scalar, sizeof random.scalar);
  }
  for (int doubling = 0; doubling < 128; doubling++) {
    memset(square, 0, sizeof square);
    for (int row = 0; row < 256; row++)
      for (int bit = 0; bit < 256; bit++)
        for (int word = 0; word < 4 && matrix[row][bit / 64] >> bit % 64 & 1; word++)
          square[row][word] ^= matrix[bit][word];
    memcpy(matrix, square, sizeof matrix);
  }
  uint64_t jumped[4] = {1, 0, 0, 0};
  random_jump(jumped);
  assert_memory_equal(jumped, matrix[0], sizeof jumped);
}

TEST(seeds_and_chains_give_uncorrelated_numbers) {
  const uint64_t starts[][2] = {
      {0, 0}, {4357, 0}, {1, 0},          {(UINT64_C(1) << 32) + 1, 0}, {2, 0}, {1, 1}, {0, 1},
      {1, 2}, {2, 1},    {UINT64_MAX, 0}, {1, UINT64_C(1) << 63}};
  enum { DRAWS = 20000 };
  for (size_t i = 0; i < COUNT_OF(starts); i++)
    for (size_t j = 0; j < i; j++) {
      Random a = random_new(starts[i][0], starts[i][1]), b = random_new(starts[j][0], starts[j][1]);
      double sum = 0;
      for (int k = 0; k < DRAWS; k++)
        sum += 12 * (random_uniform(&a) - 0.5) * (random_uniform(&b) - 0.5);
      assert_near(sum / DRAWS, 0, 4 / sqrt(DRAWS));
    }
}

TEST(poisson_has_its_mean_and_variance) {
  enum { DRAWS = 200000 };
  const double means[] = {0, 0.01, 2.5, 700, 1e8};
  Random random = random_new(3, 0);
  for (const double *mean = means; mean < means + COUNT_OF(means); mean++) {
    const Poisson law = poisson_new(ctx, *mean);
    double plain = 0;
    for (size_t k = 0; *mean > 0 && k < law.count; k++) {
      plain += gsl_ran_poisson_pdf((unsigned)(law.first + k), *mean);
      assert_near(law.cumulative[k] / law.cumulative[law.count - 1], plain,
                  *mean > 1e3 ? 1e-6 : 1e-10);
    }
    double sum = 0, squares = 0;
    for (int k = 0; k < DRAWS; k++) {
      const double offset = (double)poisson_draw(&law, &random) - *mean;
      sum += offset;
      squares += offset * offset;
    }
    assert_near(sum / DRAWS, 0, 4 * sqrt(*mean / DRAWS));
    assert_near(squares / DRAWS, *mean, 4 * sqrt((2 * *mean * *mean + *mean) / DRAWS));
  }
}

static Run random_run(Random *random) {
  const double size = 2 + (double)random_below(random, 11),
               beta = exp(7 * random_uniform(random) - 3.5);
  Run run = {
      .system = on_square(size, (System){.beta = beta}), .seed = random_word(random), .warmup = 5};
  if (random_below(random, 2))
    run.system.field = exp(8 * random_uniform(random) - 6);
  if (!system_has_odd_ring(&run.system) && random_below(random, 2))
    run.system.slices = 3 + (uint32_t)random_below(random, 40);
  else if (random_below(random, 2))
    run.system.delta = fmax(-1, fmin(1, 3 * random_uniform(random) - 1.5));
  return run;
}

// Restoring replays every kink, so it also proves that the sweep left a valid configuration.
TEST(any_sweep_fills_the_box_and_can_be_restored) {
  Random random = random_new(4, 0);
  for (int trial = 0; trial < 300; trial++) {
    Run run = random_run(&random);
    LoopEngine *engine = warm_engine(&run, PATH_AUTO), *copy = warm_engine(&run, PATH_PORTABLE);
    loops_sweep(engine);
    const LoopState saved = loops_state(engine);
    assert_ok(loops_restore(copy, &saved));
    const Graph graph = loops_sweep(engine), again = loops_sweep(copy);
    assert_int_equal(graph.loop_count, again.loop_count);
    assert_memory_equal(graph.lengths, again.lengths, graph.loop_count * sizeof *graph.lengths);
    assert_memory_equal(graph.winding2, again.winding2, sizeof graph.winding2);
    uint64_t total = 0;
    for (size_t loop = 0; loop < graph.loop_count; loop++) {
      total += graph.lengths[loop];
      assert_true(!run.system.slices || graph.lengths[loop] % 2 == 0);
    }
    assert_int_equal(total, graph.period * system_sites(&run.system));
    context_release(ctx);
  }
}

TEST(a_broken_configuration_is_not_restored) {
  Run run = {.system = on_square(4, (System){.beta = 3}), .warmup = 20};
  LoopEngine *engine = warm_engine(&run, PATH_AUTO), *other = warm_engine(&run, PATH_AUTO);
  LoopState saved = loops_state(engine);
  saved.kink_count--;
  assert_refused(loops_restore(other, &saved), "not a configuration");
}

static void expect_same_sweeps(LoopEngine *a, LoopEngine *b) {
  for (int sweep = 0; sweep < 4; sweep++) {
    const Graph left = loops_sweep(a), right = loops_sweep(b);
    assert_int_equal(left.loop_count, right.loop_count);
    assert_int_equal(left.bars, right.bars);
    assert_memory_equal(left.lengths, right.lengths, left.loop_count * sizeof *left.lengths);
    assert_memory_equal(left.winding2, right.winding2, sizeof left.winding2);
  }
}

TEST(all_vector_paths_give_the_same_graphs) {
  const System models[] = {on_square(3, (System){.beta = 2, 0, 0}),
                           on_square(16, (System){.beta = 14, 0, 0}),
                           on_square(12, (System){.beta = 9, 0.05, 0}),
                           on_square(8, (System){.beta = 7, 0.1, 16}),
                           on_square(96, (System){.beta = 4, 0, 0}),
                           on_square(160, (System){.beta = 90, 0, 0}),
                           on_square(9, (System){.beta = 40, 0, 0, 1}),
                           on_square(12, (System){.beta = 9, 0.05, 0, -0.4}),
                           on_square(96, (System){.beta = 4, 0, 0, 0.3})};
  for (size_t k = 0; k < COUNT_OF(models); k++) {
    Run run = {.system = models[k], .seed = 9};
    for (VectorPath path = PATH_AVX2; path <= PATH_AVX512; path++) {
      LoopEngine *vector = warm_engine(&run, path);
      if (vector)
        expect_same_sweeps(warm_engine(&run, PATH_PORTABLE), vector);
    }
    LoopEngine *emulated = warm_engine(&run, PATH_PORTABLE);
    use_emulated_avx512(emulated);
    expect_same_sweeps(warm_engine(&run, PATH_PORTABLE), emulated);
  }
}

SUITE(SAMPLER_SUITE, CASE(xoshiro_gives_its_known_answers), CASE(a_jump_is_two_to_the_128_steps),
      CASE(seeds_and_chains_give_uncorrelated_numbers), CASE(poisson_has_its_mean_and_variance),
      CASE(any_sweep_fills_the_box_and_can_be_restored),
      CASE(a_broken_configuration_is_not_restored), CASE(all_vector_paths_give_the_same_graphs));
