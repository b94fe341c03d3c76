// Whether the effective theory holds for a coupling.
#ifndef XY_COUPLING_H
#define XY_COUPLING_H

#include "system/symmetry.h"

// Fails where the system has no Goldstone bosons, or its box breaks their symmetry.
bool coupling_check_symmetry(Context *ctx, Coupling coupling, double size);
// Fails there too, and where the lattice is too small to see its symmetry. A size of 0
// stands for any large even one.
bool coupling_check(Context *ctx, Coupling coupling, double size);
// The size from which it sees that symmetry.
double coupling_least_size(Coupling coupling);

// Whether its bonds are known to give its axes different stiffnesses.
bool coupling_is_anisotropic(Coupling coupling);
// Fails if so. That is for classical spins, and only the windings tell the true ratio. So sides
// that the user has given are taken to make up for it.
bool coupling_check_isotropy(Context *ctx, Coupling coupling);

#endif
