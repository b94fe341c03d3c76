// The 2 x 2 lattice in discrete time and a field, by multiplying its 16 x 16 transfer matrices.
// Usage: transfer beta slices B
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SITES = 4, STATES = 1 << SITES, SUBSTEPS = 4 };

// Applies exp(angle * X), where X flips the spins in `mask`: any spin, or an antiparallel pair.
static void rotate(double *vector, uint32_t mask, double angle) {
  double old[STATES];
  memcpy(old, vector, sizeof old);
  const int is_pair = (mask & (mask - 1)) != 0;
  for (uint32_t state = 0; state < STATES; state++)
    if (!is_pair || ((state & mask) && (state & mask) != mask))
      vector[state] = cosh(angle) * old[state] + sinh(angle) * old[state ^ mask];
}

static double log_z(double beta, int64_t slices, double coupling, double field) {
  static const uint32_t bonds[2][2] = {{0x3, 0xc}, {0x5, 0xa}}; // along x, along y
  const double step = beta / (double)slices;
  double trace = 0;
  for (uint32_t start = 0; start < STATES; start++) {
    double vector[STATES] = {0};
    vector[start] = 1;
    for (int64_t t = 0; t < SUBSTEPS * slices; t++) {
      rotate(vector, bonds[t % 2][0], coupling * step / 2);
      rotate(vector, bonds[t % 2][1], coupling * step / 2);
      for (uint32_t site = 0; site < SITES; site++)
        rotate(vector, 1U << site, field * step / SUBSTEPS / 2);
    }
    trace += vector[start];
  }
  return log(trace);
}

int main(int argc, char **argv) {
  if (argc != 4)
    return 2;
  const double beta = strtod(argv[1], NULL), field = strtod(argv[3], NULL), d = 1e-5;
  const int64_t slices = strtol(argv[2], NULL, 10);
  const double scale = 2 * d * beta * SITES;
  printf("observable\tvalue\nenergy\t%.9f\nphi1\t%.9f\n",
         (log_z(beta, slices, 1 - d, field) - log_z(beta, slices, 1 + d, field)) / scale,
         (log_z(beta, slices, 1, field + d) - log_z(beta, slices, 1, field - d)) / scale);
  return 0;
}
