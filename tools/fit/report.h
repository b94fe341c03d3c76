// The tables of xy-fit. Its manual defines their columns.
#ifndef XY_FIT_REPORT_H
#define XY_FIT_REPORT_H

#include "fit/analysis.h"
#include "frame/partition.h"
#include "table/output.h"

typedef enum { OF_PARAMETERS, OF_RESIDUALS, OF_CANDIDATES, OF_CURVE } FitTable;

typedef struct {
  Output *out;
  FitTable kind;
  const Partition *groups; // their keys are the last columns, unless the table has them anyway
  bool names_models;       // in each row, since one header line could not
  bool names_beta;         // it is part of a model only in three dimensions
  const FitModel *model;
  const TablePart *group;         // that of the rows at hand
  Magnet magnet;                  // likewise
  const char *columns;            // NULL for those that the kind has in the theory's models
  const char *const *own_columns; // before those: a user's, of any names, and then NULL; or NULL
} FitReport;

void fit_report_columns(const FitReport *report);
void fit_report_rows(const FitReport *report, const Analysis *analysis);

// A model that has further columns starts with these.
#define PARAMETER_COLUMNS "parameter value error chi2 dof p_value systematic"
#define RESIDUAL_COLUMNS "value error fit residual pull"
// All but the row's end.
void fit_report_parameter(const FitReport *report, const char *name, Estimate estimate,
                          double systematic, const Fit *fit);
void fit_report_residual(const FitReport *report, Estimate point, double fit);
void fit_report_end_row(const FitReport *report);

#endif
