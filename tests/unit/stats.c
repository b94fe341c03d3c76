#include "unit.h"

#include "stats/bins.h"
#include "stats/estimate.h"

static Estimate estimate_of(const double *values, size_t count, uint64_t blocks) {
  Bins bins = bins_new(ctx, 1, blocks, 0);
  for (size_t k = 0; k < count; k++)
    *bins_next(&bins) += values[k];
  Jackknife jackknife;
  assert_ok(bins_jackknife(ctx, &bins, blocks, &jackknife));
  return estimate_from_jackknife(jackknife.means, jackknife.blocks);
}

TEST(few_blocks_give_the_textbook_error) {
  const double values[] = {1, 3, 4, 8, 9, 11};
  assert_near(estimate_of(values, 6, 2).error, (28.0 / 3 - 8.0 / 3) / 2, 1e-12);
  assert_near(estimate_of(values, 6, 3).error, 4 / sqrt(3), 1e-12); // block means 2, 6, 10
  assert_near(estimate_of(values, 5, 2).value, 5, 1e-12);
}

TEST(one_block_is_refused) {
  Bins bins = bins_new(ctx, 1, 0, 0);
  Jackknife jackknife;
  *bins_next(&bins) += 1;
  assert_refused(bins_jackknife(ctx, &bins, 0, &jackknife), "one block");
  assert_refused(bins_jackknife(ctx, &bins, 2, &jackknife), "more than the 1 conf");
}

TEST(large_values_keep_their_variance) {
  const double values[] = {1e9 + 1, 1e9 - 1, 1e9 + 1, 1e9 - 1};
  assert_near(estimate_of(values, 4, 4).error, 1 / sqrt(3), 1e-6);
  Spread spread = {0};
  for (size_t k = 0; k < 4000; k++)
    spread_add(&spread, values[k % 4]);
  assert_near(spread_variance(&spread), 1, 1e-5);
}

TEST(bins_count_beyond_32_bits) {
  Bins bins = bins_new(ctx, 1, 2, 0);
  bins.per_bin = UINT64_C(1) << 32;
  bins.used = bins.capacity;
  bins.total = bins.used * bins.per_bin;
  for (size_t k = 0; k < bins.used; k++)
    bins.sums[k] = 3 * 0x1p32;
  *bins_next(&bins) += 3;
  Jackknife jackknife;
  assert_ok(bins_jackknife(ctx, &bins, 2, &jackknife));
  assert_near(jackknife.means[0], 3, 1e-14);
}

// An autoregressive series of unit variance has tau = (1 + a)/(2 (1 - a)).
TEST(errors_allow_for_autocorrelation) {
  enum { COUNT = 1000001 };
  const double a = 0.8, tau = 4.5;
  Random random = random_new(5, 0);
  Bins bins = bins_new(ctx, 1, 500, 1 << 15);
  double x = 0;
  for (int k = 0; k < COUNT; k++)
    *bins_next(&bins) += x = a * x + sqrt(1 - a * a) * gaussian_variate(&random);
  Jackknife jackknife;
  assert_ok(bins_jackknife(ctx, &bins, 500, &jackknife));
  assert_near(bins_autocorrelation(&bins, 0, 1), tau, 0.08 * tau);
  assert_near(estimate_from_jackknife(jackknife.means, 500).error / sqrt(2 * tau / COUNT), 1, 0.1);
}

SUITE(STATS_SUITE, CASE(few_blocks_give_the_textbook_error), CASE(one_block_is_refused),
      CASE(large_values_keep_their_variance), CASE(bins_count_beyond_32_bits),
      CASE(errors_allow_for_autocorrelation));
