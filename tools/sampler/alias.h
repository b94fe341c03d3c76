// Walker's method for drawing one of many items by its share: an item that was drawn uniformly
// stays if a 31-bit random number is under its limit, and otherwise gives way to the other.
#ifndef XY_ALIAS_H
#define XY_ALIAS_H

#include "base/context.h"

typedef struct {
  uint32_t limit, other;
} Alias;

// `shares` have the mean 1, and are used up.
Alias *aliases_new(Context *ctx, double *shares, uint32_t count);

#endif
