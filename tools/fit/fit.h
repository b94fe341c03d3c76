// The result of one fit.
#ifndef XY_FIT_H
#define XY_FIT_H

#include "fit/dataset.h"

enum { MAX_PARAMETERS = 12 };

typedef struct {
  const char *name;
  Points points;
  double *predictions, *errors; // by point; the errors include the inputs'
  size_t count;
  Uncertain parameters[MAX_PARAMETERS];
  double chi2, p_value;
  size_t dof;
} Fit;

static inline bool fit_is_poor(const Fit *fit) {
  return fit->p_value < 1e-3;
}

#endif
