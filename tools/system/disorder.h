// The samples of a system with disorder. Each chain draws its own, from its seed, its number and
// all parameters of the system, so that a reader finds it again and two runs are independent.
#ifndef XY_DISORDER_H
#define XY_DISORDER_H

#include "system/system.h"

// Draws a sample of a clean system. Without disorder it is that system.
System disorder_draw_sample(Context *ctx, const System *system, uint64_t seed, uint64_t chain);
void disorder_free_sample(Context *ctx, System *sample);

// What it is a sample of.
static inline System system_clean(const System *system) {
  System clean = *system;
  clean.lattice = lattice_clean(system->lattice);
  return clean;
}

#endif
