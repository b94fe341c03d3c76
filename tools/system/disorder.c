#include "system/disorder.h"

#include "base/checksum.h"
#include "lattice/disorder_draws.h"
#include "lattice/pieces.h"

#include <string.h>

static uint64_t with_word(uint64_t key, uint64_t word) {
  return disorder_mix(key + UINT64_C(0x9e3779b97f4a7c15)) ^ word;
}

// A parameter that is 0 has no part in it, so that a new one changes no sample.
static uint64_t key_of(const System *system, uint64_t seed, uint64_t chain) {
  uint64_t key = with_word(with_word(0, seed), chain);
  for (SystemParameter k = PARAMETER_BETA; k < SYSTEM_PARAMETERS; k++) {
    const double value = system_get(system, k);
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    key = value != 0 ? with_word(with_word(key, k), bits) : key;
  }
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++) {
    const char *word = system->lattice->description.of[k];
    key = with_word(key, checksum_of(word, strlen(word)));
  }
  return disorder_mix(key);
}

static void add_bond(void *self, const Bond *bond) {
  Lattice *sample = self;
  const uint32_t pairs = bond->from.count * bond->to.count;
  sample->line_bonds += pairs;
  sample->weight += pairs * bond->coupling;
}

System disorder_draw_sample(Context *ctx, const System *system, uint64_t seed, uint64_t chain) {
  if (!system_has_disorder(system))
    return *system;
  const Lattice *clean = system->lattice;
  const double *values = system->perturbations.of;
  Lattice *sample = NEW(ctx, Lattice, 1);
  *sample = *clean;
  sample->clean = clean;
  sample->disorder = (Disorder){values[PARAMETER_DILUTION], values[PARAMETER_BOND_DISORDER],
                                values[PARAMETER_FIELD3_DISORDER], key_of(system, seed, chain)};
  uint32_t *first = sample->first_line = NEW(ctx, uint32_t, (size_t)clean->sites + 1);
  for (uint32_t site = 0; site < clean->sites; site++) {
    const bool is_vacant =
        disorder_uniform(&sample->disorder, DRAW_VACANCY, site) < sample->disorder.dilution;
    first[site + 1] = first[site] + (is_vacant ? 0 : lattice_lines_of(clean, site).count);
  }
  sample->lines = first[clean->sites];
  sample->line_bonds = 0;
  sample->weight = 0;
  lattice_each_bond(sample, add_bond, sample);
  sample->pieces = pieces_find(ctx, sample);
  System out = *system;
  out.lattice = sample;
  return out;
}

void disorder_free_sample(Context *ctx, System *sample) {
  const union {
    const Lattice *held;
    Lattice *owned;
  } lattice = {sample->lattice};
  if (!lattice.owned || !lattice.owned->clean)
    return;
  *sample = system_clean(sample);
  context_free(ctx, lattice.owned->first_line);
  context_free(ctx, lattice.owned);
}
