// The tables of xy-eft for the XXZ chain, which needs no constants.
#ifndef XY_CLI_CHAIN_ROWS_H
#define XY_CLI_CHAIN_ROWS_H

#include "cli/predictions.h"
#include "eft/boson.h"

typedef struct {
  Output *out;
  uint64_t draws;
  Reals psis;
  Boson boson; // it is sampled again only for a box of another shape
  double aspect;
} ChainRows;

typedef struct {
  const char *columns;
  void (*put_rows)(ChainRows *rows, const Luttinger *chain);
} ChainTable;

extern const ChainTable CHAIN_POTENTIAL, CHAIN_MOMENTS, CHAIN_SUSCEPTIBILITY;

#endif
