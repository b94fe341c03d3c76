// Directed loops as the textbooks have them (Syljuasen and Sandvik, Phys. Rev. E 66 (2002) 046701):
// a string of operators padded with identities, one worm at a time, and the plain estimators. It
// shares no code with the tools.
// Usage: worms L 2S BETA DELTA H SWEEPS SEED, for the periodic L x L lattice. Prints a table.
#include <gsl/gsl_rng.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_STATES = 6, LEGS = 4, KINDS = MOST_STATES * MOST_STATES * MOST_STATES * MOST_STATES };
enum { BLOCKS = 200, WARMUP = 200, IDENTITY = -1 };

static int32_t size, sites, states, length, count;
static double beta, delta, field, shift;
static gsl_rng *rng;
static int32_t *spins, *bonds, *kinds, *links, *first,
    *last; // a vertex's kind has its legs' states as digits
static const int32_t PLACES[LEGS] = {1, MOST_STATES, MOST_STATES *MOST_STATES, KINDS / MOST_STATES};
static double weights[KINDS], exits[KINDS][LEGS][2][LEGS];

static int32_t state_of(int32_t kind, int32_t leg) {
  return kind / PLACES[leg] % MOST_STATES;
}

static double element(int32_t a, int32_t b) {
  const int32_t low = a < b ? a : b;
  return low < 0 || low + 1 >= states ? 0 : sqrt((low + 1) * (states - 1 - low));
}

static double bond_energy(int32_t a, int32_t b) {
  const double x = a - (states - 1) / 2.0, y = b - (states - 1) / 2.0;
  return delta * x * y - field * (x + y) / 4;
}

static double weight_of(const int32_t s[LEGS]) {
  for (int32_t leg = 0; leg < LEGS; leg++)
    if (s[leg] < 0 || s[leg] >= states)
      return 0;
  if (s[0] + s[1] != s[2] + s[3] || abs(s[0] - s[2]) > 1)
    return 0;
  return s[0] == s[2] ? shift - bond_energy(s[0], s[1])
                      : element(s[0], s[2]) * element(s[1], s[3]) / 2;
}

// Metropolized heat bath (Liu, Biometrika 83 (1996) 681), as running sums of the probabilities.
static void solve_exits(int32_t kind, int32_t entrance, int32_t change, double sums[LEGS]) {
  double ways[LEGS], total = 0, leaving = 0, sum = 0;
  for (int32_t out = 0; out < LEGS; out++) {
    int32_t s[LEGS] = {state_of(kind, 0), state_of(kind, 1), state_of(kind, 2), state_of(kind, 3)};
    s[entrance] += change;
    const int32_t before = s[out];
    s[out] += (entrance ^ out) & 2 ? change : -change;
    total += ways[out] = weight_of(s) * element(before, s[out]);
  }
  for (int32_t out = 0; out < LEGS; out++)
    leaving += sums[out] = out != entrance && ways[out] > 0
                               ? ways[out] / (total - fmin(ways[out], ways[entrance]))
                               : 0;
  sums[entrance] = leaving < 1 - 1e-12 ? 1 - leaving : 0;
  for (int32_t out = 0; out < LEGS; out++)
    sums[out] = sum += sums[out];
  for (int32_t out = 0; out < LEGS; out++)
    sums[out] /= sum;
}

static void tabulate(void) {
  shift = -INFINITY;
  for (int32_t k = 0; k < states * states; k++)
    shift = fmax(shift, bond_energy(k / states, k % states));
  shift += fabs(delta) < 1 ? 0.25 : 0.05;
  for (int32_t kind = 0; kind < KINDS; kind++) {
    weights[kind] = weight_of(
        (int32_t[]){state_of(kind, 0), state_of(kind, 1), state_of(kind, 2), state_of(kind, 3)});
    for (int32_t way = 0; weights[kind] > 0 && way < 2 * LEGS; way++)
      solve_exits(kind, way / 2, way % 2 ? 1 : -1, exits[kind][way / 2][way % 2]);
  }
}

static int32_t site_of(int32_t bond, int32_t side) {
  const int32_t site = bond / 2, x = site % size;
  return !side ? site : bond % 2 ? (site + size) % sites : site - x + (x + 1) % size;
}

static int32_t below(int32_t limit) {
  return (int32_t)(gsl_rng_uniform(rng) * limit);
}

static void update_diagonals(void) {
  for (int32_t p = 0; p < length; p++) {
    if (bonds[p] == IDENTITY) {
      const int32_t bond = below(2 * sites);
      kinds[p] = spins[site_of(bond, 0)] * (PLACES[0] + PLACES[2]) +
                 spins[site_of(bond, 1)] * (PLACES[1] + PLACES[3]);
      if (gsl_rng_uniform(rng) * (length - count) < beta * 2 * sites * weights[kinds[p]])
        bonds[p] = bond, count++;
    } else if (state_of(kinds[p], 0) != state_of(kinds[p], 2)) {
      spins[site_of(bonds[p], 0)] = state_of(kinds[p], 2);
      spins[site_of(bonds[p], 1)] = state_of(kinds[p], 3);
    } else if (gsl_rng_uniform(rng) * beta * 2 * sites * weights[kinds[p]] < length - count + 1)
      bonds[p] = IDENTITY, count--;
  }
}

static void link_legs(void) {
  for (int32_t site = 0; site < sites; site++)
    first[site] = IDENTITY;
  for (int32_t p = 0; p < length; p++)
    for (int32_t side = 0; bonds[p] != IDENTITY && side < 2; side++) {
      const int32_t site = site_of(bonds[p], side), leg = LEGS * p + side;
      if (first[site] == IDENTITY)
        first[site] = leg;
      else
        links[links[leg] = last[site]] = leg;
      last[site] = leg + 2;
    }
  for (int32_t site = 0; site < sites; site++)
    if (first[site] != IDENTITY)
      links[links[first[site]] = last[site]] = first[site];
}

// Returns its steps.
static double send_worm(void) {
  const int32_t start = below(LEGS * length);
  int32_t change = below(2) ? 1 : -1, leg = start;
  const int32_t state = state_of(kinds[start / LEGS], start % LEGS);
  if (bonds[start / LEGS] == IDENTITY ||
      gsl_rng_uniform(rng) >=
          pow(element(state, state + change) / element((states - 1) / 2, (states + 1) / 2), 2))
    return 1;
  double steps = 0;
  do {
    const int32_t p = leg / LEGS, entrance = leg % LEGS;
    const double *sums = exits[kinds[p]][entrance][change > 0], draw = gsl_rng_uniform(rng);
    const int32_t out = (draw >= sums[0]) + (draw >= sums[1]) + (draw >= sums[2]);
    kinds[p] += change * PLACES[entrance];
    change *= (entrance ^ out) & 2 ? 1 : -1;
    kinds[p] += change * PLACES[out];
    leg = links[LEGS * p + out];
    steps++;
  } while (leg != start && leg != links[start]);
  return steps;
}

static void read_spins(void) {
  for (int32_t site = 0; site < sites; site++)
    spins[site] = first[site] == IDENTITY ? below(states)
                                          : state_of(kinds[first[site] / LEGS], first[site] % LEGS);
}

static void measure(double share, double sums[][BLOCKS], int32_t block) {
  double currents[2] = {0}, total = 0;
  for (int32_t p = 0; p < length; p++)
    if (bonds[p] != IDENTITY)
      currents[bonds[p] % 2] += state_of(kinds[p], 2) - state_of(kinds[p], 0);
  for (int32_t site = 0; site < sites; site++)
    total += spins[site] - (states - 1) / 2.0;
  sums[0][block] += share * (2 * shift - count / (beta * sites));
  sums[1][block] += share * total / sites;
  sums[2][block] +=
      share * (currents[0] * currents[0] + currents[1] * currents[1]) / (2 * beta * sites);
}

// The warm-up lets the string grow, and finds how many worms visit each vertex twice.
static void simulate(int32_t per_block, double sums[][BLOCKS]) {
  double worms = 0;
  for (int32_t sweep = -WARMUP; sweep < per_block * BLOCKS; sweep++) {
    update_diagonals();
    while (sweep < 0 && length < count + count / 3 + 20)
      bonds[length++] = IDENTITY;
    link_legs();
    double steps = 0;
    for (int32_t worm = 0; sweep < 0 ? steps < 2 * count : worm < worms; worm++) {
      steps += send_worm();
      worms += sweep < 0 && sweep >= -WARMUP / 2 ? 2.0 / WARMUP : 0;
    }
    read_spins();
    if (sweep >= 0)
      measure(1.0 / per_block, sums, sweep / per_block);
  }
}

int main(int argc, char **argv) {
  static const char *const NAMES[] = {"total_energy", "m3", "stiffness"};
  static double sums[3][BLOCKS];
  if (argc != 8)
    return 2;
  size = (int32_t)strtol(argv[1], NULL, 10), sites = size * size;
  states = (int32_t)strtol(argv[2], NULL, 10) + 1;
  beta = strtod(argv[3], NULL), delta = strtod(argv[4], NULL), field = strtod(argv[5], NULL);
  rng = gsl_rng_alloc(gsl_rng_taus2);
  gsl_rng_set(rng, strtoul(argv[7], NULL, 10));
  tabulate();
  const size_t most =
      (size_t)(6 * beta * sites * (shift + states * states * (1 + fabs(delta) + fabs(field)) / 4)) +
      1000;
  spins = calloc(3 * (size_t)sites + (2 + LEGS) * most, sizeof *spins);
  first = spins + sites, last = first + sites, bonds = last + sites, kinds = bonds + most,
  links = kinds + most;
  simulate((int32_t)(strtod(argv[6], NULL) / BLOCKS), sums);
  printf("observable\tvalue\terror\n");
  for (size_t k = 0; k < 3; k++)
    printf("%s\t%.9g\t%.3g\n", NAMES[k], gsl_stats_mean(sums[k], 1, BLOCKS),
           gsl_stats_sd(sums[k], 1, BLOCKS) / sqrt(BLOCKS));
  free(spins);
  gsl_rng_free(rng);
  return 0;
}
