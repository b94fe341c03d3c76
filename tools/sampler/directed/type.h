// Directed loops as a sampler. engine.h explains them.
#ifndef XY_DIRECTED_TYPE_H
#define XY_DIRECTED_TYPE_H

#include "sampler/sampler_type.h"

extern const SamplerType DIRECTED_SAMPLER;

#endif
