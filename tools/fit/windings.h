// What a run's winding numbers say of its stiffness along each axis.
//
// In an ordered box of volume v, the winding along axis a is a Gaussian integer, with the weight
// exp(-W^2/2K) and K = beta rho_a v/L_a^2 (Prokof'ev and Svistunov, Phys. Rev. B 61 (2000) 11282).
// <W^2> is K only where that is large, and so not along the long side of an oblong box.
#ifndef XY_WINDINGS_H
#define XY_WINDINGS_H

#include "fit/dataset.h"

typedef struct {
  Point point;                     // of its first axis
  Uncertain square[MAX_DIMENSION]; // <W^2>; 0 and exact along an axis that it lacks
  uint32_t axes;                   // how many it has
} RunWindings;

typedef struct {
  RunWindings *items;
  size_t count;
} Windings;

// Of the runs that have any.
bool windings_read(Dataset *data, Windings *out);

// <W^2> for a K, and the other way with its errors.
double winding_square(double k);
Uncertain winding_width(Context *ctx, Uncertain square);

// How much stiffer each axis is than x, in the mean over the ordered runs.
typedef struct {
  uint32_t axes; // 0 if the tables have no windings that tell
  double log_ratio[MAX_DIMENSION], error[MAX_DIMENSION];
  double scatter; // of the runs about that mean, in their errors
  bool is_clear;  // the axes differ
} Anisotropy;

// It leaves the data as they are, and says nothing.
Anisotropy windings_anisotropy(const Dataset *data, double min_size);
// As in "the stiffness along y is 0.25 times that along x".
const char *anisotropy_describe(Context *ctx, const Anisotropy *anisotropy);
// The --sides that would make the axes alike.
const char *anisotropy_advice(Context *ctx, const Anisotropy *anisotropy);

#endif
