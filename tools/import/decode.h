// From a file's bytes to UTF-8 with plain line ends.
#ifndef XY_DECODE_H
#define XY_DECODE_H

#include "base/text.h"

// A byte-order mark may declare UTF-16 or UTF-32. Any other bytes pass through as they are.
bool decode_text(Context *ctx, const Text *bytes, Text *out);

#endif
