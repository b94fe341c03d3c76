// A system at beta = 0, where its curves in the temperature begin. The values are per site, and
// with disorder they are the exact means over it.
#ifndef XY_HOT_LIMIT_H
#define XY_HOT_LIMIT_H

#include "system/system.h"

#define HOT_LIMIT_NOTE "hot_limit" // a header's line, or a stack's column

typedef struct {
  double entropy, energy, variance; // the last is that of H
} HotLimit;

// The system is the clean one, and no sample.
HotLimit hot_limit_of(Context *ctx, const System *system);
// The three numbers, with blanks between them.
const char *hot_limit_text(Context *ctx, HotLimit limit);
// False if the text is not that. It may be NULL.
bool hot_limit_parse(const char *text, HotLimit *out);

#endif
