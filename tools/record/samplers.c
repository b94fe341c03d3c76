#include "record/samplers.h"

#include "base/checksum.h"
#include "sampler/directed/type.h"
#include "sampler/loop/type.h"
#include "stream/times.h"

#include <inttypes.h>
#include <string.h>

const SamplerType *const SAMPLERS[MAX_SAMPLERS + 1] = {&LOOP_SAMPLER, &DIRECTED_SAMPLER, NULL};

const SamplerType *run_sampler(const Run *run) {
  const SamplerType *const *type = SAMPLERS;
  while (*type && strcmp((*type)->name, run->method) != 0)
    type++;
  return *type;
}

// If none does, the message has the reason of each.
bool run_choose_sampler(Context *ctx, Run *run) {
  Text reasons = text_new(ctx);
  for (const SamplerType *const *type = SAMPLERS; *type; type++) {
    if (run->method && strcmp(run->method, (*type)->name) != 0)
      continue;
    if ((*type)->accepts(ctx, run)) {
      run->method = (*type)->name;
      return true;
    }
    text_printf(&reasons, "%s%s", reasons.size ? "; and " : "", ctx->error);
  }
  return reasons.size ? FAIL(ctx, "%s", reasons.data)
                      : FAIL(ctx, "there is no sampler '%.40s'", run->method);
}

bool run_complete(Context *ctx, Trials trials, Run *run) {
  return system_check(ctx, &run->system) && times_check(ctx, run) && run_choose_sampler(ctx, run) &&
         run_sampler(run)->complete(ctx, trials, run);
}

bool run_fingerprint(Context *ctx, const Run *run, uint32_t *checksum) {
  const SamplerType *type = run_sampler(run);
  // Chains with and without the odd part of s1 can be read together, and so share a folder.
  const Run trial = {{4, 3, .delta = 0.5}, 10,         .seed = 1,
                     .sampler = 1,         .times = 6, .at = "0,0+pi,pi"};
  if (!type->fingerprint(ctx, run, checksum))
    return false;
  if (!run->times)
    return true;
  Text text = text_new(ctx);
  text_printf(&text, "%" PRIu32, *checksum);
  if (!sampler_type_write_stream(ctx, type, trial, 10, &text))
    return false;
  *checksum = checksum_of(text.data, text.size);
  return true;
}
