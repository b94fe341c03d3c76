// The least sum of squares of any smooth functions, by GSL's Levenberg-Marquardt method.
#ifndef XY_MINIMIZE_H
#define XY_MINIMIZE_H

#include "fit/fit.h"

#include <gsl/gsl_matrix.h>

typedef struct {
  size_t count, parameters;
  const char *const *names;
  void *self;
  // Whitened. The second is [point][parameter], of the model: the residuals' with the other sign.
  void (*residuals)(void *self, const double *parameters, gsl_vector *out);
  void (*design)(void *self, const double *parameters, gsl_matrix *out);
  bool is_linear;
} Squares;

typedef struct {
  double parameters[MAX_PARAMETERS], chi2;
  // [parameter][point]: from whitened residuals to the parameters' shifts.
  gsl_matrix_view gain;
  gsl_matrix_view basis; // [point][parameter]: orthonormal, of what the parameters can change
} Minimum;

typedef struct {
  size_t held; // a parameter that does not move, or NONE_HELD
  size_t steps;
  bool is_unscaled; // steps count in the parameters' own units, and not by their effect
} Descent;

static const size_t NONE_HELD = SIZE_MAX;
enum { TRIAL_STEPS = 150, MOST_STEPS = 5000 };
static const double NO_FIT = 1e120; // the least chi2 where a residual is not finite

// Moves the parameters downhill, and returns their chi2.
double descend(Context *ctx, const Squares *squares, Descent descent, double *parameters);

// Sets the minimum's gain and basis at its parameters. Returns the least singular value of the
// design with unit columns, and in `weakest` the combination of parameters that has it. The gain
// means nothing if that value is near 0.
double minimum_linearize(Context *ctx, const Squares *squares, Minimum *minimum, double *weakest);

// From the minimum's parameters to the bottom of their valley. Fails, with the parameter's name, if
// it does not converge or the data do not fix one.
bool minimize(Context *ctx, const Squares *squares, Minimum *minimum);

// A parameter's error, from the parabola that touches chi2 at the minimum.
double minimum_error(const Minimum *minimum, size_t parameter);
// The factor by which the profile of chi2 along the parameter is wider than that; 1 if it is nearly
// a parabola, and infinite if it sets no bound.
double minimum_profile_factor(Context *ctx, const Squares *squares, const Minimum *minimum,
                              size_t parameter);

#endif
