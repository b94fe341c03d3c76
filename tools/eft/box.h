// The kinematics of a periodic box of unit volume, in three or four Euclidean dimensions. That of
// shape l has the sides (1/l, 1/l, l^2).
// Hasenfratz and Leutwyler, Nucl. Phys. B 343 (1990) 241, appendix B.
#ifndef XY_BOX_H
#define XY_BOX_H

#include "base/context.h"

#include <complex.h>

#define MIN_ASPECT 0.3
#define MAX_ASPECT 5.0

enum { MAX_BOX_AXES = 4 };

typedef struct {
  double square, count; // of the momenta of one length
} Shell;

typedef struct {
  uint32_t axes;
  double sides[MAX_BOX_AXES];
  double split; // the proper time below which the box looks infinite
  Shell *shells;
  size_t shell_count;
  double *damping; // count * exp(-square * split), by shell
} Box;

bool box_new(Context *ctx, double aspect, Box *out);
// The sides may be in any unit.
bool box_with_sides(Context *ctx, uint32_t axes, const double *sides, Box *out);
// From three or four sides, as in 1x1x2.
bool box_parse(Context *ctx, const char *text, Box *out);
// The largest logarithm of a ratio of their sides, halved: ln(l/l') for two shapes.
double box_distance(const Box *a, const Box *b);
// The shape coefficient beta_n. In four dimensions beta_2 has a logarithm of the size, and so only
// its difference from the hypercube's is a matter of shape.
double box_beta(const Box *box, int n);
// omega(xi) = sum of beta_(n+1) xi^n/n!, continued to all xi to the right of its first pole.
double complex box_omega(const Box *box, double complex xi);
double box_omega_slope(const Box *box, double xi);

#endif
