// Smooth curves through a system's runs: cubic splines in asinh(beta), with every number of knots
// that the runs can bear. They are averaged by Akaike's weights, and their spread is part of the
// error.
//
// One spline E(beta) meets both the energies and the specific heats, which are -beta^2 dE/dbeta.
// The entropy is its value at beta = 0, plus beta E, less the integral of E.
#ifndef XY_THERMAL_CURVES_H
#define XY_THERMAL_CURVES_H

#include "fit/thermal/runs.h"

#include <gsl/gsl_matrix.h>

typedef enum { ENERGY, HEAT, ENTROPY, FREE_ENERGY, CHI3, M3, CURVES } Curve;
enum { MOST_SPLINES = 48 }; // of one quantity

typedef struct {
  const double *betas;
  size_t count;
  double *values; // [beta][curve]; NaN where there is none
  // Their shifts: by the runs' sources of noise, and then by each spline's distance from the mean.
  gsl_matrix_view shifts;
  double chi2[CURVES], dof[CURVES]; // of the best spline
} Curves;

// Only betas within the runs' range get values.
Curves curves_fit(Context *ctx, const ThermalRuns *runs, const double *betas, size_t count);

#endif
