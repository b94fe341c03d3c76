#include "sampler/alias.h"

// Vose, IEEE Trans. Softw. Eng. 17 (1991) 972. GSL's table could change with its version, and a
// stream must not.
Alias *aliases_new(Context *ctx, double *shares, uint32_t count) {
  Alias *aliases = NEW(ctx, Alias, count);
  uint32_t *waiting = NEW(ctx, uint32_t, count), small = 0, large = count;
  for (uint32_t k = 0; k < count; k++) {
    aliases[k].other = k;
    waiting[shares[k] < 1 ? small++ : --large] = k;
  }
  while (small && large < count) {
    const uint32_t light = waiting[--small], heavy = waiting[large];
    aliases[light] = (Alias){(uint32_t)(0x1p31 * shares[light] + 0.5), heavy};
    shares[heavy] = (shares[heavy] + shares[light]) - 1;
    if (shares[heavy] < 1)
      waiting[small++] = waiting[large++];
  }
  context_free(ctx, waiting);
  return aliases;
}
