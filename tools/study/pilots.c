#include "study/pilots.h"

#include "base/checksum.h"
#include "base/file.h"
#include "eft/inputs.h"
#include "eft/validity.h"
#include "import/parse.h"
#include "stats/estimate.h"
#include "table/table.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define NO_ERROR "a pilot finds no error of %s; give sweeps in place of that error"

static const Variation AS_LISTED = {.scale = 1};

static double to_digits(Context *ctx, double value, int digits) {
  return strtod(context_format(ctx, "%.*g", digits, value), NULL);
}

static void ask_for(Pilots *p, const ListedRun *run, const char *path) {
  bool has_run = false;
  p->requests++;
  for (size_t k = 0; k < p->table_count; k++)
    if (!strcmp(p->tables[k], path))
      return;
  RESIZE(p->ctx, p->tables, p->table_count + 1);
  p->tables[p->table_count++] = path;
  for (size_t k = 0; k < p->lacking.count; k++)
    has_run |= !strcmp(p->lacking.items[k].options, run->options) &&
               p->lacking.items[k].sweeps == run->sweeps;
  RESIZE(p->ctx, p->lacking.items, p->lacking.count + 1);
  p->lacking.items[p->lacking.count] = *run;
  p->lacking.count += !has_run;
}

static bool read_estimate(Context *ctx, const Table *table, const char *quantity, Estimate *out) {
  const size_t label = table_column(table, "observable");
  const size_t column = table_column(table, label == NO_COLUMN ? quantity : "value");
  const size_t errors = column == NO_COLUMN ? NO_COLUMN : table_error_column(ctx, table, column);
  for (const Row *row = table->rows; errors != NO_COLUMN && row < table->rows + table->row_count;
       row++)
    if (label == NO_COLUMN || !strcasecmp(row->cells[label], quantity)) {
      // A pilot that is too short has no error.
      *out = (Estimate){row->numbers[column],
                        isnan(row->numbers[errors]) ? INFINITY : row->numbers[errors]};
      return (isfinite(out->value) && out->value != 0 && out->error > 0) ||
             FAIL(ctx, NO_ERROR, quantity);
    }
  return FAIL(ctx, "%s has no %s; remove it", table->file, quantity);
}

// Of the table that has the quantity.
static const char *kind_of(const RunRequest *request, TargetError of) {
  if (!of.is_moment)
    return of.is_correlation ? "structure" : "obs";
  return request_has_role(request, "universal") ? "shape" : "moments";
}

// The value is NaN while the pilot is lacking. Its seed follows from the run's, and from its
// length.
static bool measure(Pilots *p, RunRequest request, uint64_t sweeps, TargetError of, Estimate *out) {
  Context *ctx = p->ctx;
  ListedRun run;
  request.sweeps = sweeps;
  request.chains = system_has_disorder(&request.system) ? USUAL_SAMPLES : 1;
  if (!run_of_request(ctx, &request, AS_LISTED, &run))
    return false;
  const char *salted = context_format(ctx, "pilot %s", runs_name(ctx, &run, sweeps));
  request.seed = checksum_of(salted, strlen(salted)) | UINT64_C(1) << 62;
  request.has_seed = true;
  if (!run_of_request(ctx, &request, AS_LISTED, &run))
    return false;
  const char *path = context_format(ctx, "%s/%s.pilot-%s.tsv", p->folder,
                                    runs_name(ctx, &run, sweeps), kind_of(&request, of));
  *out = (Estimate){NAN, NAN};
  Tables tables = {0};
  if (file_exists(path))
    return tables_read(ctx, path, &tables) && read_estimate(ctx, tables.items, of.quantity, out);
  ask_for(p, &run, path);
  return true;
}

// It depends on the coupling alone, so that all lines of one coupling get the same answer. Its
// lattice is well beyond any crossover.
static bool probe_of(Context *ctx, const RunRequest *request, double least_size,
                     BetaSource beta_source, RunRequest *out) {
  const double size =
      fmin(48, fmax(least_size, 2 * magnet_least_size(magnet_of(request->system.delta, 0))));
  *out =
      (RunRequest){"pilot",
                   {.delta = request->system.delta, .perturbations = request->system.perturbations},
                   beta_source,
                   .source = request->source};
  if (!lattices_probe(ctx, request->system.lattice, 2 * ceil(size / 2), &out->system))
    return false;
  if (!request_is_directed(ctx, out))
    out->redraws = (Redraws){REDRAWS_AUTO, REDRAWS_AUTO, 1};
  return true;
}

// The J of a site's bonds, over that on the paper's lattice; each is counted 2S 2S' times.
static double strength_of(const System *system) {
  return system->lattice->weight / (BONDS_A_SITE * system_sites(system));
}

// c^2 = rho/chi3, with both per area, is nearly so in any box, and exactly where the box is cubic.
static bool find_velocity(Pilots *p, const RunRequest *request, double *velocity) {
  enum { ROUNDS = 6, SWEEPS_TIMES_SITES = 1 << 20, FEWEST_SWEEPS = 1000 };
  static const double NEAR = 0.05;
  RunRequest probe;
  if (!probe_of(p->ctx, request, 16, BY_VELOCITY, &probe))
    return false;
  const System *system = &probe.system;
  const double spacing = system_size(system) / sqrt(system_sites(system));
  const double scale = spacing * strength_of(system) / (2 * system_spin(system));
  *velocity = to_digits(p->ctx, scale * PAPER_INPUTS.value[VELOCITY] * pow(1 + system->delta, 0.55),
                        2); // spin waves have 0.5
  for (int round = 0; round < ROUNDS; round++) {
    probe.setting = *velocity;
    const uint64_t sweeps = size_max(FEWEST_SWEEPS, SWEEPS_TIMES_SITES / system_sites(system));
    Estimate stiffness, chi3;
    if (!measure(p, probe, sweeps, (TargetError){"stiffness"}, &stiffness) ||
        !measure(p, probe, sweeps, (TargetError){"chi3"}, &chi3))
      return false;
    if (isnan(stiffness.value))
      return true;
    *velocity = to_digits(p->ctx, spacing * sqrt(stiffness.value / chi3.value), 4);
    if (fabs(*velocity / probe.setting - 1) < NEAR)
      return true;
  }
  return FAIL(p->ctx, "the pilots find no velocity; give one, or beta");
}

// Measures x = pi rho/(2T) - 1 at temperatures that rise by a factor, and interpolates where it
// falls through its value at T_KT. That is 1/(2 ln(L/L_0)), where L_0 grows with the crossover's
// length.
static bool find_crossing(Pilots *p, RunRequest probe, double factor, int count, uint64_t sweeps,
                          double *temperature) {
  const double crossover = magnet_least_size(magnet_of(probe.system.delta, 0));
  const double critical =
      1 / (2 * log(sqrt(system_sites(&probe.system)) / fmax(0.2, 0.05 * crossover)));
  double last_t = NAN, last_x = NAN;
  const double first = probe.setting;
  bool is_lacking = false;
  *temperature = NAN;
  for (int k = 0; k < count; k++) {
    Estimate stiffness;
    probe.setting = to_digits(p->ctx, first * pow(factor, k), 3);
    if (!measure(p, probe, sweeps, (TargetError){"stiffness"}, &stiffness))
      return false;
    const double x = M_PI_2 * stiffness.value / probe.setting - 1 - critical;
    is_lacking |= isnan(x);
    if (isnan(*temperature) && k && (x < 0 || k + 1 == count)) // or it extrapolates
      *temperature = last_t + (probe.setting - last_t) * last_x / (last_x - x);
    last_t = probe.setting, last_x = x;
  }
  *temperature = is_lacking ? NAN : *temperature;
  return is_lacking || (*temperature > first / factor && *temperature < last_t * factor * factor) ||
         FAIL(p->ctx, "the pilots find no T_KT from T = %g to %g; give temperatures", first,
              last_t);
}

enum { KT_TEMPERATURES = 3 };

// A coarse scan on a small lattice, and a fine one on a larger. Returns a stand-in while they lack.
static bool find_temperatures(Pilots *p, const RunRequest *request, double out[KT_TEMPERATURES]) {
  static const double COARSE = 1.13, FINE = 1.03, SPREAD = 0.02;
  const double spin = system_spin(&request->system);
  double middle = 0;
  RunRequest coarse, fine;
  if (!probe_of(p->ctx, request, 12, BY_TEMPERATURE, &coarse) ||
      !probe_of(p->ctx, request, 32, BY_TEMPERATURE, &fine))
    return false;
  coarse.setting = 0.1 * strength_of(&coarse.system) * (spin + 0.5) / (2 * spin);
  if (!find_crossing(p, coarse, COARSE, system_is_plain_square(&coarse.system) ? 12 : 15, 200,
                     &middle))
    return false;
  fine.setting = middle / (FINE * FINE);
  if (!isnan(middle) && !find_crossing(p, fine, FINE, 5, 1500, &middle))
    return false;
  for (int k = 0; k < KT_TEMPERATURES; k++)
    out[k] = to_digits(p->ctx, (isnan(middle) ? 1 : middle) * (1 + SPREAD * (k - 1)), 3);
  return true;
}

// The error of an error is a tenth or so, in the pilot and again in the run. So it aims lower.
static bool sweeps_for(Pilots *p, const RunRequest *request, TargetError target, double *needed) {
  enum { FIRST = 640, LONGEST = 16 * FIRST, SHARE = 12, FEWEST = 1500 };
  static const double AIM = 0.85, RESOLVED = 0.3;
  for (uint64_t sweeps = FIRST, next = 0;; sweeps = next) {
    Estimate e;
    if (!measure(p, *request, sweeps, target, &e))
      return false;
    const double relative = e.error / fabs(e.value);
    *needed = fmax(FEWEST, (double)sweeps * pow(relative / (AIM * target.error), 2));
    for (next = sweeps; next < LONGEST && 2 * (double)next * SHARE <= *needed;)
      next *= 2;
    if (isnan(relative) || next == sweeps || (sweeps > FIRST && relative < RESOLVED))
      return !isinf(relative) || FAIL(p->ctx, NO_ERROR, target.quantity);
  }
}

// With disorder more sweeps soon stop helping, so the pilot's stay, and the samples grow.
static bool find_samples(Pilots *p, RunRequest *request) {
  enum { SWEEPS = 400 };
  static const double AIM = 0.85;
  if (request->chains)
    return FAIL(
        p->ctx,
        "with disorder an error sets the chains; give sweeps and chains, or only the error");
  double most = USUAL_SAMPLES;
  for (const TargetError *t = request->targets; t < request->targets + request->target_count; t++) {
    Estimate e;
    if (!measure(p, *request, SWEEPS, *t, &e))
      return false;
    if (isinf(e.error))
      return FAIL(p->ctx, NO_ERROR, t->quantity);
    most = fmax(most, USUAL_SAMPLES * pow(e.error / e.value / (AIM * t->error), 2));
    if (most > MAX_CHAINS)
      return FAIL(p->ctx,
                  "an error of %g in %s would take %.0e samples, which is above the limit of %d; "
                  "ask for a larger one",
                  t->error, t->quantity, most, MAX_CHAINS);
  }
  request->sweeps = SWEEPS;
  request->chains = (uint64_t)to_digits(p->ctx, most, 2);
  return true;
}

static bool find_sweeps(Pilots *p, RunRequest *request) {
  double most = 0, needed = 0;
  if (system_has_disorder(&request->system))
    return find_samples(p, request);
  for (size_t k = 0; k < request->target_count; k++) {
    if (!sweeps_for(p, request, request->targets[k], &needed))
      return false;
    if (needed > 1e15)
      return FAIL(p->ctx,
                  "an error of %g in %s would take %.0e sweeps, which is thousands of days or "
                  "more; ask for a larger one",
                  request->targets[k].error, request->targets[k].quantity, needed);
    most = fmax(most, needed);
  }
  request->sweeps =
      (uint64_t)fmax(16, to_digits(p->ctx, most / fmax(1, (double)request->chains), 2));
  return true;
}

static bool add_runs(Pilots *p, RunRequest request, Variation variation, RunList *out) {
  double settings[KT_TEMPERATURES] = {request.setting};
  const bool is_open = request.beta_source > BY_BETA && request.setting == 0;
  const size_t count = is_open && request.beta_source == BY_TEMPERATURE ? KT_TEMPERATURES : 1;
  const size_t lacking = p->requests;
  ListedRun run;
  RunRequest stand_in = request;
  stand_in.setting = is_open ? 1 : request.setting;
  if (!run_of_request(p->ctx, &stand_in, variation, &run) || // names a bad line before any pilot
      (is_open && !(count > 1 ? find_temperatures(p, &request, settings)
                              : find_velocity(p, &request, settings))))
    return false;
  const bool is_settled = p->requests == lacking;
  for (size_t k = 0; k < count; k++) {
    RunRequest filled = request;
    filled.setting = settings[k];
    if ((request.target_count && is_settled && !find_sweeps(p, &filled)) ||
        !run_of_request(p->ctx, &filled, variation, &run) || !runs_add(p->ctx, run, out))
      return false;
  }
  return true;
}

bool pilots_complete(Pilots *pilots, RunRequests requests, Variation variation, RunList *out) {
  *out = (RunList){0};
  for (const RunRequest *request = requests.items; request < requests.items + requests.count;
       request++)
    if (!add_runs(pilots, *request, variation, out))
      return FAIL(pilots->ctx, "line %zu: %s", request->line, pilots->ctx->error);
  return true;
}

// NaN if the study has no table of that quantity.
static double reached(const Pilots *p, const ListedRun *run, TargetError target) {
  Context *ctx = p->ctx;
  const char *path =
      context_format(ctx, "%s/%s.%s.tsv", p->folder, runs_name(ctx, run, run->sweeps),
                     kind_of(&run->request, target));
  Tables tables = {0};
  Estimate e = {NAN, NAN};
  return file_exists(path) && tables_read(ctx, path, &tables) &&
                 read_estimate(ctx, tables.items, target.quantity, &e)
             ? e.error / fabs(e.value)
             : NAN;
}

void pilots_report_misses(const Pilots *pilots, RunList list, Text *out) {
  static const double TOLERATED = 1.2;
  for (const ListedRun *run = list.items; run < list.items + list.count; run++)
    for (const TargetError *t = run->request.targets;
         t < run->request.targets + run->request.target_count; t++) {
      const double ratio = reached(pilots, run, *t) / t->error;
      if (ratio > TOLERATED)
        text_printf(out,
                    "Warning: line %zu has %.1f times the error asked of %s; CHAINS=2 lowers its "
                    "statistical part%s [%s]\n",
                    run->request.line, ratio, t->quantity,
                    t->is_moment ? ", but not the window's bias" : "",
                    runs_name(pilots->ctx, run, run->sweeps));
    }
}
