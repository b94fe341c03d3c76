// Inverts one table as xy-abel's options ask, for the system that its header names.
#ifndef XY_INVERSION_H
#define XY_INVERSION_H

#include "abel/window.h"
#include "cli/constants.h"

typedef struct {
  ConstantOptions given;
  bool moments, potential, forward, no_normalize;
  uint64_t components;
  Reals psis;
  double size, source, broadening, tail, axis; // 0, -1, -1, 0 and 0 unless given
  WindowRequest request;
} AbelOptions;

// The table's header fills in the options that were not given.
void inversion_run(const Cli *cli, AbelOptions *options, Table *table, Output *out);

#endif
