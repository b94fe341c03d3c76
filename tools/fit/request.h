// Fits one model to one group of tables: checks what it assumes, and runs it.
#ifndef XY_REQUEST_H
#define XY_REQUEST_H

#include "fit/analysis.h"

typedef struct {
  const FitModel *model;
  Tables tables;
  Magnet magnet;
  Inputs inputs;
  SeriesOptions options;
  const char *quantity; // as in Analysis
  // If not NULL, M, rho and c come from the global fit; see take_global_inputs.
  const bool *global_given;
} FitRequest;

bool fit_request_run(Context *ctx, const FitRequest *request, Analysis *out);

#endif
