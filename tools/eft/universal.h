// U(psi) = U_0 + epsilon U_1 in a cubic box, from the paper's eqs. (2.17) to (2.20).
#ifndef XY_UNIVERSAL_H
#define XY_UNIVERSAL_H

#include "eft/box.h"

#define MAX_PSI 20.0

// U_1 = u1 + k_0 * u1_per_k0. Its first term is psi/2, where the paper prints psi.
typedef struct {
  double u0, u1, u1_per_k0;
} Universal;

// Needs the cubic box and |psi| <= MAX_PSI.
Universal universal_at(const Box *cube, double psi);

#endif
