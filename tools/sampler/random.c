#include "sampler/random.h"

#include <math.h>
#include <string.h>

// SplitMix64, the seeding that xoshiro's authors recommend. A bijection of the state.
static uint64_t splitmix(uint64_t *state) {
  uint64_t z = *state += 0x9e3779b97f4a7c15;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
  z = (z ^ z >> 27) * 0x94d049bb133111eb;
  return z ^ z >> 31;
}

void random_jump(uint64_t state[4]) {
  static const uint64_t polynomial[4] = {0x180ec6d33cfd0aba, 0xd5a61266f0c9392c, 0xa9582618e03fc9aa,
                                         0x39abdc4529b1661c};
  uint64_t sum[4] = {0}, unused = 0;
  for (int bit = 0; bit < 256; bit++) {
    if (polynomial[bit / 64] >> bit % 64 & 1)
      for (int word = 0; word < 4; word++)
        sum[word] ^= state[word];
    XOSHIRO_STEP(uint64_t, state, unused);
  }
  (void)unused;
  memcpy(state, sum, sizeof sum);
}

Random random_new(uint64_t seed, uint64_t chain) {
  // Feistel rounds: invertible, and every word of the state depends on both numbers.
  chain ^= splitmix(&seed);
  seed ^= splitmix(&chain);
  chain ^= splitmix(&seed);
  uint64_t state[4];
  for (int word = 0; word < 4; word++)
    state[word] = splitmix(word % 2 ? &chain : &seed);
  Random random;
  memcpy(random.scalar, state, sizeof state);
  for (int lane = 0; lane < RANDOM_LANES; lane++) {
    random_jump(state);
    for (int word = 0; word < 4; word++)
      random.lanes[word][lane] = state[word];
  }
  return random;
}

// Von Neumann's method: a falling run of uniform numbers below x <= 1 has an even length with the
// probability exp(-x).
bool random_survives(Random *random, double x) {
  bool is_even = true;
  while (x > 0 && is_even) {
    double bound = fmin(x, 1), next = random_uniform(random);
    while (next < bound) {
      is_even = !is_even;
      bound = next;
      next = random_uniform(random);
    }
    x -= 1;
  }
  return is_even;
}

// The table needs no norm, so its first term is 1.
Poisson poisson_new(Context *ctx, double mean) {
  const double reach = 9 * sqrt(mean) + 24; // leaves out less than 2^-53
  Poisson law = {.first = (size_t)fmax(0, mean - reach)};
  law.count = mean > 0 ? (size_t)(mean + reach) - law.first : 1;
  law.cumulative = NEW(ctx, double, law.count);
  double sum = 0, term = 1;
  for (size_t k = 0; k < law.count; k++) {
    law.cumulative[k] = sum += term;
    term *= mean / (double)(law.first + k + 1);
  }
  return law;
}

size_t poisson_quantile(const Poisson *law, double share) {
  const double target = share * law->cumulative[law->count - 1];
  size_t low = 0;
  for (size_t span = law->count; span > 1; span -= span / 2)
    low += (law->cumulative[low + span / 2 - 1] <= target) * (span / 2);
  return law->first + low;
}
