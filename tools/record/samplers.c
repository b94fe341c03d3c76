#include "record/samplers.h"

#include "sampler/directed/type.h"
#include "sampler/loop/type.h"
#include "stream/times.h"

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
