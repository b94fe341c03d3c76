// Any bytes as a checkpoint, with the checksum mended so that they reach the sampler.
#include "record/checkpoint.h"

#include <string.h>

static void try_run(Context *ctx, Run run, const Text *bytes) {
  Checkpoint checkpoint;
  void *chain = NULL;
  Text lines = text_new(ctx);
  if (run_complete(ctx, WITH_TRIALS, &run) && checkpoint_decode(ctx, &run, bytes, &checkpoint) &&
      run_sampler(&run)->start(ctx, &run, PATH_AUTO, &chain) &&
      run_sampler(&run)->restore(chain, checkpoint.state))
    for (int sweep = 0; sweep < 3; sweep++) // directed loops have some at hand
      run_sampler(&run)->sweep(chain, &lines);
}

static void try_square(Context *ctx, double size, System system, Redraws redraws,
                       const Text *bytes) {
  if (system_set_square(ctx, size, &system))
    try_run(ctx, (Run){system, .warmup = 200, .seed = 1, .redraws = redraws}, bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static Context ctx;
  ctx = (Context){0};
  Text bytes = text_new(&ctx);
  text_append(&bytes, data, size);
  if (size > sizeof(uint32_t)) {
    const uint32_t checksum = checksum_of(data, size - sizeof checksum);
    memcpy(bytes.data + size - sizeof checksum, &checksum, sizeof checksum);
  }
  for (uint32_t slices = 0; slices <= 4; slices += 4) // the runs of fuzz.sh
    try_square(&ctx, 4, (System){.beta = 2, 0.5, slices}, (Redraws){0}, &bytes);
  try_square(&ctx, 4, (System){.beta = 2, 0.5}, (Redraws){8, 10, 2}, &bytes);
  try_square(&ctx, 4, (System){.beta = 2, 0.5, .delta = 0.5}, (Redraws){0}, &bytes);
  for (int clusters = 0; clusters < 2; clusters++)
    try_square(
        &ctx, 3,
        (System){.beta = 2, .delta = 0.5 + clusters, .perturbations.of[PARAMETER_FIELD3] = 1},
        (Redraws){0}, &bytes);
  Run ladder = {{.beta = 2, 0.5}, .warmup = 200, .seed = 1};
  UnitCell cell;
  if (unit_cell_named(&ctx, "ladder", &cell) &&
      system_set_lattice(&ctx, &cell, (LatticeDescription){{[KEY_SPIN] = "1"}}, 4, &ladder.system))
    try_run(&ctx, ladder, &bytes);
  context_release(&ctx);
  return 0;
}
