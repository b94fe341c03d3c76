// The system that is simulated. Units: J = a = 1.
#ifndef XY_MODEL_H
#define XY_MODEL_H

#include "base/context.h"

enum { MAX_SIZE = 1024, MAX_SLICES = 100000, SUBSTEPS = 4 };

typedef struct {
  uint32_t size;   // L
  double beta;     // inverse temperature
  double field;    // B, along S^1
  uint32_t slices; // Trotter steps; 0 for continuous time
  double delta;    // the coupling of S^3 S^3
} Model;

// Refuses, by name, what is unphysical or beyond the limits.
bool model_check(Context *ctx, const Model *model);
// For a message.
const char *model_describe(Context *ctx, const Model *model);

static inline uint32_t model_sites(const Model *model) {
  return model->size * model->size;
}

// V = beta L^2
static inline double model_volume(const Model *model) {
  return model->beta * model_sites(model);
}

// h = B V, the source of Phi_1.
static inline double model_source(const Model *model) {
  return model->field * model_volume(model);
}

// On each bond. H is a constant less these times the cross and the bar.
static inline double model_cross_rate(const Model *model) {
  return (1 - model->delta) / 4;
}

static inline double model_bar_rate(const Model *model) {
  return (1 + model->delta) / 4;
}

// x = beta/(4N). A plaquette weighs cosh x + sinh x T + e^x (e^2x - 1)/2 Q, times e^-x.
static inline double model_trotter_step(const Model *model) {
  return model->beta / (SUBSTEPS * model->slices);
}

#endif
