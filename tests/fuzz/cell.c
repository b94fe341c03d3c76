// Any bytes as a user's cell, through its box and a few sweeps.
#include "lattice/cell_table.h"
#include "lattice/wave_vectors.h"
#include "record/samplers.h"
#include "system/cell_output.h"
#include "system/surprises.h"

static void try_box(Context *ctx, const UnitCell *cell, size_t choice) {
  static const char *const CELLS[] = {"3", "2x1", "1x2x2"};
  const LatticeDescription words = {{[KEY_CELLS] = CELLS[cell->dimension - 1],
                                     [KEY_OPEN] = choice & 1 ? "x" : NULL,
                                     [KEY_SPIN] = choice & 2 ? "1" : NULL}};
  Run run = {{.beta = 0.5, .delta = choice & 4 ? 1 : 0}, .seed = 1, .snapshots = true};
  Text lines = text_new(ctx);
  WaveVectors waves;
  run.system.perturbations.of[PARAMETER_DILUTION] = choice & 8 ? 0.3 : 0;
  if (!system_set_lattice(ctx, cell, words, 0, &run.system) || !system_check(ctx, &run.system) ||
      system_most_vertices(&run.system) > 1e4 ||
      !run_choose_sampler(ctx, &run)) // more is valid, but slow
    return;
  const Lattice *lattice = run.system.lattice;
  system_warn(ctx, &run.system);
  wave_vectors_parse(ctx, lattice, "0,0,0:pi,pi,0", &waves);
  cell_output_sample(output_new(ctx), &run.system);
  void *chain = NULL;
  if (!run_complete(ctx, WITH_TRIALS, &run))
    return;
  const Run sample = run_with_sample(ctx, &run);
  run_write_header(&run, &lines);
  if (run_sampler(&run)->start(ctx, &sample, PATH_AUTO, &chain))
    for (int sweep = 0; sweep < 3; sweep++)
      run_sampler(&run)->sweep(chain, &lines);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static Context ctx;
  ctx = (Context){0};
  Text bytes = text_new(&ctx);
  text_append(&bytes, data, size);
  UnitCell cell;
  if (cell_parse(&ctx, "fuzz", &bytes, &cell))
    try_box(&ctx, &cell, size);
  context_release(&ctx);
  return 0;
}
