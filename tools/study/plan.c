#include "study/plan.h"

#include "base/checksum.h"
#include "base/number.h"
#include "study/kinds.h"
#include "study/listing.h"
#include "system/system.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const char *stream_of(Context *ctx, const PlannedChain *chain) {
  return context_format(ctx, "%s/%s.zst", chain->folder, chain->name);
}

static const char *arguments_of(Context *ctx, const PlannedChain *chain) {
  return context_format(
      ctx, "%s %s --sweeps %" PRIu64 " --chain %" PRIu64 "%s", chain->donor ? chain->donor : "-",
      chain->run->options, chain->run->sweeps, chain->number,
      chain->count > 1 ? context_format(ctx, " --chains %" PRIu64 " --jobs 1", chain->count) : "");
}

static void describe_run(Context *ctx, RunList list, const ListedRun *run, Text *out) {
  const char *name = runs_name(ctx, run, run->sweeps);
  const System *system = &run->run.system;
  text_printf(out, "roles.%s := %s|", name, run->request.roles);
  for (SystemParameter k = 0; k < SYSTEM_PARAMETERS; k++)
    text_printf(out, "%s.%s := %s|", PARAMETERS[k].name, name,
                number_exact(system_get(system, k)).text);
  const LatticeDescription words = system_lattice_description(ctx, system);
  for (LatticeKey k = 0; k < LATTICE_KEYS; k++)
    text_printf(out, "%s.%s := %s|", LATTICE_KEY_INFO[k].name, name, words.of[k]);
  text_printf(out, "box.%s := %.12g-%.12g|", name, system_size(system), system->beta);
  text_printf(out, "shape.%s := %.4g|", name, system->beta / system_size(system));
  text_printf(out, "line.%s := %zu|number.%s := %zu|", name, run->request.line, name,
              (size_t)(run - list.items) + 1);
  text_printf(out, "at.%s := %s|", name, run->run.at ? run->run.at : "");
  text_printf(out, "label.%s := %s|", name, runs_label(ctx, list, run));
}

// The shell's braces keep the command short, however many chains there are.
static void describe_streams(Context *ctx, const PlannedChain *first, bool is_pilot, Text *out) {
  const ListedRun *run = first->run;
  const size_t count = run_files(run);
  const char *name = runs_name(ctx, run, run->sweeps);
  const double blocks =
      system_has_disorder(&run->run.system) && run->chains > 1
          ? fmin(200, (double)run->chains)
          : fmax(16, fmin(200, floor((double)run->sweeps * (double)count / (is_pilot ? 8 : 40))));
  text_printf(out, "blocks.%s := %.0f|streams.%s :=", name, blocks, name);
  for (size_t k = 0; k < count; k++)
    text_printf(out, " %s", stream_of(ctx, &first[k]));
  text_printf(out, "|files.%s := --sweeps %" PRIu64, name, run->sweeps);
  for (size_t k = 0; run_bundle(run) > 1 && k < count; k++)
    text_printf(out, " %s", stream_of(ctx, &first[k]));
  for (size_t from = 0, to = 0; run_bundle(run) == 1 && from < count; from = ++to) {
    while (to + 1 < count && !strcmp(first[to + 1].folder, first[from].folder))
      to++;
    text_printf(out, " %s/chain{%zu..%zu}.zst", first[from].folder, from, to);
  }
  text_printf(out, "|");
}

static void name_cells(Context *ctx, RunList list, Text *out) {
  Text names = text_new(ctx);
  for (const ListedRun *run = list.items; run < list.items + list.count; run++) {
    const CellSource *source = run->request.source;
    if (unit_cell_is_own(&source->cell) &&
        !strstr(names.data, context_format(ctx, "%s=", source->cell.name)))
      text_printf(&names, "%s%s=%s", names.size ? "," : "", source->cell.name, source->short_name);
  }
  text_printf(out, "CELL_NAMES := %s|", names.data);
}

Text plan_for_make(Context *ctx, RunList list, const Pilots *pilots, const Chains *chains) {
  const PlannedChain *const end = chains->items + chains->count;
  Text out = text_new(ctx);
  const Text listing = listing_text(ctx, list);
  text_printf(&out, "LIST_CHECKSUM := %" PRIu32 "|", checksum_of(listing.data, listing.size));
  kinds_describe(ctx, list, &out);
  name_cells(ctx, list, &out);
  for (const ListedRun *run = list.items; run < list.items + list.count; run++)
    describe_run(ctx, list, run, &out);
  for (size_t k = 0; k < pilots->table_count; k++)
    text_printf(&out, "PILOT_TABLES += %s|", pilots->tables[k]);
  for (const PlannedChain *chain = chains->items; chain < end; chain += run_files(chain->run))
    describe_streams(ctx, chain, pilots->table_count > 0, &out);
  text_printf(&out, "STREAMS :=");
  for (const PlannedChain *chain = chains->items; chain < end; chain++)
    text_printf(&out, " %s", stream_of(ctx, chain));
  text_printf(&out, "|");
  double left = 0;
  size_t started = 0;
  for (const PlannedChain *chain = chains->items; chain < end; chain++) {
    left += chain->exists ? 0 : chain->seconds;
    started += chain->exists;
  }
  for (const PlannedChain *chain = chains->items; chain < end; chain++) {
    if (chain->exists)
      continue;
    text_printf(&out, "chain.%s := %s|", stream_of(ctx, chain), arguments_of(ctx, chain));
    text_printf(&out, "progress.%s := %s%zu of %zu, about %s left|", stream_of(ctx, chain),
                pilots->table_count ? "pilot " : "", ++started, chains->count,
                duration_text(ctx, left));
    left -= chain->seconds;
  }
  return out;
}

Text plan_of_missing(Context *ctx, const Chains *chains) {
  Text out = text_new(ctx);
  for (const PlannedChain *chain = chains->items; chain < chains->items + chains->count; chain++) {
    const Run *run = &chain->run->run;
    const System *system = &run->system;
    const double units = system_square_volume(system) + 2 * system_line_source(system) +
                         system_lines(system) +
                         (system_is_plain_square(system) ? 0 : (double)system->lattice->line_bonds);
    if (!chain->exists)
      text_printf(&out, "%s %.0f %.0f %s\n", stream_of(ctx, chain), ceil(chain->seconds),
                  16 + 64e-6 * units +
                      1e-3 * fmin((double)run->redraws.marks, system_most_marks(&run->system)),
                  arguments_of(ctx, chain));
  }
  return out;
}
