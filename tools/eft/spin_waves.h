// The square XY model of spin 1/2 in a field along S^3, by linear spin waves: to first order in 1/S
// (Bernardet et al., Phys. Rev. B 65 (2002) 104519).
#ifndef XY_SPIN_WAVES_H
#define XY_SPIN_WAVES_H

#include "base/context.h"

static const double SATURATION_FIELD = 2;

typedef struct {
  double m3, magnetization, stiffness, chi3, velocity;
  double energy; // for each site, with the field's
} SpinWaves;

// The field goes from 0 to just under saturation.
SpinWaves spin_waves_at(Context *ctx, double field3);

#endif
