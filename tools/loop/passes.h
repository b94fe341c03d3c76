// The hot loops. Each vector path defines its lane operations and then includes this file.
#ifndef XY_PASSES_H
#define XY_PASSES_H

#include "loop/ascent.h"
#include "loop/descent.h"
#include "loop/draw_events.h"
#include "loop/marks.h"
#include "loop/redraw_step.h"

static const Passes PASSES = {
    draw_events, choose_marks, join_strands, find_kinks, {start_redraws, step_redraws}};

#endif
