// The tables of xy-fit. Its manual defines their columns.
#ifndef XY_FIT_REPORT_H
#define XY_FIT_REPORT_H

#include "fit/analysis.h"
#include "frame/partition.h"
#include "table/output.h"

typedef enum { OF_PARAMETERS, OF_RESIDUALS, OF_CANDIDATES } FitTable;

typedef struct {
  Output *out;
  FitTable kind;
  const Partition *groups; // their keys are the last columns, unless the table has them anyway
  bool has_lattices;       // the rows name their lattice, which one header line could not
  const FitModel *model;
  OptionalValues optional; // not 0 for those that the rows name
  const TablePart *group;  // that of the rows at hand
  Coupling coupling;       // likewise
} FitReport;

void fit_report_columns(const FitReport *report);
void fit_report_rows(const FitReport *report, Results results);

#endif
