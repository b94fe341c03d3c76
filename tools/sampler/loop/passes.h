// The hot loops. Each vector path defines its lane operations and then includes this file.
#ifndef XY_PASSES_H
#define XY_PASSES_H

#include "sampler/loop/ascent.h"
#include "sampler/loop/descent.h"
#include "sampler/loop/draw_events.h"
#include "sampler/loop/marks.h"
#include "sampler/loop/redraw_step.h"

static const Passes PASSES = {
    draw_events, choose_marks, join_strands, find_kinks, {start_redraws, step_redraws}};

#endif
