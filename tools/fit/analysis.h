// A fit model, and its work on one set of tables. models.c lists all models.
#ifndef XY_ANALYSIS_H
#define XY_ANALYSIS_H

#include "fit/assumptions.h"
#include "fit/enough.h"
#include "fit/series.h"

// The natural size of the variance's term in M^2 epsilon^5, which is about that of the one before.
#define VARIANCE_E5_SIZE 1.5e-3

typedef struct {
  const char *name;
  Uncertain measured;
  const Fit *fit;       // the fit behind it; for an average, the one of largest weight
  const Series *series; // NULL unless it comes from a family of fits
  double psi;           // NaN unless it is U_0 or U_1 at one psi
  double predicted;     // only in a test of the theory
} Result;

typedef struct {
  Result *items;
  size_t count;
} Results;

typedef struct FitModel FitModel;
typedef struct TableModel TableModel;

typedef struct {
  const FitModel *model;
  Dataset *data;
  SeriesOptions options;
  Results results;
  const char *quantity; // the one that --of names, or NULL
  const char *control;  // what a crossing has found the critical value of
} Analysis;

// Which of M, rho and c a model takes as given.
typedef enum {
  NO_INPUTS,
  UNUSED_INPUTS, // it needs none, but accepts and notes them, as the paper's fits always have
  INPUT_C,
  INPUTS_RHO_AND_C,
  INPUTS_M_RHO_AND_C
} InputsTaken;

struct FitModel {
  const char *name, *summary;
  const char *rows, *columns; // those that it prints, and those that it reads
  const char *help, *example; // in lines that start with two blanks
  bool (*fit)(Analysis *analysis);
  uint32_t assumes; // a sum of Assumptions
  InputsTaken inputs;
  const char *options; // of xy-fit, beside those of every model; with blanks between them
  Needs needs;
  bool has_predictions; // it adds the column `predicted`
  bool has_psi;         // its rows or its points are at a psi, which is a column
  bool is_scan;         // its runs differ in a parameter of the model, and it needs no theory
  const char *const *quantities; // those that --of may name, ending with NULL; or NULL for any
  const TableModel *of_tables;   // in place of `fit`
};

#define SERIES_OPTIONS "min-size terms next-terms"

// The first of M, rho and c that must be known; INPUT_COUNT for none.
InputName model_first_input(const FitModel *model);

Premises analysis_premises(const Analysis *analysis);
// Gathers points as dataset_points does, and holds them to the model's assumptions.
bool analysis_points(Analysis *analysis, const char *quantity, bool optional, Points *out);
// The same for a quantity that the tables must have, with each point's geometry.
bool analysis_placed_points(Analysis *analysis, const char *quantity, Points *out);
// The fitted higher terms depend on the shape of the box (L1, L2, beta c). So a box of another
// shape than the largest is doubted by the natural size of a term in epsilon^3. Runs in a field
// have none.
void points_doubt_shapes(const Dataset *data, Points placed);
// If its fit is poor, warns, and widens the error by the root of chi2/dof.
void analysis_add(Analysis *analysis, Result result);
// Fits, and adds each parameter.
bool analysis_fit(Analysis *analysis, const Formula *formula, Points points);

#endif
