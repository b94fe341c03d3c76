// A model of three dimensions has one temperature, so a series of cold boxes falls into a group for
// each size. This puts such a series together again.
#ifndef XY_COLD_GROUPS_H
#define XY_COLD_GROUPS_H

#include "frame/partition.h"

// Joins the groups that have one size each, and differ only in a beta that grows with it.
void partition_join_cold_solids(Context *ctx, Partition *groups);

#endif
