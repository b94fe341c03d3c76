// The low-energy constants that the theory takes as given.
#ifndef XY_INPUTS_H
#define XY_INPUTS_H

#include "system/magnet.h"

typedef enum { MAGNETIZATION, STIFFNESS, VELOCITY, INPUT_COUNT } InputName;

static const char *const INPUT_NAMES[INPUT_COUNT] = {"magnetization", "stiffness", "velocity"};

typedef struct {
  double value[INPUT_COUNT], error[INPUT_COUNT];
} Inputs;

// M, rho and c as stated by Gerber et al., J. Stat. Mech. (2011) P06002.
static const Inputs PAPER_INPUTS = {{0.43561, 0.26974, 1.1347}, {1e-5, 5e-5, 2e-4}};

// A thermal magnet has no c, and the chain needs no constant at all.
static inline InputName inputs_needed(Magnet magnet) {
  return magnet_dimensions(magnet) == 2 ? MAGNETIZATION
         : magnet_is_thermal(magnet)    ? VELOCITY
                                        : INPUT_COUNT;
}

// Describes the constants for a table's header.
static inline const char *inputs_describe(Context *ctx, Magnet magnet, const double *values) {
  return context_format(
      ctx, "M %.8g rho %.8g%s", values[MAGNETIZATION], values[STIFFNESS],
      magnet_is_thermal(magnet) ? "" : context_format(ctx, " c %.8g", values[VELOCITY]));
}

#endif
