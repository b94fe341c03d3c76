// Whether the effective theory holds for a magnet.
#ifndef XY_VALIDITY_H
#define XY_VALIDITY_H

#include "system/magnet.h"

// Fails where the system is neither the XXZ chain nor has Goldstone bosons, or its box breaks the
// symmetry.
bool magnet_check_symmetry(Context *ctx, Magnet magnet, double size);
// Fails there too, and where the lattice is too small to see its symmetry. A size of 0
// stands for any large even one.
bool magnet_check(Context *ctx, Magnet magnet, double size);
// The size from which it sees that symmetry.
double magnet_least_size(Magnet magnet);

// Whether its bonds are known to give its axes different stiffnesses.
bool magnet_is_anisotropic(Magnet magnet);
// Fails if so. That is for classical spins, and only the windings tell the true ratio. So sides
// that the user has given are taken to make up for it.
bool magnet_check_isotropy(Context *ctx, Magnet magnet);

#endif
