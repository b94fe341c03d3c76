#include "unit.h"

#include "base/digits.h"
#include "sampler/loop/engine.h"

#include <gsl/gsl_errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static Context context;
Context *const ctx = &context;

int release_context(void **state) {
  (void)state;
  context_release(ctx);
  context = (Context){0};
  return 0;
}

static _Noreturn void fail_at(const char *file, int line) {
  _fail(file, line);
  abort();
}

void check_near(double value, double expected, double tolerance, const char *file, int line) {
  if (fabs(value - expected) <= tolerance)
    return;
  print_error("%.12g is not within %.3g of %.12g\n", value, tolerance, expected);
  fail_at(file, line);
}

void check_ok(bool ok, const char *file, int line) {
  if (ok)
    return;
  print_error("%s\n", ctx->error);
  fail_at(file, line);
}

void check_refused(bool ok, const char *reason, const char *file, int line) {
  if (!ok && strstr(ctx->error, reason))
    return;
  print_error("wanted a refusal with '%s', got '%s'\n", reason, ok ? "success" : ctx->error);
  fail_at(file, line);
}

System on_square(double size, System parameters) {
  assert_ok(system_set_square(ctx, size, &parameters));
  return parameters;
}

LoopEngine *warm_engine(Run *run, VectorPath path) {
  LoopEngine *engine = NULL;
  assert_ok(run_complete(ctx, WITH_TRIALS, run));
  if (!loops_new(ctx, &run->system, random_new(run->seed, run->chain), path, &engine))
    return NULL;
  for (uint64_t sweep = 0; sweep < run->warmup; sweep++)
    loops_sweep(engine);
  return engine;
}

Source warm_source(Run *run, VectorPath path) {
  Source source = {0};
  assert_ok(run_complete(ctx, WITH_TRIALS, run));
  if (!source_new(ctx, run, path, &source))
    return (Source){0};
  for (uint64_t sweep = 0; sweep < run->warmup; sweep++)
    loops_sweep(source.engine);
  return source;
}

Sweep sweep_of(Run *run) {
  Source source = warm_source(run, PATH_AUTO);
  Text text = text_new(ctx);
  source_sweep(&source, &text);
  memset(text_reserve(&text, DIGITS_PADDING), 0, DIGITS_PADDING);
  Sweep sweep = sweep_new(ctx, run);
  char *rest = text.data;
  for (size_t line = 0; line <= run->redraws.graphs; line++)
    assert_ok(sweep_parse_line(ctx, run, strsep(&rest, "\n"), line, &sweep));
  assert_string_equal(rest, "");
  return sweep;
}

const Passes *passes_avx512_emulated(void);

void use_emulated_avx512(LoopEngine *engine) {
  engine->passes = passes_avx512_emulated();
}

double gaussian_variate(Random *random) {
  const double radius = sqrt(-2 * log(1 - random_uniform(random)));
  return radius * cos(2 * M_PI * random_uniform(random));
}

size_t pick(Random *random, size_t count) {
  return (size_t)(random_uniform(random) * (double)count);
}

char SLOW_MARK[] = "slow", LONG_MARK[] = "long";

static bool is_picked(const struct CMUnitTest *test, const char *text, const char *marks) {
  const char *mark = test->initial_state ? test->initial_state : "none";
  return strstr(test->name, text) && (!strcmp(marks, "all") || strstr(marks, mark));
}

// unit [TEXT [MARKS]] runs the tests whose name has that text, and which have one of those marks.
// It ends with the counts, which tests/run.sh adds up.
int main(int argc, char **argv) {
  const Suite *const suites[] = {
      &SAMPLER_SUITE, &REDRAW_SUITE,   &STREAM_SUITE,   &STATS_SUITE,    &FOLD_SUITE,
      &ABEL_SUITE,    &EFT_SUITE,      &FIT_SUITE,      &TABLE_SUITE,    &FORMS_SUITE,
      &FRAME_SUITE,   &BLOCKS_SUITE,   &LATTICE_SUITE,  &CROSSING_SUITE, &CORES_SUITE,
      &ERRORS_SUITE,  &DIRECTED_SUITE, &CLUSTERS_SUITE, &CURVES_SUITE,   &DIMENSIONS_SUITE};
  gsl_set_error_handler_off(); // underflow is no fault; any other gives a wrong value, and fails
  size_t total = 0, failed = 0;
  for (size_t k = 0; k < COUNT_OF(suites); k++) {
    struct CMUnitTest *picked = calloc(suites[k]->count, sizeof *picked);
    size_t count = 0;
    for (size_t n = 0; picked && n < suites[k]->count; n++)
      if (is_picked(&suites[k]->tests[n], argc > 1 ? argv[1] : "", argc > 2 ? argv[2] : "all"))
        picked[count++] = suites[k]->tests[n];
    if (count)
      failed += (size_t)_cmocka_run_group_tests("unit", picked, count, NULL, NULL);
    failed += !picked;
    total += count;
    free(picked);
  }
  printf("counts %zu %zu\n", total - failed, failed);
  return failed != 0;
}
