#include "study/listing.h"

#include "system/system.h"
#include "table/output.h"

#include <inttypes.h>
#include <string.h>

static const double DAY = 86400;

static double seconds_of(const ListedRun *run) {
  return (double)run->chains * (run_cost(run).simulating + run_cost(run).folding);
}

Cost listing_cost(RunList list) {
  Cost sum = {0};
  for (const ListedRun *run = list.items; run < list.items + list.count; run++) {
    const Cost cost = run_cost(run);
    const double chains = (double)run->chains;
    sum = (Cost){sum.simulating + chains * cost.simulating, sum.folding + chains * cost.folding,
                 sum.bytes + chains * cost.bytes};
  }
  return sum;
}

static const char *disk_text(Context *ctx, double bytes) {
  return bytes < 1e9 ? context_format(ctx, "%.0f MB", 0.5 + bytes / 1e6)
                     : context_format(ctx, "%.1f GB", bytes / 1e9);
}

static void put_real(Output *out, bool is_given, double value) {
  output_word(out, is_given ? context_format(out->rows.ctx, "%.12g", value) : "-");
}

static void put_system(Output *out, const ListedRun *run) {
  const System *system = &run->run.system;
  // A list may give only one of size and cells, and one of beta, temperature and velocity.
  const bool has_size = system_is_plain_square(system);
  for (SystemParameter k = 0; k < SYSTEM_PARAMETERS; k++)
    put_real(out,
             k == PARAMETER_SIZE    ? has_size
             : k == PARAMETER_DELTA ? !run_has_own_deltas(run)
                                    : k != PARAMETER_BETA || run->request.beta_source == BY_BETA,
             system_get(system, k));
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    output_word(out, k == KEY_LATTICE             ? run->request.source->name
                     : k == KEY_CELLS && has_size ? "-"
                                                  : system->lattice->description.of[k]);
}

static void put_run(Output *out, const ListedRun *run) {
  const Redraws r = run_listed_redraws(run);
  char *roles = context_format(out->rows.ctx, "%s", run->request.roles);
  for (char *blank = roles; (blank = strchr(blank, ' '));)
    *blank = '+';
  output_word(out, roles);
  put_system(out, run);
  put_real(out, run->request.beta_source == BY_TEMPERATURE, run->request.setting);
  put_real(out, run->request.beta_source == BY_VELOCITY, run->request.setting);
  const uint64_t counts[] = {run->sweeps, run->chains, run->run.seed, run->run.resolution};
  for (size_t k = 0; k < COUNT_OF(counts); k++)
    output_word(out, context_format(out->rows.ctx, "%" PRIu64, counts[k]));
  const uint64_t parts[] = {r.redraws, r.marks, r.graphs};
  for (size_t k = 0; k < COUNT_OF(parts); k++)
    output_word(out, !k || r.redraws ? redraws_word(out->rows.ctx, parts[k]) : "-");
  output_exact(out, run->run.snapshots);
  output_word(out, run->run.method);
  output_word(out, run_is_directed(&run->run) ? START_NAMES[run->run.start] : "-");
  put_real(out, run->run.times, (double)run->run.times);
  output_word(out, run->run.at ? run->run.at : "-");
}

const char *listing_cell_name(Context *ctx, const ListedRun *run) {
  const CellSource *source = run->request.source;
  return unit_cell_is_own(&source->cell)
             ? context_format(ctx, "%s is %s", source->cell.name, source->listed)
             : NULL;
}

Text listing_text(Context *ctx, RunList list) {
  const Cost cost = listing_cost(list);
  Output out = output_new(ctx);
  output_note(&out, "time", "about %s", duration_text(ctx, cost.simulating + cost.folding));
  output_note(&out, "disk", "about %s", disk_text(ctx, cost.bytes));
  for (const ListedRun *run = list.items; run < list.items + list.count; run++) {
    const char *line = listing_cell_name(ctx, run);
    if (line && !strstr(out.notes.data, context_format(ctx, ": %s\n", line)))
      output_note(&out, "cell", "%s", line);
  }
  output_columns(&out, "role");
  for (SystemParameter k = 0; k < SYSTEM_PARAMETERS; k++)
    output_columns(&out, PARAMETERS[k].name);
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    output_columns(&out, LATTICE_KEY_INFO[k].name);
  output_columns(&out, "temperature velocity sweeps chains seed resolution redraws marks graphs "
                       "snapshots sampler start times at");
  for (const ListedRun *run = list.items; run < list.items + list.count; run++) {
    put_run(&out, run);
    output_end_row(&out);
  }
  return output_text(&out);
}

void listing_check_cost(Context *ctx, RunList list) {
  const Cost cost = listing_cost(list);
  const ListedRun *longest = list.items;
  for (const ListedRun *run = list.items; run < list.items + list.count; run++)
    longest = seconds_of(run) > seconds_of(longest) ? run : longest;
  if (cost.simulating + cost.folding > DAY)
    context_warn(
        ctx,
        "this study takes about %.0f CPU days and %s of disk; line %zu at size %g alone takes %s%s",
        (cost.simulating + cost.folding) / DAY, disk_text(ctx, cost.bytes), longest->request.line,
        system_size(&longest->run.system), duration_text(ctx, seconds_of(longest)),
        longest->request.target_count ? ", and a quarter of that for twice the error" : "");
}
