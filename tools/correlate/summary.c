#include "correlate/summary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The terms of the correlation length: S(q) at 0 and at the least q, and the sums of S^1 times 1,
// cos qx and sin qx, over the root of the sites. Those three are 0 without a field.
enum { AT_ZERO, AT_LEAST, AMPLITUDES, TERMS = AMPLITUDES + WAVE_SIN + 1 };

Summary summary_new(Context *ctx, const Run *run, const Lattice *lattice, uint64_t blocks) {
  const uint32_t cells = lattice->cells[0];
  const Summary summary = {*run,
                           lattice,
                           NEW(ctx, Wave, cells),
                           NEW(ctx, Wave, (size_t)lattice->lines + 1),
                           time_series_new(ctx, 1, blocks),
                           time_series_new(ctx, TERMS, blocks),
                           time_series_new(ctx, 2, blocks)};
  for (uint32_t x = 0; x < cells; x++)
    summary.waves[x] = (Wave){{1, cos(2 * M_PI * x / cells), sin(2 * M_PI * x / cells)}};
  return summary;
}

static WaveSums sums_of(const Summary *s, const Snapshot *snapshot) {
  const Lattice *lattice = s->lattice;
  const uint32_t in_cell = lattice->first_line[lattice->cell.site_count];
  memset(s->loops, 0, (snapshot->label_count + 1) * sizeof *s->loops);
  for (uint32_t line = 0; line < lattice->lines;)
    for (uint32_t x = 0; x < lattice->cells[0]; x++)
      for (uint32_t k = 0; k < in_cell; k++)
        wave_add(&s->loops[abs(snapshot->labels[line++])], 1, &s->waves[x]);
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
  const uint32_t cells = lattice->cells[0], in_cell = lattice->cell.site_count;
  double selves = 0, waves = 0,
         spins[2] = {fields_mean_of_copies(sweep->fields, FIELD_MAGNETIZATIONS)};
  for (uint32_t site = 0; site < lattice->sites; site++)
    selves += passages_self_correlation(lattice, passages, site);
  for (const HeadPassage *p = passages->items; p < passages->items + passages->count; p++)
    waves += s->waves[(p->head / in_cell % cells + cells - p->tail / in_cell % cells) % cells]
                 .parts[WAVE_COS];
  const double weight = passage_weight(lattice, passages);
  const double terms[TERMS] = {(selves + weight * (double)passages->count) / lattice->sites,
                               (selves + weight * waves) / lattice->sites};
  time_series_add(&s->correlation_length, terms);
  time_series_add(&s->structure_factor, terms);
  for (size_t copy = 0; copy < COPIES; copy++)
    spins[1] += sweep->fields[FIELD_ORDERS + copy] * sweep->fields[FIELD_ORDERS + copy];
  time_series_add(&s->spins, spins);
}

static double tau_of(const TimeSeries *series, size_t term) {
  return series->bins.total
             ? bins_autocorrelation(&series->bins, term,
                                    series->products[term][term] / (double)series->bins.total)
             : 0;
}

double summary_slowest(const Summary *s) {
  return fmax(tau_of(&s->structure_factor, 0), fmax(tau_of(&s->spins, 0), tau_of(&s->spins, 1)));
}

// In a field the length's terms all come from the one graph, so that most of their noise cancels.
void summary_add(Summary *s, const Sweep *sweep) {
  if (sweep->passages.spins) {
    add_passages(s, sweep);
    return;
  }
  const double sites = s->lattice->sites;
  const bool needs_loops = !sweep->redrawn || s->run.system.field > 0;
  const WaveSums sums = needs_loops ? sums_of(s, &sweep->snapshot) : (WaveSums){0};
  const StructureFactors own =
      needs_loops ? wave_sums_factors(&sums, sites) : sweep->snapshot.structure;
  double terms[TERMS] = {own.at_zero, own.at_least};
  for (size_t k = AMPLITUDES; k < TERMS; k++)
    terms[k] = sums.biased.parts[k - AMPLITUDES] / (2 * sqrt(sites));
  time_series_add(&s->correlation_length, terms);
  time_series_add(&s->structure_factor,
                  sweep->redrawn ? &sweep->snapshot.structure.at_zero : &own.at_zero);
}

// Its square goes with S(0)/S(q) - 1, and must be clear of 0 for an error of first order. Both are
// connected: they lack what the mean S^1 in a field gives them.
static Linearized correlation_length(Context *ctx, const Summary *s, const double *mean) {
  const uint32_t cells = s->lattice->cells[0];
  const double unit = s->lattice->sides[0] / (2 * sin(M_PI / cells));
  const double uniform = mean[AMPLITUDES + WAVE_ONE], cosine = mean[AMPLITUDES + WAVE_COS],
               sine = mean[AMPLITUDES + WAVE_SIN];
  const double at_zero = mean[AT_ZERO] - uniform * uniform;
  const double at_least = mean[AT_LEAST] - cosine * cosine - sine * sine,
               ratio = at_zero / at_least;
  const double length =
      cells > 1 && ratio > 1 + 1e-12 && isfinite(ratio) ? unit * sqrt(ratio - 1) : NAN;
  if (isnan(length))
    context_warn(ctx, "there is no correlation_length, since %s",
                 cells > 1 ? "S(q) is not between 0 and S(0)"
                           : "the box has only one cell along x");
  const double slope = unit * unit * ratio / (2 * length);
  const double by_zero = slope / at_zero, by_least = -slope / at_least;
  return (Linearized){
      length,
      {by_zero, by_least, -2 * uniform * by_zero, -2 * cosine * by_least, -2 * sine * by_least}};
}

bool summary_finish(Context *ctx, const Summary *s, uint64_t blocks, Averages *out) {
  Jackknife of_factor, of_length;
  if (!bins_jackknife(ctx, &s->structure_factor.bins, blocks, &of_factor) ||
      !bins_jackknife(ctx, &s->correlation_length.bins, blocks, &of_length))
    return false;
  out->items = NEW(ctx, Average, out->count = 2);
  out->items[0] = time_series_average(ctx, &s->structure_factor, &of_factor, "structure_factor",
                                      (Linearized){*of_factor.means, {1}});
  out->items[1] = time_series_average(ctx, &s->correlation_length, &of_length, "correlation_length",
                                      correlation_length(ctx, s, of_length.means));
  averages_check(ctx, &s->structure_factor, out->items, out->count);
  const Estimate length = out->items[1].estimate;
  if (length.error > length.value / 4)
    context_warn(ctx,
                 "S(0) - S(q) is hardly resolved, so the error of correlation_length is rough");
  return true;
}
