// The states that the copies start from.
#ifndef XY_STARTS_H
#define XY_STARTS_H

#include "sampler/directed/engine.h"

// Fills in the engine's `starts`, and its copies' states.
void starts_set(Engine *engine);

#endif
