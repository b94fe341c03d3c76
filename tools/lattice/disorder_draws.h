// The random numbers of a sample. Each is a hash of the sample's key and of what it is for, so none
// needs to be kept, and none depends on the order in which they are asked for.
#ifndef XY_DISORDER_DRAWS_H
#define XY_DISORDER_DRAWS_H

#include "lattice/lattice.h"

// The finaliser of SplitMix64 (Steele, Lea and Flood, OOPSLA 2014).
static inline uint64_t disorder_mix(uint64_t x) {
  x = (x ^ x >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
  x = (x ^ x >> 27) * UINT64_C(0x94d049bb133111eb);
  return x ^ x >> 31;
}

typedef enum { DRAW_VACANCY, DRAW_BOND, DRAW_FIELD, DRAW_KINDS } DrawKind;

// A uniform number in (0, 1).
static inline double disorder_uniform(const Disorder *disorder, DrawKind kind, uint64_t number) {
  const uint64_t step = UINT64_C(0x9e3779b97f4a7c15) * (DRAW_KINDS * number + kind + 1);
  return ((double)(disorder_mix(disorder_mix(step) ^ disorder->key) >> 12) + 0.5) * 0x1p-52;
}

// Uniform within `width` of `centre`, to nine digits of the width, so that a sample's file has
// short numbers.
static inline double disorder_spread(double centre, double width, double uniform) {
  double unit = 1e9;
  while (unit * width < 1e8 && unit < 1e22)
    unit *= 10;
  return rint((centre + width * (2 * uniform - 1)) * unit) / unit;
}

// Bonds are numbered cell by cell.
static inline double disorder_bond_factor(const Disorder *disorder, uint64_t bond) {
  return disorder->bonds > 0
             ? disorder_spread(1, disorder->bonds, disorder_uniform(disorder, DRAW_BOND, bond))
             : 1;
}

static inline double disorder_field3(const Disorder *disorder, uint32_t site) {
  return disorder->field3 > 0
             ? disorder_spread(0, disorder->field3, disorder_uniform(disorder, DRAW_FIELD, site))
             : 0;
}

#endif
