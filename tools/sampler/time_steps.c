#include "sampler/time_steps.h"

#include "lattice/turn.h"

#include <gsl/gsl_fft_complex.h>

#define REAL_LANES 2
#include "base/reals.h"

static uint32_t count_heads(Random *random, uint32_t coins) {
  uint32_t heads = 0;
  for (; coins >= 64; coins -= 64)
    heads += (uint32_t)__builtin_popcountll(random_word(random));
  return heads + (uint32_t)__builtin_popcountll(random_word(random) & ((UINT64_C(1) << coins) - 1));
}

// How many of so many uniform numbers are under part/whole, by their binary digits. GSL's binomial
// law takes five times as long, and its logarithms differ between machines.
static uint32_t count_under(Random *random, uint32_t undecided, size_t part, size_t whole) {
  uint32_t under = 0;
  while (undecided && part) {
    const uint32_t zeros = count_heads(random, undecided);
    const bool digit = (part *= 2) >= whole;
    part -= digit ? whole : 0;
    under += digit ? zeros : 0;
    undecided = digit ? undecided - zeros : zeros;
  }
  return under;
}

// Shares out the events among the steps by halving.
void time_steps_draw(Random *random, size_t events, size_t steps, uint32_t *places) {
  places[0] = 0;
  places[steps] = (uint32_t)events;
  for (size_t width = MAX_TIMES / 2; width; width /= 2)
    for (size_t t = 0; t + width < steps; t += 2 * width) {
      const size_t end = size_min(t + 2 * width, steps);
      places[t + width] = places[t] + count_under(random, places[end] - places[t], width, end - t);
    }
}

// To 1e-9, so that those at 0 and pi are exact.
static double rounded(double part) {
  return round(part * 0x1p30) * 0x1p-30;
}

SitePhase *site_phases_new(Context *ctx, const Run *run, WaveVectors waves) {
  const Lattice *lattice = lattice_clean(run->system.lattice);
  int8_t *signs = run->at ? turn_signs(ctx, lattice) : NULL;
  SitePhase *phases = NEW(ctx, SitePhase, lattice->sites * waves.count), *out = phases;
  for (uint32_t site = 0; site < lattice->sites; site++) {
    const Vector place = lattice_place(lattice, site);
    const double sign = signs ? signs[site] : 1;
    for (size_t k = 0; k < waves.count; k++) {
      const Phase phase = reals_phase(reals_all(vector_dot(waves.items[k], place)));
      const double cosine = rounded(phase.cos[0]), sine = rounded(phase.sin[0]);
      *out++ = (SitePhase){{[OF_S1] = {sign * cosine, sign * sine}, [OF_S3] = {cosine, sine}}};
    }
  }
  context_free(ctx, signs);
  return phases;
}

static LagSums with_size(Context *ctx, size_t steps, size_t size) {
  return (LagSums){steps, size, context_alloc(ctx, size, 2 * sizeof(double)),
                   NEW(ctx, double, size), true};
}

// Any other number of steps is padded with zeros, so that no product wraps around.
LagSums lag_sums_new(Context *ctx, size_t steps) {
  size_t size = 1;
  while (size != steps && size < 2 * steps)
    size *= 2;
  return with_size(ctx, steps, size);
}

LagSums lag_sums_of_span(Context *ctx, size_t steps, size_t span) {
  return with_size(ctx, steps, 2 * span);
}

void lag_sums_add(LagSums *sums) {
  double(*z)[2] = sums->series;
  gsl_fft_complex_radix2_forward(*z, 1, sums->size);
  for (size_t k = 0; k < sums->size; k++)
    sums->power[k] += z[k][0] * z[k][0] + z[k][1] * z[k][1];
  memset(z, 0, sums->size * sizeof *z);
  sums->is_empty = false;
}

void lag_sums_take(LagSums *sums, double factor, double *out) {
  if (sums->is_empty)
    return;
  double(*z)[2] = sums->series;
  for (size_t k = 0; k < sums->size; k++)
    z[k][0] = sums->power[k];
  gsl_fft_complex_radix2_inverse(*z, 1, sums->size);
  for (size_t lag = 0; lag <= size_min(sums->steps, sums->size) / 2; lag++) {
    const double around = sums->size > sums->steps ? z[sums->steps - lag][0] : 0;
    out[lag] += factor * without_residue(z[lag][0] + around, z[0][0]);
  }
  memset(z, 0, sums->size * sizeof *z);
  memset(sums->power, 0, sums->size * sizeof *sums->power);
  sums->is_empty = true;
}
