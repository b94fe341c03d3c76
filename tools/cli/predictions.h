// The rows of xy-eft that depend on a box, with the errors that M, rho and c bring.
#ifndef XY_CLI_PREDICTIONS_H
#define XY_CLI_PREDICTIONS_H

#include "cli/options.h"
#include "eft/predictions.h"
#include "table/output.h"

enum { THEORY_DIGITS = 10 };

typedef struct {
  const Inputs *inputs;
  Magnet magnet;
  double k0; // NaN if it is not known
  // prediction_put_rows sets the others.
  Geometry geometry;
  double field;
  double doubt; // how far it is outside the theory's regime
} Prediction;

typedef struct {
  const char *columns;
  void (*put_row)(Output *out, const Prediction *at); // all but the size, which comes first
} PredictionTable;

extern const PredictionTable MOMENTS_TABLE, FIELD_TABLE, SUSCEPTIBILITY_TABLE;

// Writes a row for each field, or one row if there are none.
bool prediction_put_rows(Output *out, const PredictionTable *table, Prediction at, LatticeBox box,
                         Reals fields);

#endif
