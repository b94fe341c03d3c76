#include "correlate/summary.h"

#include "lattice/torus.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The terms of the correlation length: S(q) at 0 and at the least q, and the sums of S^1 times 1,
// cos qx and sin qx, over the root of the sites. Those three are 0 without a field.
enum { AT_ZERO, AT_LEAST, AMPLITUDES, TERMS = AMPLITUDES + WAVE_SIN + 1 };

// The length needs S(q) connected: without what the mean S^1 in a field gives it.
static void connect(const void *self, double *means) {
  (void)self;
  double *amplitudes = means + AMPLITUDES;
  means[AT_ZERO] -= amplitudes[WAVE_ONE] * amplitudes[WAVE_ONE];
  means[AT_LEAST] -=
      amplitudes[WAVE_COS] * amplitudes[WAVE_COS] + amplitudes[WAVE_SIN] * amplitudes[WAVE_SIN];
  memset(amplitudes, 0, (TERMS - AMPLITUDES) * sizeof *means);
}

static Wave wave_of(double phase) {
  return (Wave){{1, cos(phase), sin(phase)}};
}

static void place_waves(Summary *s) {
  static const double SAME = 1e-9; // of a phase
  const Lattice *lattice = s->clean;
  const Vector wave = torus_least_wave(lattice), origin = lattice_place(lattice, 0);
  const uint32_t in_cell = lattice->cell.site_count, cells = lattice->cells[0];
  double most_shift = 0, most_phase = 0;
  for (uint32_t site = 0; site < lattice->sites; site++) {
    const double phase = vector_dot(wave, vector_add(lattice_place(lattice, site), -1, origin)),
                 of_cell = 2 * M_PI * (site / in_cell % cells) / cells;
    s->waves[site] = wave_of(phase);
    s->cell_waves[site] = wave_of(of_cell);
    most_shift = fmax(most_shift, fabs(remainder(phase - of_cell, 2 * M_PI)));
    most_phase = fmax(most_phase, fabs(remainder(phase, 2 * M_PI)));
  }
  s->cell_wave = most_shift < SAME     ? CELL_WAVE_IS_TRUE
                 : most_shift < M_PI_2 ? CELL_WAVE_IS_NEAR
                                       : CELL_WAVE_IS_OTHER;
  const double bond = lattice_shortest_bond(lattice), sine = sin(vector_length(wave) * bond / 2);
  s->unit = most_phase > SAME && sine > SAME ? bond / (2 * sine) : NAN;
}

void summary_begin_chain(Context *ctx, Summary *s, const Run *run, uint64_t blocks) {
  if (!s->ctx) {
    const Lattice *clean = lattice_clean(run->system.lattice);
    *s = (Summary){ctx,
                   .clean = clean,
                   NEW(ctx, Wave, clean->sites),
                   NEW(ctx, Wave, clean->sites),
                   .loops = NEW(ctx, Wave, (size_t)clean->lines + 1),
                   .structure_factor = ensemble_new(ctx, 1, blocks),
                   ensemble_new(ctx, TERMS, blocks),
                   time_series_new(ctx, 2, blocks)};
    s->correlation_length.within.apply = run->system.field > 0 ? connect : NULL;
    place_waves(s);
  } else if (system_has_disorder(&run->system)) {
    ensemble_end_sample(ctx, &s->structure_factor);
    ensemble_end_sample(ctx, &s->correlation_length);
  }
  s->run = *run;
  s->lattice = system_has_disorder(&run->system) ? run->system.lattice : s->clean;
}

static WaveSums sums_of(const Summary *s, const Wave *waves, const Snapshot *snapshot) {
  const Lattice *lattice = s->lattice;
  const int32_t *line = snapshot->labels;
  memset(s->loops, 0, (snapshot->label_count + 1) * sizeof *s->loops);
  for (uint32_t cell = 0, cells = lattice_cell_count(lattice); cell < cells; cell++)
    for (uint32_t site = 0; site < lattice->cell.site_count; site++, waves++)
      for (uint32_t k = lattice_site(lattice, cell, site).count; k--;)
        wave_add(&s->loops[abs(*line++)], 1, waves);
  const double alone = s->loops->parts[WAVE_ONE];
  const double tilt = system_source(&s->run.system) * run_tick_share(&s->run);
  WaveSums sums = {{{[WAVE_ONE] = alone, [WAVE_COS] = alone}}};
  for (size_t label = 1; label <= snapshot->label_count; label++)
    wave_sums_add(&sums, tilt > 0 ? tanh(tilt * (double)snapshot->lengths[label]) : 0,
                  &s->loops[label]);
  return sums;
}

static void add_passages(Summary *s, const Sweep *sweep) {
  const Lattice *lattice = s->lattice;
  const Passages *passages = &sweep->passages;
  double selves = 0, waves = 0,
         spins[2] = {directed_columns_mean_of_copies(sweep->values, COLUMN_MAGNETIZATIONS)};
  for (uint32_t site = 0; site < lattice->sites; site++)
    selves += passages_self_correlation(lattice, passages, site);
  for (const HeadPassage *p = passages->items; p < passages->items + passages->count; p++)
    for (size_t part = WAVE_COS; part <= WAVE_SIN; part++)
      waves += s->waves[p->head].parts[part] * s->waves[p->tail].parts[part];
  const double weight = passage_weight(lattice, passages);
  const double terms[TERMS] = {(selves + weight * (double)passages->count) / lattice->sites,
                               (selves + weight * waves) / lattice->sites};
  ensemble_add(&s->correlation_length, terms);
  time_series_add(&s->structure_factor.sweeps, terms);
  for (size_t copy = 0; copy < COPIES; copy++)
    spins[1] += sweep->values[COLUMN_ORDERS + copy] * sweep->values[COLUMN_ORDERS + copy];
  time_series_add(&s->spins, spins);
}

double summary_slowest(const Summary *s) {
  return fmax(time_series_tau(&s->structure_factor.sweeps, 0),
              fmax(time_series_tau(&s->spins, 0), time_series_tau(&s->spins, 1)));
}

// The snapshot's own graph says how the true wave differs from the one that the redraws have.
static StructureFactors redrawn_factors(const Summary *s, const Snapshot *snapshot) {
  StructureFactors out = snapshot->structure;
  if (s->cell_wave == CELL_WAVE_IS_TRUE)
    return out;
  const WaveSums own = sums_of(s, s->waves, snapshot);
  const double at_least = wave_sums_factors(&own, s->lattice->sites).at_least;
  if (s->cell_wave == CELL_WAVE_IS_OTHER)
    return (StructureFactors){out.at_zero, at_least};
  const WaveSums by_cells = sums_of(s, s->cell_waves, snapshot);
  out.at_least += at_least - wave_sums_factors(&by_cells, s->lattice->sites).at_least;
  return out;
}

// In a field the length's terms all come from the one graph, so that most of their noise cancels.
void summary_add(Summary *s, const Sweep *sweep) {
  if (sweep->passages.spins) {
    add_passages(s, sweep);
    return;
  }
  const double sites = s->lattice->sites;
  const bool needs_loops = !sweep->redrawn || s->run.system.field > 0;
  const WaveSums sums = needs_loops ? sums_of(s, s->waves, &sweep->snapshot) : (WaveSums){0};
  const StructureFactors own =
      needs_loops ? wave_sums_factors(&sums, sites) : redrawn_factors(s, &sweep->snapshot);
  double terms[TERMS] = {own.at_zero, own.at_least};
  for (size_t k = AMPLITUDES; k < TERMS; k++)
    terms[k] = sums.biased.parts[k - AMPLITUDES] / (2 * sqrt(sites));
  ensemble_add(&s->correlation_length, terms);
  time_series_add(&s->structure_factor.sweeps,
                  sweep->redrawn ? &sweep->snapshot.structure.at_zero : &own.at_zero);
}

// Its square goes with S(0)/S(q) - 1, and must be clear of 0 for an error of first order.
static Linearized correlation_length(Context *ctx, const Summary *s, const double *mean) {
  const double unit = s->unit;
  const double uniform = mean[AMPLITUDES + WAVE_ONE], cosine = mean[AMPLITUDES + WAVE_COS],
               sine = mean[AMPLITUDES + WAVE_SIN];
  const double at_zero = mean[AT_ZERO] - uniform * uniform;
  const double at_least = mean[AT_LEAST] - cosine * cosine - sine * sine,
               ratio = at_zero / at_least;
  const double length = ratio > 1 + 1e-12 && isfinite(ratio) ? unit * sqrt(ratio - 1) : NAN;
  if (isnan(length))
    context_remark(ctx, "there is no correlation_length, since %s",
                   !isnan(unit) ? "S(q) is not between 0 and S(0)"
                                : "the box has only one cell along x, and no sites apart in it");
  const double slope = unit * unit * ratio / (2 * length);
  const double by_zero = slope / at_zero, by_least = -slope / at_least;
  return (Linearized){
      length,
      {by_zero, by_least, -2 * uniform * by_zero, -2 * cosine * by_least, -2 * sine * by_least}};
}

bool summary_finish_factor(Summary *s, Averages *out) {
  Jackknife jackknife;
  if (!ensemble_jackknife(s->ctx, &s->structure_factor, out->streams->blocks, &jackknife))
    return false;
  out->items = NEW(s->ctx, Average, 2);
  out->items[out->count++] =
      ensemble_average(s->ctx, &s->structure_factor, &jackknife, "structure_factor",
                       (Linearized){*jackknife.means, {1}});
  return true;
}

bool summary_finish(Summary *s, Averages *out) {
  Context *ctx = s->ctx;
  Jackknife jackknife;
  if (!summary_finish_factor(s, out) ||
      !ensemble_jackknife(ctx, &s->correlation_length, out->streams->blocks, &jackknife))
    return false;
  out->items[out->count++] =
      ensemble_average(ctx, &s->correlation_length, &jackknife, "correlation_length",
                       correlation_length(ctx, s, jackknife.means));
  ensemble_check(ctx, &s->structure_factor, out->items, out->count);
  averages_widen(ctx, out->streams->widening, out->items, out->count);
  // Its square has a normal error. Two of those lower, the root has fallen by more than two of its
  // own.
  Estimate *length = &out->items[1].estimate;
  const double share = length->error / length->value;
  if (share > 0.1)
    *length =
        estimate_widened(ctx, *length, fmax(1, (1 - sqrt(fmax(0, 1 - 4 * share))) / (2 * share)));
  return true;
}
