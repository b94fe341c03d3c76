#include "sampler/sampler_type.h"

#include "base/checksum.h"

#include <inttypes.h>

bool sampler_type_write_stream(Context *ctx, const SamplerType *type, Run run, uint64_t sweeps,
                               Text *text) {
  void *chain = NULL;
  const uint64_t version = run.sampler;
  run.method = type->name;
  if (!type->complete(ctx, WITH_TRIALS, &run))
    return false;
  if (version && type->keep_version)
    type->keep_version(ctx, version, &run);
  const Run sample = run_with_sample(ctx, &run);
  if (!type->start(ctx, &sample, PATH_AUTO, &chain))
    return false;
  const size_t start = text->size;
  run_write_header(&run, text);
  for (uint64_t sweep = 0; sweep < run.warmup; sweep++)
    type->warm_up(chain);
  for (uint64_t sweep = 0; sweep < sweeps; sweep++)
    type->sweep(chain, text);
  text_printf(text, STREAM_END "%" PRIu64 " %" PRIu32 "\n", sweeps,
              checksum_of(text->data + start, text->size - start));
  return true;
}
