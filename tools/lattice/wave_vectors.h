// Wave vectors as a user asks for them:
//
//   pi,pi+2pi/3,0    several, with + between them
//   0,0:pi,0:pi,pi   all that the box allows on these lines
//   all              all whose components are within 2 pi over the shortest bond
//
// Along an open direction any component is allowed; lines and `all` take steps of 2 pi over the
// extent.
#ifndef XY_WAVE_VECTORS_H
#define XY_WAVE_VECTORS_H

#include "lattice/torus.h"

#define ALL_WAVES "all"

typedef struct {
  Vector *items;
  size_t count;
} WaveVectors;

// Each comes once. Refuses one that the box does not allow, and names the nearest that it does.
bool wave_vectors_parse(Context *ctx, const Lattice *lattice, const char *text, WaveVectors *out);

// How often its phase turns along that axis of the box.
double wave_vector_turns(const Lattice *lattice, Vector wave, uint32_t axis);
// Whether Fourier transforms over the cells give them all, and are quicker than a sum for each.
bool wave_vectors_suit_grid(const Lattice *lattice, WaveVectors waves);

#endif
