// The Abel transform and its inverse (the paper's eqs. 3.16 and 3.17), as weights of a profile's
// rows. The profile is interpolated by local polynomials, so p(Phi) depends only on rows from just
// below Phi upwards, and the noise at small Phi_1 stays where it is.
//
// For three components the inverse is -y'(Phi)/(2 pi Phi), and the projection is its integral.
#ifndef XY_TRANSFORM_H
#define XY_TRANSFORM_H

#include "abel/profile.h"

enum { GAUSS_NODES = 4 };

typedef enum { ABEL_INVERSE, ABEL_FORWARD } Direction;

typedef struct Cell Cell;

typedef struct {
  const Profile *profile;
  Direction direction;
  Cell *cells;
  size_t cell_count;
  double node[GAUSS_NODES], node_weight[GAUSS_NODES]; // Gauss-Legendre on [0, 1]
} Transform;

Transform transform_new(const Profile *profile, Direction direction);
// The area of the circle or the sphere of radius r.
double transform_area(const Transform *transform, double r);
// Adds factor * the transform at r to the weights. Below the first row the transform counts as 0.
void transform_add(const Transform *transform, double r, double factor, double *weights);
// Adds factor * the integral of x^power times the profile itself, over its rows.
void transform_add_integral(const Transform *transform, int power, double factor, double *weights);

#endif
