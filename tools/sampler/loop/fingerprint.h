// A checksum of short runs through each of the sampler's branches that a run may take.
#ifndef XY_FINGERPRINT_H
#define XY_FINGERPRINT_H

#include "sampler/sampler_type.h"

// Stored raw data lie under these numbers, so the trials must stay as they are.
bool loop_fingerprint(Context *ctx, const SamplerType *type, const Run *run, uint32_t *checksum);

#endif
