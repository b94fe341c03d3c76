#include "base/bytes.h"

#include <string.h>

void *bytes_take(Context *ctx, Bytes *bytes, uint64_t count, size_t size) {
  if (!bytes->at || count > (size_t)(bytes->end - bytes->at) / size) {
    bytes->at = NULL;
    return context_alloc(ctx, 1, size);
  }
  void *copy = memcpy(context_alloc(ctx, count, size), bytes->at, count * size);
  bytes->at += count * size;
  return copy;
}
