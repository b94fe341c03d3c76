// The loop algorithm as the rest of the code sees it.
#ifndef XY_LOOP_TYPE_H
#define XY_LOOP_TYPE_H

#include "sampler/sampler_type.h"

extern const SamplerType LOOP_SAMPLER;

#endif
