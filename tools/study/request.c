#include "study/request.h"

#include "base/number.h"
#include "import/parse.h"
#include "import/records.h"
#include "measure/observables.h"
#include "study/alternatives.h"
#include "study/columns.h"
#include "system/surprises.h"
#include "system/system.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { FEWEST_SWEEPS = 16 };

#define MOMENTS "mean variance skewness"
#define CORRELATIONS "structure_factor correlation_length"

// One choice from each of a row's cells.
typedef struct {
  Context *ctx;
  const Table *table;
  const char **cells; // NULL where the row has none
  CellSource **sources;
} Line;

static const char *cell_of(Line line, const char *name) {
  const size_t column = table_column(line.table, name);
  return column == NO_COLUMN ? NULL : line.cells[column];
}

static bool is_auto(Line line, const char *name) {
  return cell_of(line, name) && !strcasecmp(cell_of(line, name), "auto");
}

static bool read_count(Line line, const char *name, bool may_be_auto, uint64_t *value) {
  const char *text = cell_of(line, name);
  if (may_be_auto && is_auto(line, name))
    *value = REDRAWS_AUTO;
  else if (text && (cell_may_be_grouped(text) || !number_parse_count(text, value)))
    return FAIL(line.ctx, "%s must be a whole number%s, not '%.40s'", name,
                may_be_auto ? " or auto" : "", text);
  return true;
}

// To twelve digits, which is how it goes into the run's name.
static bool read_real(Line line, const char *name, double *value) {
  const char *text = cell_of(line, name);
  if (text && (cell_read(text, value) != CELL_NUMBER || !isfinite(*value) ||
               (strchr(text, ',') && cell_may_be_grouped(text))))
    return FAIL(line.ctx, "%s must be a number, not '%.40s'", name, text);
  *value = text ? strtod(context_format(line.ctx, "%.12g", *value), NULL) : *value;
  return true;
}

static char *in_lower_case(Context *ctx, const char *text) {
  char *copy = context_format(ctx, "%s", text);
  for (char *c = copy; *c; c++)
    *c = (char)tolower((unsigned char)*c);
  return copy;
}

static bool read_roles(Line line, RunRequest *out) {
  char *roles = in_lower_case(line.ctx, cell_of(line, "role"));
  if (roles[strspn(roles, "abcdefghijklmnopqrstuvwxyz0123456789_-+")] || !roles[strspn(roles, "+")])
    return FAIL(line.ctx, "a role is one word, or several with + between them, not '%.40s'", roles);
  for (char *plus = roles; (plus = strchr(plus, '+'));)
    *plus = ' ';
  out->roles = roles;
  return true;
}

static bool read_lattice(Line line, RunRequest *out) {
  uint64_t size = 0;
  LatticeDescription words = {0};
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    words.of[k] = cell_of(line, LATTICE_KEY_INFO[k].name);
  double coupling = 0;
  if (!read_count(line, PARAMETERS[PARAMETER_SIZE].name, false, &size) ||
      !read_real(line, LATTICE_KEY_INFO[KEY_COUPLING].name, &coupling))
    return false;
  if (words.of[KEY_COUPLING])
    words.of[KEY_COUPLING] = context_format(line.ctx, "%.12g", coupling);
  const char *name =
      words.of[KEY_LATTICE] ? words.of[KEY_LATTICE] : LATTICE_KEY_INFO[KEY_LATTICE].of_square;
  double jxy = 0, jz = 0;
  if (!read_real(line, "jxy", &jxy) || !read_real(line, "jz", &jz) ||
      ((cell_of(line, "jxy") || cell_of(line, "jz")) &&
       !unit_cell_name_with(line.ctx, jxy, jz, &name)))
    return false;
  if (!lattices_find_cell(line.ctx, line.table->file, name, line.sources, &out->source))
    return false;
  if (out->source->cell.is_textbook && cell_of(line, PARAMETERS[PARAMETER_DELTA].name))
    return FAIL(line.ctx,
                "delta belongs to a cell with the column coupling, and %s has the textbook's j, or "
                "jxy and jz",
                name);
  return system_set_lattice(line.ctx, &out->source->cell, words, (double)size, &out->system);
}

static bool read_system(Line line, RunRequest *out) {
  for (SystemParameter k = 0; k < SYSTEM_PARAMETERS; k++) {
    uint64_t count = 0;
    double real = 0;
    if (!(PARAMETERS[k].is_count ? read_count(line, PARAMETERS[k].name, false, &count)
                                 : read_real(line, PARAMETERS[k].name, &real)))
      return false;
    system_set(&out->system, k, PARAMETERS[k].is_count ? (double)count : real);
  }
  return read_lattice(line, out);
}

static bool read_sampler(Line line, RunRequest *out) {
  const char *sampler = cell_of(line, "sampler"), *start = cell_of(line, "start");
  for (const SamplerType *const *type = SAMPLERS; sampler && *type; type++)
    out->method = strcasecmp(sampler, (*type)->name) ? out->method : (*type)->name;
  if (sampler && !out->method && !is_auto(line, "sampler"))
    return FAIL(line.ctx, "there is no sampler '%.40s'; xy-sim --help lists them", sampler);
  while (start && out->start < STARTS && strcasecmp(start, START_NAMES[out->start]) != 0)
    out->start++;
  if (out->start == STARTS)
    return FAIL(line.ctx, "there is no start '%.40s'; xy-sim --help lists them", start);
  // So that the curve has m3 and all else at a field of 0 too.
  if (!out->method &&
      (request_has_role(out, "magnetization") || request_has_role(out, "superfluid")))
    out->method = DIRECTED_METHOD;
  return true;
}

static bool check_auto(Context *ctx, const RunRequest *request) {
  const System *system = &request->system;
  if (request->beta_source == BY_TEMPERATURE && !request_has_role(request, "kt"))
    return FAIL(ctx, "temperature auto finds T_KT, and belongs to the role kt");
  if (fabs(system->delta) > 1)
    return FAIL(ctx, "auto belongs to a delta from -1 to 1; give beta or a temperature");
  if (system_dimension(system) != 2)
    return FAIL(ctx, "auto belongs to two dimensions; give beta or a temperature");
  const bool is_planar =
      system->lattice->pieces.with_odd_ring && !system->lattice->pieces.odd_rings_wind;
  if (system->delta == -1 ||
      (system->delta == 1 && !is_planar && !perturbations_any(&system->perturbations) &&
       request->beta_source == BY_TEMPERATURE))
    return FAIL(ctx, "at delta %g there is no %s to find; give beta or a temperature",
                system->delta, request->beta_source == BY_TEMPERATURE ? "T_KT" : "velocity");
  return true;
}

static bool read_beta_source(Line line, RunRequest *out) {
  static const char *const NAMES[] = {[BY_BETA] = "beta", "temperature", "velocity"};
  for (BetaSource k = BY_BETA; k <= BY_VELOCITY; k++) {
    if (cell_of(line, NAMES[k]) && out->beta_source)
      return FAIL(line.ctx, "give only one of beta, temperature and velocity");
    out->beta_source = cell_of(line, NAMES[k]) ? k : out->beta_source;
  }
  if (out->beta_source <= BY_BETA)
    return out->beta_source ||
           (out->system.delta == 0 && !perturbations_any(&out->system.perturbations) &&
            system_is_square(line.ctx, &out->system)) ||
           FAIL(line.ctx,
                "with %s, give beta, temperature or velocity, which may be auto: the "
                "default c is the XY model's",
                out->system.delta != 0                          ? "delta"
                : perturbations_any(&out->system.perturbations) ? "field3, single_ion or disorder"
                                                                : "this lattice");
  const char *name = NAMES[out->beta_source];
  if (is_auto(line, name))
    return check_auto(line.ctx, out);
  return read_real(line, name, &out->setting) &&
         (out->setting > 0 || FAIL(line.ctx, "%s must be positive", name));
}

// NAME:ERROR, or several with + between them, which must all be reached.
static bool read_targets(Line line, RunRequest *out) {
  const bool is_directed = request_is_directed(line.ctx, out);
  const Run run = {out->system, .method = is_directed ? DIRECTED_METHOD : LOOP_METHOD};
  Text names = text_new(line.ctx);
  for (size_t k = 0; k < OBSERVABLE_COUNT; k++)
    if (observable_estimator(&OBSERVABLES[k], &run))
      text_printf(&names, "%s ", OBSERVABLES[k].name);
  text_printf(&names, CORRELATIONS "%s", is_directed ? "" : " " MOMENTS);
  const char *known = names.data;
  for (char *rest = in_lower_case(line.ctx, cell_of(line, "error")); rest;) {
    char *error = strsep(&rest, "+");
    TargetError target = {strsep(&error, ":")};
    if (!error || out->target_count == MAX_TARGETS || !name_is_among(target.quantity, known) ||
        cell_read(error, &target.error) != CELL_NUMBER || !(target.error > 0 && target.error < 1))
      return FAIL(line.ctx,
                  "an error is NAME:X, with a relative error X between 0 and 1 and a NAME of %s; "
                  "not '%.40s'",
                  known, cell_of(line, "error"));
    target.is_moment = name_is_among(target.quantity, MOMENTS);
    target.is_correlation = name_is_among(target.quantity, CORRELATIONS);
    out->targets[out->target_count++] = target;
  }
  return true;
}

static bool read_length(Line line, RunRequest *out) {
  if (!cell_of(line, "sweeps") == !cell_of(line, "error"))
    return FAIL(line.ctx, "needs a value in a column named sweeps, or else in one named error");
  if (!read_count(line, "chains", false, &out->chains) ||
      !read_count(line, "sweeps", false, &out->sweeps))
    return false;
  if (cell_of(line, "chains") && (!out->chains || out->chains > MAX_CHAINS))
    return FAIL(line.ctx, "chains must be from 1 to %d", MAX_CHAINS);
  if (!out->chains && system_has_disorder(&out->system) && cell_of(line, "sweeps"))
    out->chains = USUAL_SAMPLES;
  if (cell_of(line, "error"))
    return read_targets(line, out);
  return (out->sweeps >= FEWEST_SWEEPS && out->sweeps <= UINT64_C(1) << 53) ||
         FAIL(line.ctx, "sweeps must be from %d to 2^53", FEWEST_SWEEPS);
}

// Who asks for an error wants it soon. Redraws do nothing for the energy, and little in a field.
static bool gains_by_redraws(const RunRequest *request) {
  bool gains = false;
  for (size_t k = 0; k < request->target_count; k++) {
    const Observable *observable = observable_named(request->targets[k].quantity);
    gains |= !observable || !observable->ignores_loops;
  }
  return gains && !request->times && !request_has_role(request, "gaps") &&
         !request->system.slices && request->system.field == 0;
}

static bool read_redraws(Line line, RunRequest *out) {
  const bool is_ours =
      !cell_of(line, "redraws") && gains_by_redraws(out) && !request_is_directed(line.ctx, out);
  Redraws r = {is_ours ? REDRAWS_AUTO : 0, REDRAWS_AUTO,
               is_ours && !request_needs_histogram(out) ? 1 : REDRAWS_AUTO};
  if (!read_count(line, "redraws", true, &r.redraws) ||
      !read_count(line, "marks", true, &r.marks) || !read_count(line, "graphs", true, &r.graphs) ||
      !read_count(line, "resolution", true, &out->resolution))
    return false;
  if (!r.redraws && (r.marks != REDRAWS_AUTO || r.graphs != REDRAWS_AUTO))
    return FAIL(line.ctx, "marks and graphs need redraws");
  out->redraws = r.redraws ? r : (Redraws){0};
  if (is_auto(line, "resolution"))
    out->resolution = 0;
  else if (cell_of(line, "resolution") && (!out->resolution || out->resolution > MAX_RESOLUTION))
    return FAIL(line.ctx, "resolution must be from 1 to %d", MAX_RESOLUTION);
  return true;
}

// The roles that need them have them anyway.
static bool read_snapshots(Line line, RunRequest *out) {
  const char *text = cell_of(line, "snapshots");
  bool is_needed = request_has_role(out, "correlations");
  for (size_t k = 0; k < out->target_count; k++)
    is_needed |= out->targets[k].is_correlation;
  out->snapshots = text ? name_is_among(text, "1 yes true on") : is_needed;
  if (text && !out->snapshots && !name_is_among(text, "0 no false off"))
    return FAIL(line.ctx, "snapshots must be 1 or 0, not '%.40s'", text);
  return out->snapshots || !is_needed || FAIL(line.ctx, "correlations need snapshots");
}

// The wave vectors reach make and the shell as they are.
static bool read_times(Line line, RunRequest *out) {
  const char *at = cell_of(line, "at") ? in_lower_case(line.ctx, cell_of(line, "at")) : NULL;
  if (at && at[strspn(at, DIGITS "abcdefghijklmnopqrstuvwxyz.,:/+-")])
    return FAIL(
        line.ctx,
        "at has wave vectors such as pi,0+0,0:2pi/3,0, without blanks, brackets or *; not '%.40s'",
        at);
  out->at = at;
  if (!is_auto(line, "times") && !read_count(line, "times", false, &out->times))
    return false;
  return out->times || request_has_role(out, "gaps") || !(at || is_auto(line, "times")) ||
         FAIL(line.ctx, "at needs a number of times, or the role gaps");
}

static bool read_request(Line line, RunRequest *out) {
  if (!cell_of(line, "role") ||
      (!cell_of(line, "size") && !cell_of(line, "cells") && !cell_of(line, "lattice")))
    return FAIL(line.ctx, "needs a value in a column named %s",
                cell_of(line, "role") ? "size, or cells" : "role");
  out->has_seed = cell_of(line, "seed") && !is_auto(line, "seed");
  return read_roles(line, out) && read_system(line, out) && read_sampler(line, out) &&
         read_beta_source(line, out) && read_times(line, out) && read_length(line, out) &&
         read_redraws(line, out) && read_snapshots(line, out) &&
         (!out->has_seed || read_count(line, "seed", false, &out->seed));
}

// Reads a cell without its remark. A hyphen or an empty cell gives none.
static bool read_cell(Context *ctx, const Table *table, const Row *row, size_t column,
                      Alternatives *out) {
  const char *name = table_name(ctx, table, column), *cell = row->cells[column];
  cell = context_format(ctx, "%.*s", (int)record_before_remark(cell), cell);
  double unused = 0;
  const CellKind kind = cell_read(cell, &unused);
  *out = (Alternatives){NEW(ctx, const char *, 1), 1};
  if (kind == CELL_MISSING || kind == CELL_GAP || !column_is_known(name))
    return true;
  *out->items = cell;
  return name_is_among(name, "role error at") || alternatives_of(ctx, cell, MAX_RUNS, out) ||
         FAIL(ctx, "%s: %s", name, ctx->error);
}

// Under the name of its lattice, so that each warning comes once for all of a lattice's runs.
static void warn_of_system(Context *ctx, const RunRequest *request) {
  Context own = {.out_of_memory = ctx->out_of_memory};
  system_warn(&own, &request->system);
  for (size_t k = 0; k < own.warning_count; k++)
    context_warn(ctx, "%s: %s", request->source->name, context_warning(&own, k));
  context_release(&own);
}

// The last column varies fastest.
static bool read_row(Context *ctx, const Table *table, const Row *row, RunRequests *out) {
  Alternatives *cells = NEW(ctx, Alternatives, table->column_count);
  size_t count = 1;
  for (size_t k = 0; k < table->column_count; k++) {
    if (!read_cell(ctx, table, row, k, &cells[k]))
      return false;
    if ((count *= cells[k].count) + out->count > MAX_RUNS)
      return FAIL(ctx, "more than %d runs", MAX_RUNS);
  }
  RESIZE(ctx, out->items, out->count + count);
  const Line line = {ctx, table, NEW(ctx, const char *, table->column_count), &out->sources};
  for (size_t choice = 0; choice < count; choice++) {
    for (size_t k = table->column_count, rest = choice; k-- > 0; rest /= cells[k].count)
      line.cells[k] = cells[k].items[rest % cells[k].count];
    RunRequest *request = &out->items[out->count++];
    *request = (RunRequest){.line = row->line};
    if (!read_request(line, request))
      return false;
    warn_of_system(ctx, request);
  }
  return true;
}

bool run_requests_read(Context *ctx, const char *path, RunRequests *out) {
  Tables tables = {.any_shape = true, .hash_is_a_comment = true, .sure_name = "role"};
  *out = (RunRequests){0};
  if (!tables_read(ctx, path, &tables))
    return false;
  for (const Table *table = tables.items; table < tables.items + tables.count; table++) {
    if (!columns_check_run_list(ctx, table))
      return false;
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++)
      if (!read_row(ctx, table, row, out))
        return TABLE_FAIL(ctx, table, row->line, "%s", ctx->error);
  }
  return out->count || FAIL(ctx, "%s: has no runs", path);
}

bool request_is_directed(Context *ctx, const RunRequest *request) {
  Run run = {request->system, .method = request->method, .start = request->start};
  return run_choose_sampler(ctx, &run) && run_is_directed(&run);
}

bool request_has_role(const RunRequest *request, const char *role) {
  return name_is_among(role, request->roles);
}

bool request_needs_histogram(const RunRequest *request) {
  bool needs =
      request_has_role(request, "universal") ||
      (request_has_role(request, "distribution") && !system_has_order3(&request->system)) ||
      request_has_role(request, "moments") || request_has_role(request, "example");
  for (size_t k = 0; k < request->target_count; k++)
    needs |= request->targets[k].is_moment;
  return needs;
}
