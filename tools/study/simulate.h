// Simulates one chain of a study.
#ifndef XY_SIMULATE_H
#define XY_SIMULATE_H

#include "base/context.h"

// Starts the chain of this stream, or continues it, or extends the shorter one in the folder
// `donor`. The stream gets its name only when it is whole. A signal makes xy-sim stop at a
// checkpoint.
bool simulate_chain(Context *ctx, const char *stream, const char *donor, const char *const *options,
                    size_t option_count);

#endif
