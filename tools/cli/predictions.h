// The rows of xy-eft that depend on a box, with the errors that M, rho and c bring.
#ifndef XY_CLI_PREDICTIONS_H
#define XY_CLI_PREDICTIONS_H

#include "cli/constants.h"
#include "eft/predictions.h"
#include "table/output.h"

enum { THEORY_DIGITS = 10 };

#define MOMENTS_COLUMNS                                                                            \
  "size mean mean_err variance variance_err normalization epsilon beta skewness magnetization"
#define SUSCEPTIBILITY_COLUMNS "size beta chi1 chi3 chi1_err chi3_err"

typedef struct {
  const Constants *constants; // its k0 may be NaN, and its l0 may be 0
  Magnet magnet;
  // prediction_put_rows sets the others.
  Geometry geometry;
  double field;
  double doubt; // how far it is outside the theory's regime
} Prediction;

typedef struct {
  const char *columns;
  void (*put_row)(Output *out, const Prediction *at); // all but the size, which comes first
  bool is_at_zero_temperature;
} PredictionTable;

extern const PredictionTable MOMENTS_TABLE, FIELD_TABLE, SUSCEPTIBILITY_TABLE, ROTOR_TABLE;

// The box's geometry, with a cold solid's logarithm.
bool prediction_geometry(Context *ctx, const Constants *constants, LatticeBox box, Geometry *out);

// Writes a row for each field, or one row if there are none.
bool prediction_put_rows(Output *out, const PredictionTable *table, Prediction at, LatticeBox box,
                         Reals fields);

// With `as_printed`, U_1 starts as the paper prints it.
void prediction_put_potential(Output *out, Geometry geometry, Reals psis, double k0,
                              bool as_printed);

#endif
