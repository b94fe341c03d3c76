#include "study/runs.h"

#include "base/checksum.h"
#include "eft/inputs.h"
#include "stream/times.h"
#include "system/sameness.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WARMUP = 200 };

static double beta_of(Context *ctx, const RunRequest *request) {
  if (request->beta_source == BY_BETA)
    return request->system.beta;
  if (request->beta_source == BY_TEMPERATURE) // as it goes into the run's name
    return strtod(context_format(ctx, "%.12g", 1 / request->setting), NULL);
  return system_size(&request->system) /
         (request->beta_source == BY_VELOCITY ? request->setting : PAPER_INPUTS.value[VELOCITY]);
}

// The peak of Phi is as narrow as c, which falls as sqrt(1 + delta). Below L = 8 the cut is fine.
static uint64_t usual_resolution(const RunRequest *request) {
  const System *system = &request->system;
  if (!request_needs_histogram(request) || system->delta >= -0.5 || system->delta <= -1 ||
      system_lines(system) < 64)
    return 1;
  return (uint64_t)fmin(MAX_RESOLUTION / 2.0, ceil(1.3 / sqrt(1 + system->delta)));
}

// The order parameter decays slowly, but a magnon at the zone's edge within half a unit of time.
static uint64_t usual_times(const Run *run) {
  return 8 *
         (uint64_t)fmin(MAX_TIMES / 8.0, fmax(4, ceil((run->at ? 4 : 1) * run->system.beta / 8)));
}

// The default seed is a checksum of the name, so no spelling may change.
static void spell_system(const ListedRun *run, Text *name, Text *options) {
  const bool is_plain = system_is_plain_square(&run->run.system);
  if (!is_plain)
    lattices_spell(name->ctx, run->run.system.lattice, run->request.source, name, options);
  for (SystemParameter k = is_plain ? PARAMETER_SIZE : PARAMETER_BETA; k < SYSTEM_PARAMETERS; k++) {
    const ParameterInfo *p = &PARAMETERS[k];
    const double value = system_get(&run->run.system, k);
    if (k == PARAMETER_DELTA && run_has_own_deltas(run))
      continue;
    if (k == PARAMETER_BETA && run->request.beta_source == BY_VELOCITY) {
      text_printf(name, "-c%.12g", run->request.setting);
      text_printf(options, " --velocity %.12g", run->request.setting);
    } else if (k == PARAMETER_BETA ? !run_is_cubic(run) : value != 0 || p->is_always_tagged) {
      text_printf(name, "%s%s%.12g", k ? "-" : "", p->tag, value);
      text_printf(options, "%s--%s %.12g", k ? " " : "", parameter_option(k), value);
    }
  }
}

// A sampler that would be taken anyway is not named.
static void spell_sampler(const ListedRun *run, Text *name, Text *options) {
  if (run_is_directed(&run->run) &&
      !request_is_directed(name->ctx, &(RunRequest){.system = run->run.system})) {
    text_printf(name, "-%s", run->run.method);
    text_printf(options, " --sampler %s", run->run.method);
  }
  if (run->run.start != START_AUTO) {
    text_printf(name, "-%s", START_NAMES[run->run.start]);
    text_printf(options, " --start %s", START_NAMES[run->run.start]);
  }
}

Redraws run_listed_redraws(const ListedRun *run) {
  return run_adapts(&(Run){run->run.system, .redraws = run->request.redraws}) ? run->request.redraws
                                                                              : run->run.redraws;
}

const char *redraws_word(Context *ctx, uint64_t count) {
  return count == REDRAWS_AUTO ? "auto" : context_format(ctx, "%" PRIu64, count);
}

static void spell_out(Context *ctx, Variation variation, ListedRun *out) {
  const Redraws r = run_listed_redraws(out);
  Text name = text_new(ctx), options = text_new(ctx);
  spell_system(out, &name, &options);
  spell_sampler(out, &name, &options);
  if (r.redraws) {
    const char *redraws = redraws_word(ctx, r.redraws), *marks = redraws_word(ctx, r.marks),
               *graphs = redraws_word(ctx, r.graphs);
    text_printf(&name, "-R%s-K%s-G%s", redraws, marks, graphs);
    text_printf(&options, " --redraws %s --marks %s --graphs %s", redraws, marks, graphs);
  }
  out->run.seed = out->request.has_seed ? out->request.seed
                                        : checksum_of(name.data, name.size) % REPLICA_STRIDE;
  out->run.seed += variation.replica * REPLICA_STRIDE;
  if (out->run.resolution > 1) {
    text_printf(&name, "-F%" PRIu64, out->run.resolution);
    text_printf(&options, " --resolution %" PRIu64, out->run.resolution);
  }
  if (out->run.snapshots) {
    text_printf(&name, "-snapshots");
    text_printf(&options, " --snapshots");
  }
  if (out->run.times) {
    text_printf(&name, "-T%" PRIu64, out->run.times);
    text_printf(&options, " --times %" PRIu64, out->run.times);
  }
  if (out->run.at) {
    text_printf(&name, "-at%08" PRIx32, checksum_of(out->run.at, strlen(out->run.at)));
    text_printf(&options, " --at=%s", out->run.at);
  }
  out->prefix = context_format(ctx, "%s-n", name.data);
  out->options = context_format(ctx, "%s --seed %" PRIu64, options.data, out->run.seed);
}

// A strong field leaves no histogram to resolve, and redraws resolve one soon.
static uint64_t scale_sweeps(const ListedRun *run, double scale) {
  const System *system = &run->run.system;
  const double sweeps = (double)run->request.sweeps;
  const double fewest = system->field * system_sites(system) > 8 ? 100
                        : run->run.redraws.redraws               ? 400
                                                                 : 1500;
  return (uint64_t)rint(fmin(0x1p53, fmax(sweeps * scale, fmin(sweeps, fewest))));
}

bool run_of_request(Context *ctx, const RunRequest *request, Variation variation, ListedRun *out) {
  *out = (ListedRun){*request,
                     {request->system, WARMUP, .redraws = request->redraws,
                      .snapshots = request->snapshots, request->method, request->start,
                      request->times, request->at},
                     .chains = size_max(1, request->chains)};
  out->run.system.beta = beta_of(ctx, request);
  if (!request->times && request_has_role(request, "gaps"))
    out->run.times = usual_times(&out->run);
  out->run.resolution = request->resolution ? request->resolution : usual_resolution(request);
  if (!run_complete(ctx, WITHOUT_TRIALS, &out->run))
    return false;
  if (run_is_directed(&out->run) && request_needs_histogram(request))
    return FAIL(ctx, "this run needs directed loops, which have no histogram of "
                     "Phi; take the role observables or correlations");
  if (out->run.times) {
    TimeCorrelations times = times_new(ctx, &out->run);
    out->wave_count = times.waves.count;
    times_free(ctx, &times);
  }
  spell_out(ctx, variation, out);
  out->sweeps = scale_sweeps(out, variation.scale);
  return true;
}

bool runs_add(Context *ctx, ListedRun run, RunList *list) {
  size_t place = list->count;
  for (size_t k = 0; k < list->count; k++) {
    const ListedRun *other = &list->items[k];
    if (other->run.seed == run.run.seed && systems_equal(&other->run.system, &run.run.system))
      return FAIL(
          ctx, "repeats the chain of line %zu; change the seed, or give one line both roles with +",
          other->request.line);
    place -= system_size(&other->run.system) > system_size(&run.run.system);
  }
  RESIZE(ctx, list->items, list->count + 1);
  memmove(list->items + place + 1, list->items + place, (list->count++ - place) * sizeof run);
  list->items[place] = run;
  return true;
}

const char *runs_name(Context *ctx, const ListedRun *run, uint64_t sweeps) {
  return context_format(ctx, "%s%" PRIu64 "-seed%" PRIu64, run->prefix, sweeps, run->run.seed);
}

const char *runs_label(Context *ctx, RunList list, const ListedRun *run) {
  const System *own = &run->run.system;
  bool needs_field = false, needs_seed = false;
  for (const ListedRun *other = list.items; other < list.items + list.count; other++) {
    System alike = other->run.system;
    alike.field = own->field;
    if (other != run && !strcmp(other->request.roles, run->request.roles) &&
        systems_equal(&alike, own))
      *(other->run.system.field == own->field ? &needs_seed : &needs_field) = true;
  }
  Text label = text_new(ctx);
  const bool is_plain = system_is_plain_square(own);
  if (!is_plain)
    text_printf(&label, "%s, %s", lattices_describe(ctx, own->lattice, run->request.source),
                own->lattice->description.of[KEY_CELLS]);
  for (SystemParameter k = is_plain ? PARAMETER_SIZE : PARAMETER_BETA; k < SYSTEM_PARAMETERS; k++)
    if (k == PARAMETER_BETA    ? !run_is_cubic(run)
        : k == PARAMETER_FIELD ? needs_field
                               : system_get(own, k) != 0)
      text_printf(&label, "%s%s = %g", k ? ", " : "", PARAMETERS[k].symbol, system_get(own, k));
  if (needs_seed)
    text_printf(&label, ", seed %" PRIu64, run->run.seed);
  return label.data;
}

// Samples of disorder share a process.
static double start_cost(const Run *run) {
  return system_has_disorder(&run->system) ? 3e-4 : 0.05;
}

static Cost directed_cost(const Run *run, double sweeps) {
  const double spins = run->snapshots ? sweeps * COPIES * system_sites(&run->system) : 0;
  return (Cost){start_cost(run) + 9e-9 * (sweeps + (double)run->warmup) * run_work(run),
                1.5e-6 * sweeps + 1e-7 * spins, 70 * sweeps + 4 * spins};
}

// A line is unpacked, parsed and folded. A finer cut gives it more loops, and the fold more modes.
static Cost cost_without_times(const ListedRun *listed) {
  const Run *run = &listed->run;
  if (run_is_directed(run))
    return directed_cost(run, (double)listed->sweeps);
  const double sweeps = (double)listed->sweeps, per_unit = run->system.slices ? 60e-9 : 9e-9;
  const double lines = sweeps * (1 + (double)run->redraws.graphs), finer = (double)run->resolution;
  const double labels = run->snapshots ? sweeps * system_lines(&run->system) : 0;
  const double per_histogram =
      request_needs_histogram(&listed->request) ? 7e-10 * finer / run_cut_share(run) : 0;
  return (Cost){
      start_cost(run) + per_unit * (sweeps * run_work(run) +
                                    (double)run->warmup * system_square_volume(&run->system)),
      lines * (1.5e-6 * finer + per_histogram) + 2e-7 * labels, lines * 36 * finer + labels};
}

Cost run_cost(const ListedRun *listed) {
  const Run *run = &listed->run;
  const double steps = (double)listed->sweeps * (double)run->times,
               waves = (double)listed->wave_count;
  const double spins = steps * system_lines(&run->system) * (run_is_directed(run) ? COPIES : 1);
  Cost cost = cost_without_times(listed);
  cost.simulating += spins * (4e-9 + 3e-9 * waves) + 1e-7 * steps * waves;
  cost.folding += 5e-8 * steps * waves;
  cost.bytes += 3 * steps * waves;
  return cost;
}

const char *duration_text(Context *ctx, double seconds) {
  static const struct {
    const char *name;
    double seconds, below;
  } UNITS[] = {{"seconds", 1, 120},
               {"minutes", 60, 18000},
               {"hours", 3600, 172800},
               {"days", 86400, INFINITY}};
  size_t k = 0;
  while (seconds >= UNITS[k].below && k + 1 < COUNT_OF(UNITS))
    k++;
  return context_format(ctx, "%.0f CPU %s", ceil(seconds / UNITS[k].seconds), UNITS[k].name);
}
