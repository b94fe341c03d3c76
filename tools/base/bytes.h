// Binary data that is taken apart from its start.
#ifndef XY_BYTES_H
#define XY_BYTES_H

#include "base/context.h"

// `at` is NULL once something was asked for beyond the end.
typedef struct {
  const char *at, *end;
} Bytes;

// A copy, which is aligned. Beyond the end it is one item of zeros.
void *bytes_take(Context *ctx, Bytes *bytes, uint64_t count, size_t size);

static inline bool bytes_are_used_up(Bytes bytes) {
  return bytes.at == bytes.end;
}

#endif
