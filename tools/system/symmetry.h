// What a system is apart from its box: its lattice and coupling, and the symmetry of its
// magnetization.
#ifndef XY_SYSTEM_SYMMETRY_H
#define XY_SYSTEM_SYMMETRY_H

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
  double beta;             // in three dimensions, where the constants depend on it; else 0
  OptionalValues optional; // those that tell models apart
} Coupling;

extern const Material SQUARE_MATERIAL;
static const Coupling XY_COUPLING = {0, 2, &SQUARE_MATERIAL};

// On the paper's lattice. A size of 0 stands for any large even one.
Coupling coupling_of(double delta, double size);
bool couplings_equal(Coupling a, Coupling b);
// The word in a table's column `model`.
const char *coupling_model(Context *ctx, Coupling coupling);
// Describes the model for a message.
const char *coupling_describe(Context *ctx, Coupling coupling);

// Only then are the paper's M, rho and c its own.
static inline bool coupling_is_xy(Coupling coupling) {
  return coupling.delta == 0 && coupling.components == 2 && coupling.material->is_square &&
         !optional_any(&coupling.optional);
}

// Its order lasts to a finite temperature, where only static modes are soft.
static inline bool coupling_is_thermal(Coupling coupling) {
  return coupling.material->dimension == 3;
}

#endif
