#include "sampler/loop/fingerprint.h"

#include "base/checksum.h"
#include "sampler/loop/parity.h"

typedef struct {
  System system;
  uint64_t warmup, sweeps;
} Trial;

static bool append_stream(Context *ctx, const SamplerType *type, Trial trial, Redraws redraws,
                          Text *all) {
  const Run run = {trial.system, trial.warmup, .seed = 1, .redraws = redraws,
                   .snapshots = trial.system.lattice};
  return sampler_type_write_stream(ctx, type, run, trial.sweeps, all);
}

static bool try_squares(Context *ctx, const SamplerType *type, const Run *run, Text *all) {
#define C 1.1347 // xy-sim's default, so that these are its streams
  static const Trial TRIALS[] = {{{5, 5 / C}, 200, 50},
                                 {{12, 12 / C, 0.02}, 200, 50},
                                 {{8, 8 / C, 0.1, 12}, 200, 50},
                                 {{96, 20}, 2, 2}};
  static const double DELTAS[] = {1, -0.5, 0, 0.5};
  const bool has_redraws = run->redraws.redraws, has_delta = run->system.delta != 0;
  for (size_t k = 0; k < COUNT_OF(TRIALS); k++) {
    Trial trial = TRIALS[k];
    trial.system.delta = has_delta ? DELTAS[k] : 0;
    if (!((has_redraws || has_delta) && trial.system.slices) &&
        !append_stream(ctx, type, trial, has_redraws ? (Redraws){20, 60, 3} : (Redraws){0}, all))
      return false;
  }
  return true;
}

// With listed bonds, higher spins, odd rings and a third axis, and with snapshots. The last needs
// mixing at all scales, and counts only for systems that may.
static bool try_lattices(Context *ctx, const SamplerType *type, const Run *run, Text *all) {
  static const struct {
    LatticeDescription description;
    System system;
  } TRIALS[] = {{{{"cubic", "3x2x2", [KEY_COUPLING] = "0.5"}}, {0, 2}},
                {{{"ladder", "4", [KEY_SPIN] = "1,1.5"}}, {0, 1, 0.1, .delta = -0.5}},
                {{{"triangular", "8x5"}}, {0, 1, .delta = 1}},
                {{{"square", "3x300"}}, {0, 0.6, .delta = 1}}};
  for (size_t k = 0; k < 2 * (COUNT_OF(TRIALS) - !parity_may_stick(&run->system)); k++) {
    UnitCell cell;
    Trial trial = {TRIALS[k / 2].system, 10, 10};
    const Redraws redraws = k % 2 ? (Redraws){REDRAWS_AUTO, REDRAWS_AUTO, 2} : (Redraws){0};
    if (!unit_cell_named(ctx, TRIALS[k / 2].description.of[KEY_LATTICE], &cell) ||
        !system_set_lattice(ctx, &cell, TRIALS[k / 2].description, &trial.system) ||
        !append_stream(ctx, type, trial, redraws, all))
      return false;
  }
  return true;
}

bool loop_fingerprint(Context *ctx, const SamplerType *type, const Run *run, uint32_t *checksum) {
  static uint32_t of_squares[2][2], of_lattices[2]; // each is found once
  const bool may_stick = parity_may_stick(&run->system);
  const bool is_listed = run->system.lattice || run->snapshots || may_stick;
  uint32_t *known = is_listed ? &of_lattices[may_stick]
                              : &of_squares[run->redraws.redraws > 0][run->system.delta != 0];
  if (!*known) {
    Text all = text_new(ctx);
    if (!(is_listed ? try_lattices : try_squares)(ctx, type, run, &all))
      return false;
    *known = checksum_of(all.data, all.size);
  }
  *checksum = *known;
  return true;
}
