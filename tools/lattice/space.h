// Places and wave vectors, in three Cartesian components.
#ifndef XY_SPACE_H
#define XY_SPACE_H

#include <math.h>
#include <stddef.h>

enum { MAX_DIMENSION = 3 };
static const char AXIS_LETTERS[] = "xyz";

typedef struct {
  double of[MAX_DIMENSION];
} Vector;

// a + factor b
static inline Vector vector_add(Vector a, double factor, Vector b) {
  for (size_t k = 0; k < MAX_DIMENSION; k++)
    a.of[k] += factor * b.of[k];
  return a;
}

static inline Vector vector_times(double factor, Vector a) {
  return vector_add((Vector){0}, factor, a);
}

static inline double vector_dot(Vector a, Vector b) {
  return a.of[0] * b.of[0] + a.of[1] * b.of[1] + a.of[2] * b.of[2];
}

static inline double vector_length(Vector a) {
  return sqrt(vector_dot(a, a));
}

// The part of `a` at right angles to `b`, which must not be 0.
static inline Vector vector_across(Vector a, Vector b) {
  return vector_add(a, -vector_dot(a, b) / vector_dot(b, b), b);
}

// The part of `a` at right angles to all of up to three independent vectors.
static inline Vector vector_across_all(Vector a, const Vector *others, size_t count) {
  Vector basis[MAX_DIMENSION];
  for (size_t k = 0; k < count; k++) {
    basis[k] = others[k];
    for (size_t earlier = 0; earlier < k; earlier++)
      basis[k] = vector_across(basis[k], basis[earlier]);
    a = vector_across(a, basis[k]);
  }
  return a;
}

#endif
