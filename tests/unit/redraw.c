#include "unit.h"

#include "measure/field.h"
#include "sampler/loop/engine.h"

#define REAL_LANES 2
#include "base/reals.h"

#include <string.h>

TEST(our_elementary_functions_agree_with_libm) {
  for (int step = -2000; step <= 2000; step++) {
    const double x = sinh(step / 300.0), size = fabs(x) * fabs(x) * fabs(x);
    assert_near(reals_exp(reals_all(x))[0] / exp(x), 1, 3e-10);
    assert_near(reals_tanh(reals_all(size))[0], tanh(size), 1e-9 * tanh(size));
    assert_near(reals_phase(reals_all(x)).cos[0], cos(x), 1e-10);
    assert_near(reals_phase(reals_all(x)).sin[0], sin(x), 1e-10);
  }
  assert_near(reals_exp(reals_all(-1e12))[0], 0, 0);
}

static Run random_run(Random *random) {
  const double size = 2 + (double)random_below(random, 11),
               beta = exp(7 * random_uniform(random) - 3.5);
  Run run = {
      .system = on_square(size, (System){.beta = beta}), .seed = random_word(random), .warmup = 5};
  if (random_below(random, 2))
    run.system.field = exp(8 * random_uniform(random) - 6);
  if (random_below(random, 2))
    run.system.delta = fmax(-1, fmin(1, 3 * random_uniform(random) - 1.5));
  const uint64_t redraws = 1 + random_below(random, 20);
  run.redraws = (Redraws){redraws, (uint64_t)exp(10 * random_uniform(random) - 1), redraws};
  return run;
}

typedef struct {
  uint64_t marked_length, unit;
  size_t graphs;
} Filling;

static uint64_t total_length(const Graph *graph) {
  uint64_t total = 0;
  for (size_t loop = 0; loop < graph->loop_count; loop++)
    total += graph->lengths[loop];
  return total;
}

static void expect_filled(void *self, const Graph *graph) {
  Filling *filling = self;
  assert_in_range(filling->marked_length - total_length(graph), 0, filling->unit - 1);
  filling->graphs++;
}

// Restoring replays every kink, so it also proves that the marks left a valid configuration.
TEST(every_redrawn_graph_fills_the_box) {
  Random random = random_new(5, 0);
  for (int trial = 0; trial < 400; trial++) {
    Run run = random_run(&random);
    if (trial < 2) // lengths beyond 31 bits
      run.system = on_square(80, (System){.beta = 70, trial * 0.002}), run.redraws.marks = 500;
    LoopEngine *engine = warm_source(&run, PATH_AUTO).engine;
    for (int sweep = 0; sweep < 3; sweep++) {
      const Graph fixed = loops_sweep_marked(engine);
      Filling filling = {fixed.period * system_sites(&run.system) - total_length(&fixed),
                         UINT64_C(1) << (engine->mark_count ? engine->unit_bits : 0)};
      loops_redraw(engine, &run.redraws, (GraphList){expect_filled, &filling});
      assert_int_equal(filling.graphs, run.redraws.graphs);
    }
    const LoopState saved = loops_state(engine);
    assert_ok(loops_restore(warm_source(&run, PATH_AUTO).engine, &saved));
    context_release(ctx);
  }
}

TEST(the_estimators_are_the_means_of_the_graphs_if_all_are_listed) {
  Random random = random_new(6, 0);
  for (int trial = 0; trial < 200; trial++) {
    Run run = random_run(&random);
    const Sweep sweep = sweep_of(&run);
    const double source = system_source(&run.system), count = (double)sweep.graph_count;
    const PowerSums shared = configuration_power_sums(&run, &sweep.shared);
    Estimators mean = {.phi1 = graph_phi1(&run, &sweep.shared, source, LONG_LOOPS)};
    for (size_t k = 0; k < sweep.graph_count; k++) {
      const PowerSums own = configuration_power_sums(&run, &sweep.graphs[k]);
      const double square = shared.square + own.square;
      mean.phi1 += graph_phi1(&run, &sweep.graphs[k], source, LONG_LOOPS) / count;
      mean.square += square / count;
      mean.fourth += (3 * square * square - 2 * (shared.fourth + own.fourth)) / count;
    }
    // The listed lengths are rounded to ticks.
    assert_near(sweep.estimators.phi1, mean.phi1, 3e-4 * mean.phi1);
    assert_near(sweep.estimators.square, mean.square, 3e-4 * mean.square);
    assert_near(sweep.estimators.fourth, mean.fourth, 6e-4 * mean.fourth);
    context_release(ctx);
  }
}

// A third of the marks are idle, and the others are a fair sample of the elements.
TEST(marks_come_at_their_rates) {
  enum { SWEEPS = 40000, MARKS = 60 };
  Run run = {
      .system = on_square(6, (System){.beta = 5, 0.1}), .warmup = 50, .redraws = {1, MARKS, 1}};
  LoopEngine *engine = warm_source(&run, PATH_AUTO).engine;
  const double share = MARKS / system_most_marks(&run.system);
  double marked[LEGS] = {0}, expected[LEGS] = {0};
  for (int sweep = 0; sweep < SWEEPS; sweep++) {
    const Graph graph = loops_sweep_marked(engine);
    for (size_t k = 0; k < engine->mark_count; k++)
      marked[engine->marks[k].pairing]++;
    expected[PAIR_BAR] += share * (double)graph.bars;
    expected[PAIR_CROSS] += share * (double)graph.crosses;
    expected[PAIR_IDLE] += share * system_volume(&run.system) / 2;
  }
  for (Pairing pairing = PAIR_BAR; pairing <= PAIR_CROSS; pairing++)
    assert_near(marked[pairing], expected[pairing], 4 * sqrt(expected[pairing]));
}

static void count_by_loops(void *self, const Graph *graph) {
  double *counts = self;
  uint64_t longest = 0;
  for (size_t loop = 0; loop < graph->loop_count; loop++)
    longest = size_max(longest, graph->lengths[loop]);
  counts[longest]++;
}

// Two marks joined by four strands of lengths 1, 2, 4 and 8, leg to like leg. Equal pairings give
// two loops, and the longer one tells which; the other six give one loop of length 15.
TEST(a_small_skeleton_is_redrawn_with_the_weights_of_its_loops) {
  enum { DRAWS = 1000000, ROUNDS = 8 };
  const double tilts[] = {0, 0.1};
  for (const double *tilt = tilts; tilt < tilts + COUNT_OF(tilts); tilt++) {
    Run run = {.system = on_square(2, (System){.beta = 1, 2 * *tilt}), .redraws = {1, 0, 1}};
    LoopEngine *s = warm_source(&run, PATH_AUTO).engine;
    uint32_t legs[] = {0, 3, 5, 6, 1, 2, 4, 7}, loop_of[4] = {0}, length = 15;
    for (size_t leg = 0; leg < COUNT_OF(legs); leg++)
      legs[leg] *= LANES;
    s->skeleton = (Skeleton){2, 1, legs, (Extent[]){{1}, {2}, {4}, {8}}, loop_of, &length};
    s->graph = (Graph){.period = 1};
    double counts[16] = {0}, weights[16] = {[15] = 6 * 2 * cosh(15 * *tilt)}, total = weights[15];
    for (int round = 0; round < ROUNDS; round++)
      loops_redraw(s, &(Redraws){DRAWS, 0, DRAWS}, (GraphList){count_by_loops, counts});
    for (int longer = 9; longer <= 12; longer += longer - 8)
      total += weights[longer] = 4 * cosh(longer * *tilt) * cosh((15 - longer) * *tilt);
    for (size_t k = 0; k < COUNT_OF(counts); k++)
      assert_near(counts[k] / (ROUNDS * DRAWS), weights[k] / total, 0.004 * weights[k] / total);
  }
}

static Text some_lines(Source source) {
  Text text = text_new(ctx);
  for (int sweep = 0; source.engine && sweep < 3; sweep++)
    source_sweep(&source, &text);
  return text;
}

TEST(all_vector_paths_give_the_same_redraws) {
  const System models[] = {
      on_square(2, (System){.beta = 2, 0}), on_square(16, (System){.beta = 14, 0}),
      on_square(12, (System){.beta = 9, 0.05}), on_square(96, (System){.beta = 4, 0}),
      on_square(96, (System){.beta = 9, 0.01})};
  for (size_t k = 0; k < COUNT_OF(models); k++) {
    Run run = {.system = models[k], .warmup = 3, .redraws = {20, REDRAWS_AUTO, 5}};
    const Text portable = some_lines(warm_source(&run, PATH_PORTABLE));
    for (VectorPath path = PATH_AVX2; path <= PATH_AVX512; path++) {
      const Text vector = some_lines(warm_source(&run, path));
      if (vector.size)
        assert_string_equal(vector.data, portable.data);
    }
    Source emulated = warm_source(&run, PATH_PORTABLE);
    use_emulated_avx512(emulated.engine);
    assert_string_equal(some_lines(emulated).data, portable.data);
  }
}

SUITE(REDRAW_SUITE, CASE(our_elementary_functions_agree_with_libm),
      CASE(every_redrawn_graph_fills_the_box),
      CASE(the_estimators_are_the_means_of_the_graphs_if_all_are_listed),
      CASE(marks_come_at_their_rates),
      CASE(a_small_skeleton_is_redrawn_with_the_weights_of_its_loops),
      CASE(all_vector_paths_give_the_same_redraws));
