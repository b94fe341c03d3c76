// The tables of xy-abel. Its manual defines their columns.
#ifndef XY_REPORT_H
#define XY_REPORT_H

#include "abel/window.h"
#include "eft/predictions.h"
#include "table/output.h"

typedef struct {
  Output *out;
  Ring ring;
  WindowRequest request;
  double size; // 0 if unknown
  bool normalize;
  uint32_t dimensions; // Euclidean
  bool surveys;        // its psi reach far into the tails, where some are expected to have no value
  Scaling scaling;     // for the potential
} Report;

void report_projection(Output *out, const Profile *distribution);
bool report_distribution(const Report *report);
bool report_moments(const Report *report);
// With no psi, on a grid over the peak. A negative broadening is none, with the default in further
// columns.
bool report_potential(const Report *report, const double *psis, size_t count, double broadening);

#endif
