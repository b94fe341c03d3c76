// The curves of a scan: one quantity for each size, against the one parameter that varies.
#ifndef XY_SCAN_H
#define XY_SCAN_H

#include "fit/analysis.h"

typedef enum {
  SCAN_BINDER,
  SCAN_WINDING,
  SCAN_LENGTH,
  SCAN_BINDER3,
  SCAN_BINDER_ORDER,
  SCAN_QUANTITIES
} ScanQuantity;
extern const char *const SCAN_NAMES[SCAN_QUANTITIES + 1];

typedef struct {
  ScanQuantity quantity;
  const char *control; // temperature, coupling, or a parameter of the model
  Points points;       // by size, and then by their `control`
} Scan;

static inline bool scan_is_axial(const Scan *scan) {
  return scan->quantity == SCAN_BINDER3 || scan->quantity == SCAN_BINDER_ORDER;
}

static inline bool scan_is_binder(const Scan *scan) {
  return scan->quantity == SCAN_BINDER || scan_is_axial(scan);
}

// Whether a scan may vary it.
static inline bool parameter_is_control(SystemParameter parameter) {
  return PARAMETERS[parameter].is_of_model || parameter == PARAMETER_FIELD;
}

// It has no points if no table has the quantity. Fails unless the runs differ in their size and in
// one other parameter, and there are three sizes with two of its values.
bool scan_read(Analysis *analysis, ScanQuantity quantity, Scan *out);

typedef struct {
  double place, value;
  double slope, step, middle; // of the largest size, between its two points about that place
} Crossing;

// Roughly, from straight lines between the points. Fails, with advice, unless the curves of the
// smallest and the largest size change their order by more than their errors.
bool scan_find_crossing(Context *ctx, const Scan *scan, Crossing *out);

// The points that have the size of the first.
Points scan_first_curve(Points points);

#endif
