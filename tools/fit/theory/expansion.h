// The formulas of the global fit. With e for epsilon, those of eft/predictions.h gain these terms,
// of which those in brackets are not fitted:
//
//   mean       e^3 (alpha1 + [e])
//   variance   e^3 (alpha2(k0) + e variance_e4 + [e^2])
//   chi1       V/N (mean^2 + variance), which is exact
//   chi3       times 1 + e^3 (chi3_e3 + [e^2]), and likewise the stiffness; free magnons with a
//              lattice's dispersion give these powers, and their interactions start at e^6. For
//              three components it is e^2 (chi3_e2 + [e])
//   phi1       u^3 (field_e3 + [u] + [u^2] + [u^3]) + [u^3 exp(-mcL)], with the magnon's mass u
//
// For a thermal solid the limit of chi3 takes the place of c. A field along S^3 allows terms that
// are odd in the time derivative, and those start at e^3 too (Berger, Prokof'ev and Svistunov,
// arXiv:2506.22683).
//
// For a cold solid the lattice's terms in 1/L^2 are of the order e, and L_0 takes the place of k0:
//
//   mean       e^2 ((N - 2) var(psi) + mean_e2 + [e])
//   variance   e^3 (alpha2 + [1] + [e]), whose alpha2 has the logarithm
//   chi3       times 1 + e^2 (chi3_e2 + [e]), and likewise the stiffness
#ifndef XY_EXPANSION_H
#define XY_EXPANSION_H

#include "fit/least_squares.h"

typedef enum {
  K0 = INPUT_COUNT, // after M, rho and c
  LOG_L0 = K0,
  NEXT_MEAN,
  NEXT_VARIANCE,
  NEXT_CHI3,
  NEXT_STIFFNESS,
  FIELD_E3, // last, since runs in a field may be lacking
  FITTED,
  ONE_LOOP = FITTED, // these add to a coefficient of the theory, and are held at 0 but to test it
  TWO_LOOPS,
  LEADING_VARIANCE, // for a cold solid, its slope in ln L
  PARAMETER_COUNT
} Parameter;

// The parameters' names, and which are held. It lacks its `predict`.
Formula expansion_formula(Magnet magnet);
// The point's quantity in that geometry.
double expansion_value(const Point *point, const Geometry *geometry, const double *parameters);
// How far each omitted term, at its natural size, would shift the point.
void expansion_omitted(const Point *point, const double *parameters, double shifts[OMITTED_TERMS]);
// The theory's value of one of the coefficients from FITTED on, in a cubic box; NaN if it has none.
double expansion_predicted(Context *ctx, Magnet magnet, Parameter coefficient);

#endif
