// Sorts runs into scans, each of which has one critical point.
#ifndef XY_SCAN_GROUPS_H
#define XY_SCAN_GROUPS_H

#include "frame/partition.h"

// The runs of a scan agree in their model, but for the one parameter that it varies. That is the
// temperature where a model has several at one size; else the coupling, or a further parameter.
// Only the names in which the scans differ are kept.
bool partition_scans(Context *ctx, Tables tables, Partition *out);

#endif
