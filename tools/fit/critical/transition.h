// Whether a scan can show a critical point at all, by its lattice, symmetry and boxes.
#ifndef XY_TRANSITION_H
#define XY_TRANSITION_H

#include "fit/critical/scan.h"

// Fails, with the cause and what to do instead. A table that names no lattice and is not
// ours may be of any dimension, and passes.
// From the upper critical dimension on, `scales_poorly` is set: the curves then cross beside the
// critical point, within the width of the largest size's.
bool transition_check(Context *ctx, const Scan *scan, bool *scales_poorly);

#endif
