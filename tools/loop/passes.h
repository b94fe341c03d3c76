// The hot loops. Each vector path defines its lane operations and then includes this file.
#ifndef XY_PASSES_H
#define XY_PASSES_H

#include "loop/ascent.h"
#include "loop/descent.h"
#include "loop/draw_events.h"

static const Passes PASSES = {draw_events, join_strands, find_kinks};

#endif
