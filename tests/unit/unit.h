// What the unit tests share. Each file has a list of cmocka tests, and main.c runs them all.
#ifndef XY_UNIT_H
#define XY_UNIT_H

#include "eft/inputs.h"
#include "record/samplers.h"
#include "sampler/loop/source.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

// Released after every test.
extern Context *const ctx;

typedef struct {
  const struct CMUnitTest *tests;
  size_t count;
} Suite;

extern const Suite SAMPLER_SUITE, REDRAW_SUITE, STREAM_SUITE, STATS_SUITE, FOLD_SUITE, ABEL_SUITE,
    EFT_SUITE, FIT_SUITE, TABLE_SUITE, FORMS_SUITE, FRAME_SUITE, BLOCKS_SUITE, LATTICE_SUITE,
    CROSSING_SUITE, CORES_SUITE, ERRORS_SUITE, DIRECTED_SUITE, CLUSTERS_SUITE, CURVES_SUITE,
    DIMENSIONS_SUITE;

#define TEST(name) static void name(void **state __attribute__((unused)))
#define SUITE(name, ...)                                                                           \
  static const struct CMUnitTest TESTS[] = {__VA_ARGS__};                                          \
  const Suite name = {TESTS, COUNT_OF(TESTS)}
#define CASE(name) cmocka_unit_test_teardown(name, release_context)
// With the marks that tests/run.sh explains.
extern char SLOW_MARK[], LONG_MARK[];
#define SLOW_CASE(name)                                                                            \
  cmocka_unit_test_prestate_setup_teardown(name, NULL, release_context, SLOW_MARK)
#define LONG_CASE(name)                                                                            \
  cmocka_unit_test_prestate_setup_teardown(name, NULL, release_context, LONG_MARK)

int release_context(void **state);
void check_near(double value, double expected, double tolerance, const char *file, int line);
void check_ok(bool ok, const char *file, int line);
void check_refused(bool ok, const char *reason, const char *file, int line);

#define assert_near(value, expected, tolerance)                                                    \
  check_near(value, expected, tolerance, __FILE__, __LINE__)
// The first shows the context's error; the second wants it to contain the reason.
#define assert_ok(call) check_ok(call, __FILE__, __LINE__)
#define assert_refused(call, reason) check_refused(call, reason, __FILE__, __LINE__)

// The parameters on the paper's lattice of that size.
System on_square(double size, System parameters);
// A sampler after its warm-up, with a completed run.
LoopEngine *warm_engine(Run *run, VectorPath path);
// The same as a source of lines; and one sweep of it, written and read back.
Source warm_source(Run *run, VectorPath path);
Sweep sweep_of(Run *run);
// The AVX-512 path again, on SIMDe's emulation of its instructions: many processors lack them.
void use_emulated_avx512(LoopEngine *engine);
double gaussian_variate(Random *random);
// From 0 to count - 1.
size_t pick(Random *random, size_t count);

#endif
