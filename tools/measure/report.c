#include "measure/report.h"

#include "base/number.h"
#include "system/hot_limit.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

void report_error_parts(Output *out, const Average *averages, size_t count) {
  Text names[] = {text_new(out->notes.ctx), text_new(out->notes.ctx)};
  for (const Average *a = averages; a < averages + count; a++)
    if (a->is_over_samples && a->estimate.error > 0 && !isnan(a->sweeps_share)) {
      Text *list = &names[a->sweeps_share > 0.5];
      text_printf(list, "%s%s (%.0f%%)", list->size ? ", " : "", a->name,
                  100 * fmax(a->sweeps_share, 1 - a->sweeps_share));
    }
  if (names[0].size)
    output_note(out, "remark",
                "error^2 is mostly the samples' scatter, which only more --chains lessen, in %s",
                names[0].data);
  if (names[1].size)
    output_note(out, "remark",
                "error^2 is mostly the sweeps' noise, which more --sweeps lessen too, in %s",
                names[1].data);
}

void report_averages(Output *out, const Averages *averages, bool by_copy) {
  output_note(out, "blocks", "%" PRIu64, averages->streams->blocks);
  output_columns(out, "observable value error tau");
  if (averages->items->is_over_samples)
    output_columns(out, "error_samples error_sweeps");
  if (by_copy)
    output_columns(out, "copy");
  report_error_parts(out, averages->items, averages->count);
  for (const Average *item = averages->items; item < averages->items + averages->count; item++) {
    output_word(out, item->name);
    output_estimate(out, item->estimate);
    output_real(out, item->tau, 3);
    if (item->is_over_samples) {
      output_real(out, item->estimate.error * sqrt(1 - item->sweeps_share), 3);
      output_real(out, item->estimate.error * sqrt(item->sweeps_share), 3);
    }
    if (by_copy)
      output_exact(out, (double)averages->copies[item - averages->items]);
    output_end_row(out);
  }
}

static Estimate find(const Averages *system, const char *name) {
  for (size_t k = 0; k < system->count; k++)
    if (!strcmp(system->items[k].name, name))
      return system->items[k].estimate;
  return (Estimate){NAN, NAN};
}

// One system's row; the first also names the columns.
typedef struct {
  Output *out;
  const Averages *averages;
  bool is_first;
} SystemRow;

static void put_word(const SystemRow *row, const char *name, const char *word) {
  if (row->is_first)
    output_columns(row->out, name);
  output_word(row->out, word);
}

static void put_average(const SystemRow *row, const char *name) {
  if (row->is_first)
    output_columns(row->out, context_format(row->out->rows.ctx, "%s %s_err", name, name));
  output_estimate(row->out, find(row->averages, name));
}

static void put_system(const SystemRow *row) {
  const System *system = &row->averages->streams->chains->run.system;
  for (size_t k = 0; k < OBSERVABLE_COUNT; k++)
    put_average(row, OBSERVABLES[k].name);
  put_word(row, "sweeps", number_exact((double)row->averages->streams->used).text);
  for (SystemParameter k = 0; k < SYSTEM_PARAMETERS; k++)
    put_word(row, PARAMETERS[k].name, number_exact(system_get(system, k)).text);
  const LatticeDescription words = system_lattice_description(row->out->rows.ctx, system);
  for (LatticeKey k = 0; k < LATTICE_KEYS; k++)
    put_word(row, LATTICE_KEY_INFO[k].name, words.of[k]);
  put_word(row, HOT_LIMIT_NOTE,
           hot_limit_text(row->out->rows.ctx, hot_limit_of(row->out->rows.ctx, system)));
  output_run_id(row->out, stream_run_id(row->out->rows.ctx, row->averages->streams));
  output_end_row(row->out);
}

void report_systems(Output *out, const Averages *systems, size_t count) {
  for (size_t k = 0; k < count; k++) {
    put_system(&(SystemRow){out, &systems[k], k == 0});
    report_error_parts(out, systems[k].items, systems[k].count);
  }
}

void report_history(Output *out, const History *history, uint64_t skip) {
  output_columns(out, "sweep");
  for (size_t k = 0; k < history->count; k++)
    output_columns(out, history->observables[k]->name);
  output_columns(out, "sweeps seed chain");
  for (size_t chain = 0; chain < history->streams.chain_count; chain++) {
    const Bins *bins = &history->chains[chain];
    const Run *run = &history->streams.chains[chain].run;
    for (size_t bin = 0; bin < bins->used; bin++) {
      const double count = (double)size_min(bins->per_bin, bins->total - bin * bins->per_bin);
      output_exact(out, (double)(skip + bin * bins->per_bin + 1));
      for (size_t k = 0; k < history->count; k++)
        output_real(out, bins->sums[bin * bins->width + k] / count, 9);
      output_exact(out, count);
      output_word(out, context_format(out->rows.ctx, "%" PRIu64, run->seed));
      output_word(out, context_format(out->rows.ctx, "%" PRIu64, run->chain));
      output_end_row(out);
    }
  }
}
