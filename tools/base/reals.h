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

// For x < 700, to 3e-10. Below -700 it gives e^-700.
static inline Exponential reals_split_exp(Doubles x) {
  const DoubleBits low = (DoubleBits)(x < -700);
  x = (Doubles)((low & (DoubleBits)reals_all(-700)) | (~low & (DoubleBits)x));
  const Doubles rounded = x * M_LOG2E + ROUNDER, r = x - (rounded - ROUNDER) * M_LN2;
  const Doubles r2 = r * r, r4 = r2 * r2;
  const Doubles near = (1 + r * (1. / 2)) + r2 * (1. / 6 + r * (1. / 24));
  const Doubles far = (1. / 120 + r * (1. / 720)) + r2 * (1. / 5040 + r * (1. / 40320));
  return (Exponential){(Doubles)(((DoubleBits)rounded + 1023) << 52), r * (near + r4 * far)};
}

static inline Doubles reals_exp(Doubles x) {
  const Exponential e = reals_split_exp(x);
  return e.power + e.power * e.rest;
}

// For x >= 0.
static inline Doubles reals_tanh(Doubles x) {
  const Exponential e = reals_split_exp(-2 * x);
  const Doubles fall = (1 - e.power) - e.power * e.rest;
  return fall / (2 - fall);
}

#endif
