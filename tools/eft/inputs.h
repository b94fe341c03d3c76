// The low-energy constants that the theory takes as given.
#ifndef XY_INPUTS_H
#define XY_INPUTS_H

#include "base/context.h"

typedef enum { MAGNETIZATION, STIFFNESS, VELOCITY, INPUT_COUNT } InputName;

static const char *const INPUT_NAMES[INPUT_COUNT] = {"magnetization", "stiffness", "velocity"};

typedef struct {
  double value[INPUT_COUNT], error[INPUT_COUNT];
} Inputs;

// M, rho and c as stated by Gerber et al., J. Stat. Mech. (2011) P06002.
static const Inputs PAPER_INPUTS = {{0.43561, 0.26974, 1.1347}, {1e-5, 5e-5, 2e-4}};

// For a table's header.
static inline const char *inputs_describe(Context *ctx, const double *values) {
  return context_format(ctx, "M %.8g rho %.8g c %.8g", values[MAGNETIZATION], values[STIFFNESS],
                        values[VELOCITY]);
}

#endif
