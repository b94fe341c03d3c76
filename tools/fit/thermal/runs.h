// One system's runs at several temperatures, and the range of beta that they cover.
#ifndef XY_THERMAL_RUNS_H
#define XY_THERMAL_RUNS_H

#include "expression/cell_errors.h"
#include "system/hot_limit.h"

typedef enum { OF_ENERGY, OF_HEAT, OF_CHI3, OF_M3, MEASURED } Measurement;
extern const char *const MEASURED_NAMES[MEASURED];

typedef struct {
  double beta, values[MEASURED];
  double errors[MEASURED]; // NaN where there is no value
  // Each value's shifts by the run's own sources of noise, of which `first_source` is the first.
  // Runs on the same samples of disorder have the same sources.
  double shifts[MEASURED][MEASURED];
  size_t first_source;
} ThermalRun;

typedef struct {
  ThermalRun *items; // by beta
  size_t count, source_count;
  bool has_hot_limit;
  HotLimit hot_limit;
  double scale;      // an energy, in whose units the curves are smooth in asinh(beta)
  bool is_symmetric; // no field h, so m3 is 0
} ThermalRuns;

// The table has a row for each run.
bool thermal_runs_read(Context *ctx, CellErrors *errors, const Table *table, ThermalRuns *out);

// A stretch of beta between two runs, or above the hottest, that they do not cover.
typedef struct {
  double hot, cold;
} Hole;

typedef struct {
  Hole *items;
  size_t count;
} Holes;

// Warns of each, with the temperatures to add.
Holes thermal_runs_find_holes(Context *ctx, const ThermalRuns *runs);

#endif
