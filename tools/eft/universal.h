// U(psi) = U_0 + epsilon U_1 in a cubic box, from the paper's eqs. (2.17) to (2.20), and
// their like for three components and for four dimensions.
#ifndef XY_UNIVERSAL_H
#define XY_UNIVERSAL_H

#include "eft/predictions.h"

#define MAX_PSI 20.0

// U_1 = u1 + k_0 * u1_per_k0. In the paper's form its first term is psi/2, where it prints psi.
typedef struct {
  double u0, u1, u1_per_k0;
  // In four dimensions the integrand is least at some xi, and beyond it the theory fails. This is
  // the error that U_0 has from ending there; it is infinite far out in the tails.
  double u0_error;
} Universal;

// Needs a box that is nearly cubic, and |psi| <= MAX_PSI.
Universal universal_at(const Geometry *cube, double psi);

#endif
