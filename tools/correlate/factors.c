#include "correlate/factors.h"

#include "lattice/turn.h"

#include <stdlib.h>

bool factors_new(Context *ctx, const Lattice *lattice, WaveVectors waves, Factors *out) {
  static const double MOST = 1e8;
  if ((double)waves.count * lattice->sites > MOST)
    return FAIL(ctx, "%zu wave vectors times %u sites are above the limit of %g; take fewer",
                waves.count, lattice->sites, MOST);
  *out = (Factors){waves.count, NEW(ctx, double complex, waves.count * lattice->sites),
                   turn_signs(ctx, lattice), NEW(ctx, uint32_t, lattice->lines),
                   context_alloc(ctx, (size_t)lattice->lines + 1, sizeof *out->loops)};
  for (uint32_t site = 0; site < lattice->sites; site++) {
    const Vector place = lattice_place(lattice, site);
    for (size_t k = 0; k < waves.count; k++)
      out->phases[k * lattice->sites + site] = cexp(I * vector_dot(waves.items[k], place));
  }
  return true;
}

void factors_begin_chain(Factors *f, const Run *run, const Lattice *lattice) {
  f->run = *run;
  f->lattice = lattice;
  for (uint32_t site = 0, line = 0; site < lattice->sites; site++)
    for (uint32_t k = lattice_lines_of(lattice, site).count; k--;)
      f->site_of[line++] = site;
}

static double square(double complex z) {
  return creal(z) * creal(z) + cimag(z) * cimag(z);
}

// A line with the label 0 is a loop of its own.
static void add_loops(const Factors *f, const Snapshot *snapshot, const double complex *phases,
                      double sums[2]) {
  const double tilt = system_source(&f->run.system) * run_tick_share(&f->run);
  double alone = 0, own[2] = {0};
  double complex biased = 0;
  memset(f->loops, 0, (snapshot->label_count + 1) * sizeof *f->loops);
  for (uint32_t line = 0; line < f->lattice->lines; line++) {
    const int32_t label = snapshot->labels[line];
    const uint32_t site = f->site_of[line];
    f->loops[abs(label)][0] += f->signs[site] * phases[site];
    f->loops[abs(label)][1] += (label < 0 ? -1 : 1) * phases[site];
    alone += !label;
  }
  for (size_t label = 1; label <= snapshot->label_count; label++) {
    const double bias = tilt > 0 ? tanh(tilt * (double)snapshot->lengths[label]) : 0;
    own[0] += (1 - bias * bias) * square(f->loops[label][0]);
    own[1] += square(f->loops[label][1]);
    biased += bias * f->loops[label][0];
  }
  sums[0] += (alone + own[0] + square(biased)) / (4.0 * f->lattice->sites);
  sums[1] += (alone + own[1]) / (4.0 * f->lattice->sites);
}

static void add_worms(const Factors *f, const Passages *passages, const double complex *phases,
                      double sums[2]) {
  const uint32_t sites = f->lattice->sites;
  double passed = 0;
  for (const HeadPassage *p = passages->items; p < passages->items + passages->count; p++)
    passed +=
        f->signs[p->head] * f->signs[p->tail] * creal(phases[p->head] * conj(phases[p->tail]));
  sums[0] += passage_weight(f->lattice, passages) * passed / sites;
  for (size_t copy = 0; copy < COPIES; copy++) {
    double complex sum = 0;
    for (uint32_t site = 0; site < sites; site++)
      sum += passages->spins[copy * sites + site] * phases[site];
    sums[1] += square(sum) / (4.0 * COPIES * sites);
  }
}

void factors_add(const Factors *f, const Sweep *sweep, double *sums) {
  const uint32_t sites = f->lattice->sites;
  double selves = 0;
  for (uint32_t site = 0; sweep->passages.spins && site < sites; site++)
    selves += passages_self_correlation(f->lattice, &sweep->passages, site) / sites;
  for (size_t k = 0; k < f->count; k++, sums += 2) {
    *sums += selves;
    if (sweep->passages.spins)
      add_worms(f, &sweep->passages, f->phases + k * sites, sums);
    else
      add_loops(f, &sweep->snapshot, f->phases + k * sites, sums);
  }
}
