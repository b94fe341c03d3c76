// What a system is apart from its box: its lattice and coupling, and the symmetry of its
// magnetization.
#ifndef XY_MAGNET_H
#define XY_MAGNET_H

#include "lattice/description.h"
#include "system/parameters.h"

// A lattice of any size.
typedef struct {
  LatticeDescription description; // only those that do not depend on the box
  const char *name;               // all of them together
  uint32_t dimension;
  bool is_open;
  bool is_square;   // the periodic one of spin 1/2, which is the paper's
  uint32_t caveats; // a bit for each Caveat that is known of it
} Material;

typedef struct {
  double delta;
  uint32_t components; // of the magnetization: the symmetry is O(2) or O(3)
  const Material *material;
  double beta;                 // of a thermal magnet, whose constants depend on it; else 0
  Perturbations perturbations; // those that tell models apart
  bool is_cold_solid;          // it has three dimensions, and time as a fourth
} Magnet;

extern const Material SQUARE_MATERIAL;
static const Magnet XY_MAGNET = {0, 2, &SQUARE_MATERIAL};

// On the paper's lattice. A size of 0 stands for any large even one.
Magnet magnet_of(double delta, double size);
bool magnets_equal(Magnet a, Magnet b);
// The word in a table's column `model`.
const char *magnet_model(Context *ctx, Magnet magnet);
// Describes the model for a message.
const char *magnet_describe(Context *ctx, Magnet magnet);

// Only then are the paper's M, rho and c its own.
static inline bool magnet_is_xy(Magnet magnet) {
  return magnet.delta == 0 && magnet.components == 2 && magnet.material->is_square &&
         !perturbations_any(&magnet.perturbations);
}

// Its order lasts to a finite temperature, where only static modes are soft.
static inline bool magnet_is_thermal(Magnet magnet) {
  return magnet.material->dimension == 3 && !magnet.is_cold_solid;
}

// The Euclidean dimensions of its theory.
static inline uint32_t magnet_dimensions(Magnet magnet) {
  return magnet.material->dimension + !magnet_is_thermal(magnet);
}

// The same magnet of three dimensions at T = 0, for boxes that are about as long in time as in
// space.
static inline Magnet magnet_cooled(Magnet magnet) {
  magnet.beta = 0;
  magnet.is_cold_solid = true;
  return magnet;
}

#endif
