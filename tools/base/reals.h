// Elementary functions on vectors of doubles, in IEEE operations only. The C library's have no
// vector form, and differ between machines in the last bit.
//
// Define REAL_LANES first. A lane's result does not depend on it.
#ifndef XY_REALS_H
#define XY_REALS_H

#include <math.h>
#include <stdint.h>
#include <string.h>

typedef double Doubles __attribute__((vector_size(8 * REAL_LANES)));
typedef uint64_t DoubleBits __attribute__((vector_size(8 * REAL_LANES)));

// Adding it rounds to a whole number, which the sum's low bits then hold.
static const double ROUNDER = 0x1.8p52;

static inline Doubles reals_load(const double *from) {
  Doubles x;
  memcpy(&x, from, sizeof x);
  return x;
}

static inline void reals_store(double *to, Doubles x) {
  memcpy(to, &x, sizeof x);
}

static inline Doubles reals_all(double x) {
  return x - (Doubles){0};
}

// e^x = power (1 + rest)
typedef struct {
  Doubles power, rest;
} Exponential;

// Estrin's scheme, whose chains of operations are short.
static inline Doubles reals_polynomial(const double c[8], Doubles x) {
  const Doubles x2 = x * x;
  return ((c[0] + c[1] * x) + x2 * (c[2] + c[3] * x)) +
         (x2 * x2) * ((c[4] + c[5] * x) + x2 * (c[6] + c[7] * x));
}

// It is good to 3e-10 for -1e15 < x < 700.
static inline Exponential reals_split_exp(Doubles x) {
  static const double SERIES[8] = {1,        1. / 2,   1. / 6,    1. / 24,
                                   1. / 120, 1. / 720, 1. / 5040, 1. / 40320};
  const Doubles rounded = x * M_LOG2E + ROUNDER, r = x - (rounded - ROUNDER) * M_LN2;
  const DoubleBits power = ((DoubleBits)rounded + 1023) << 52 & (DoubleBits)(x > -700);
  return (Exponential){(Doubles)power, r * reals_polynomial(SERIES, r)};
}

static inline Doubles reals_exp(Doubles x) {
  const Exponential e = reals_split_exp(x);
  return e.power + e.power * e.rest;
}

// It needs x >= 0.
static inline Doubles reals_tanh(Doubles x) {
  const Exponential e = reals_split_exp(-2 * x);
  const Doubles fall = (1 - e.power) - e.power * e.rest;
  return fall / (2 - fall);
}

typedef struct {
  Doubles cos, sin;
} Phase;

// Sums Taylor's series about the nearest multiple of pi, which is good to 1e-10.
static inline Phase reals_phase(Doubles x) {
  static const double EVEN[8] = {1,          -1. / 2,       1. / 24,        -1. / 720,
                                 1. / 40320, -1. / 3628800, 1. / 479001600, -1. / 87178291200};
  static const double ODD[8] = {1,           -1. / 6,        1. / 120,        -1. / 5040,
                                1. / 362880, -1. / 39916800, 1. / 6227020800, -1. / 1307674368000};
  const Doubles rounded = x * M_1_PI + ROUNDER, r = x - (rounded - ROUNDER) * M_PI;
  const DoubleBits sign = (DoubleBits)rounded << 63;
  return (Phase){(Doubles)((DoubleBits)reals_polynomial(EVEN, r * r) ^ sign),
                 (Doubles)((DoubleBits)r ^ sign) * reals_polynomial(ODD, r * r)};
}

#endif
