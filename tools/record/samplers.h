// The list of samplers, and the choice of one for a run.
#ifndef XY_SAMPLERS_H
#define XY_SAMPLERS_H

#include "sampler/sampler_type.h"

// In the order in which they are tried; it ends with NULL.
enum { MAX_SAMPLERS = 7 };
extern const SamplerType *const SAMPLERS[MAX_SAMPLERS + 1];

// Unless the run names its `method`, it gets the first sampler that accepts it.
bool run_choose_sampler(Context *ctx, Run *run);
// Checks the system and chooses the sampler, which then chooses what is left open.
bool run_complete(Context *ctx, Trials trials, Run *run);
// The sampler of a complete run.
const SamplerType *run_sampler(const Run *run);

#endif
