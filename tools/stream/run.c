#include "stream/run.h"

#include "base/number.h"
#include "system/sameness.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

const char *const START_NAMES[] = {"auto", "polarized", "staggered", "hot", NULL};

bool redraws_check(Context *ctx, const System *system, const Redraws *r) {
  if (!r->redraws || r->redraws > MAX_REDRAWS || system->slices)
    return FAIL(ctx, "redraws are 1 to %d, in continuous time", MAX_REDRAWS);
  if (!r->graphs || r->graphs > r->redraws || r->graphs > MAX_GRAPHS)
    return FAIL(ctx,
                "--graphs %" PRIu64 " must be from 1 to --redraws, which is %" PRIu64
                ", and at most %d",
                r->graphs, r->redraws, MAX_GRAPHS);
  return fmin((double)r->marks, system_most_marks(system)) <= MAX_MARKS ||
         FAIL(ctx, "--marks %" PRIu64 " is above the limit of %d", r->marks, MAX_MARKS);
}

// Writes the parameters that came with this version. A cell brings its box, in place of the size.
static void write_parameters(const System *system, uint32_t version, bool has_cell, Text *text) {
  for (SystemParameter k = 0; k < SYSTEM_PARAMETERS; k++)
    if (PARAMETERS[k].stream_version == version && !(k == PARAMETER_SIZE && has_cell) &&
        (k <= PARAMETER_SLICES || system_get(system, k) != 0))
      text_printf(text, "# %s: %s\n", PARAMETERS[k].name, number_exact(system_get(system, k)).text);
}

// The first that can hold the run.
static uint32_t version_of(const Run *run) {
  uint32_t version = run_has_direction(run)                  ? 5
                     : run_is_directed(run) || run->times    ? 4
                     : run->system.lattice || run->snapshots ? 3
                     : run->redraws.redraws                  ? 2
                                                             : 1;
  if (run->system.lattice)
    version = (uint32_t)size_max(version, lattice_lines_version(run->system.lattice));
  for (SystemParameter k = 0; k < SYSTEM_PARAMETERS; k++)
    if (system_get(&run->system, k) != 0 && PARAMETERS[k].stream_version > version)
      version = PARAMETERS[k].stream_version;
  return version;
}

static void write_loop_settings(const Run *run, uint32_t version, Text *text) {
  const Redraws *redraws = &run->redraws;
  text_printf(text, "# all-clusters: %d\n# ticks: %" PRIu64 "\n# cut: %s\n", run->all_clusters,
              run->ticks, number_exact(run->cut).text);
  if (version == 1)
    return;
  write_parameters(&run->system, 2, version > 2, text);
  text_printf(text, "# redraws: %" PRIu64 "\n# marks: %" PRIu64 "\n# graphs: %" PRIu64 "\n",
              redraws->redraws, redraws->marks, redraws->graphs);
}

static void write_columns(const Run *run, Text *text) {
  text_printf(text, STREAM_COLUMNS);
  if (run_is_directed(run))
    fields_write_names(system_fields(&run->system), text);
  else
    loop_columns_write(&run->system, run->redraws.redraws, text);
}

void run_write_header(const Run *run, Text *text) {
  const uint32_t version = version_of(run);
  text_printf(text, STREAM_MARK "%u\n", version);
  if (version > 3)
    text_printf(text, "# method: %s\n", run->method);
  text_printf(text, "# sampler: %" PRIu64 "\n", run->sampler);
  write_parameters(&run->system, 1, version > 2, text);
  text_printf(text, "# warmup: %" PRIu64 "\n# seed: %" PRIu64 "\n# chain: %" PRIu64 "\n",
              run->warmup, run->seed, run->chain);
  if (run_is_directed(run)) {
    text_printf(text, "# start: %s\n", START_NAMES[run->start]);
    write_parameters(&run->system, 2, true, text);
  } else
    write_loop_settings(run, version, text);
  write_parameters(&run->system, 4, true, text);
  if (run->times)
    text_printf(text, "# times: %" PRIu64 "\n", run->times);
  if (run->at)
    text_printf(text, "# at: %s\n", run->at);
  if (version > 2) {
    text_printf(text, "# snapshots: %d\n", run->snapshots);
    lattice_lines_write(system_lattice(text->ctx, &run->system), text);
  }
  write_columns(run, text);
}

// clang-format off
typedef enum {
  SAMPLER = SYSTEM_PARAMETERS, WARMUP, SEED, CHAIN, ALL, TICKS, CUT, // after the system's own
  REDRAWS, MARKS, GRAPHS, // from version 2 on
  SNAPSHOTS,              // from version 3 on
  METHOD, START, TIMES, AT, // from version 4 on
  KEYS
} Key;
_Static_assert(KEYS <= 32, "each has a bit of RunParser.seen");
static const char *const KEY_NAMES[KEYS] = {
  [SAMPLER] = "sampler", "warmup", "seed", "chain", "all-clusters", "ticks", "cut", "redraws", "marks", "graphs",
  "snapshots", "method", "start", "times", "at"};
// clang-format on

// NULL if the parser's version lacks it.
static const char *key_name(const RunParser *parser, Key key) {
  const uint32_t since = key < SAMPLER     ? PARAMETERS[key].stream_version
                         : key < REDRAWS   ? 1
                         : key < SNAPSHOTS ? 2
                         : key < METHOD    ? 3
                                           : 4;
  if (key == (Key)PARAMETER_SIZE && parser->version > 2)
    return NULL;
  return since > parser->version ? NULL : key < SAMPLER ? PARAMETERS[key].name : KEY_NAMES[key];
}

static bool is_needed(const Run *run, Key key) {
  const bool is_of_loops = key >= ALL && key <= GRAPHS,
             is_optional = (key >= (Key)FIRST_OPTIONAL && key < SAMPLER) || key >= TIMES;
  return !is_optional && (run_is_directed(run) ? !is_of_loops : key != START);
}

static bool parse_word(Run *run, Key key, const char *text) {
  if (key == METHOD) {
    run->method = !strcmp(text, DIRECTED_METHOD) ? DIRECTED_METHOD : LOOP_METHOD;
    return !strcmp(text, run->method);
  }
  for (run->start = 0; run->start < STARTS && strcmp(text, START_NAMES[run->start]) != 0;)
    run->start++;
  return run->start < STARTS;
}

static bool parse_parameter(System *system, SystemParameter parameter, const char *text) {
  double value = 0;
  uint64_t count = 0;
  const bool ok = number_parse_real(text, &value) &&
                  (!PARAMETERS[parameter].is_count ||
                   (number_parse_count(text, &count) && count <= UINT32_MAX));
  system_set(system, parameter, ok ? value : 0);
  return ok;
}

static bool parse_value(Context *ctx, Run *run, Key key, const char *text) {
  uint64_t *const counts[KEYS] = {[SAMPLER] = &run->sampler,     [WARMUP] = &run->warmup,
                                  [SEED] = &run->seed,           [CHAIN] = &run->chain,
                                  [TICKS] = &run->ticks,         [REDRAWS] = &run->redraws.redraws,
                                  [MARKS] = &run->redraws.marks, [GRAPHS] = &run->redraws.graphs,
                                  [TIMES] = &run->times};
  if (key < SAMPLER)
    return parse_parameter(&run->system, (SystemParameter)key, text);
  if (counts[key])
    return number_parse_count(text, counts[key]);
  if (key == AT) {
    run->at = context_format(ctx, "%s", text);
    return true;
  }
  if (key >= METHOD)
    return parse_word(run, key, text);
  if (key == CUT)
    return number_parse_real(text, &run->cut);
  *(key == ALL ? &run->all_clusters : &run->snapshots) = !strcmp(text, "1");
  return !strcmp(text, "1") || !strcmp(text, "0");
}

bool run_parse_line(Context *ctx, RunParser *parser, char *line) {
  char *colon = strstr(line, ": ");
  if (strncmp(line, "# ", 2) != 0 || !colon)
    return FAIL(ctx, "damaged header");
  *colon = '\0';
  if (parser->version > 2 && lattice_lines_have(line + 2))
    return lattice_lines_read(ctx, &parser->lattice, line + 2, colon + 2) ||
           FAIL(ctx, "damaged header: %s", ctx->error);
  for (Key key = 0; key < KEYS; key++)
    if (key_name(parser, key) && !strcmp(line + 2, key_name(parser, key))) {
      parser->seen |= 1U << key;
      return parse_value(ctx, &parser->run, key, colon + 2) ||
             FAIL(ctx, "damaged header: bad %s '%.40s'", line + 2, colon + 2);
    }
  return FAIL(ctx, "damaged header: unknown key '%.40s'", line + 2);
}

static bool check_loop_settings(Context *ctx, const Run *run) {
  const Redraws *r = &run->redraws;
  const double delta = system_turned_delta(&run->system);
  if (!(fabs(delta) <= 1))
    return FAIL(ctx, "delta %g is outside -1 to 1, where loops have none", delta);
  if (system_terms(&run->system).has_site_axis)
    return FAIL(ctx, "loops have none with the sites' own fields");
  const OptionalValues fields = optional_fields(&run->system.optional);
  if (optional_any(&fields))
    return FAIL(ctx, "loops have none with%s", optional_describe(ctx, &fields) + 1);
  if ((r->redraws || r->marks || r->graphs) && !redraws_check(ctx, &run->system, r))
    return false;
  const double share = run_cut_share(run);
  return (run->ticks && run_tick_share(run) >= 0x1p-50 && share > 1e-9 && share < 0.01 &&
          share * system_source(&run->system) <= 1.01 * MAX_CUT_TILT) ||
         FAIL(ctx, "impossible ticks or cut");
}

static bool check_directed_settings(Context *ctx, RunParser *parser, const char *columns) {
  const Run *run = &parser->run;
  for (Key key = ALL; key <= GRAPHS; key++)
    if (parser->seen >> key & 1)
      return FAIL(ctx, "directed loops have no %s", KEY_NAMES[key]);
  if (run->system.field != 0 || run->system.slices)
    return FAIL(ctx, "directed loops have no field along S^1, and no slices");
  return fields_read_names(ctx, columns, system_fields(&run->system), &parser->columns);
}

bool run_parse_finish(Context *ctx, RunParser *parser, const char *columns) {
  Run *run = &parser->run;
  for (Key key = 0; key < KEYS; key++)
    if (key_name(parser, key) && is_needed(run, key) && !(parser->seen >> key & 1))
      return FAIL(ctx, "damaged header: no %s", key_name(parser, key));
  run->method = run->method ? run->method : LOOP_METHOD;
  return ((parser->version < 3 || lattice_lines_finish(ctx, &parser->lattice, &run->system)) &&
          system_check(ctx, &run->system) &&
          (run_is_directed(run) ? check_directed_settings(ctx, parser, columns)
                                : check_loop_settings(ctx, run) &&
                                      (parser->version < 4 ||
                                       loop_columns_read(ctx, &run->system, run->redraws.redraws,
                                                         columns, &parser->loop_columns)))) ||
         FAIL(ctx, "damaged header: %s", ctx->error);
}

static bool refuse_mixture(Context *ctx, Difference difference) {
  return FAIL(ctx, "cannot mix different runs: %s is %s here and %s in the first stream",
              difference.name, difference.values[1], difference.values[0]);
}

static bool check_same(Context *ctx, const char *name, double first, double other) {
  const NumberText texts[] = {number_exact(first), number_exact(other)};
  return first == other || refuse_mixture(ctx, (Difference){name, {texts[0].text, texts[1].text}});
}

bool run_check_same_system(Context *ctx, const Run *first, const Run *other) {
  if (!systems_equal(&first->system, &other->system))
    return refuse_mixture(ctx, system_difference(ctx, &first->system, &other->system));
  if (run_is_directed(first) != run_is_directed(other))
    return refuse_mixture(ctx, (Difference){KEY_NAMES[METHOD], {first->method, other->method}});
  return check_same(ctx, KEY_NAMES[TICKS], (double)first->ticks, (double)other->ticks) &&
         check_same(ctx, KEY_NAMES[CUT], first->cut, other->cut);
}

double run_work(const Run *run) {
  const System *system = &run->system;
  if (run_is_directed(run))
    return COPIES * (1.7 * system_most_vertices(system) + 4.0 * system_sites(system) + 100);
  const double marks = fmin((double)run->redraws.marks, system_most_marks(system));
  return system_square_volume(system) + system_line_source(system) + system_lines(system) +
         10.0 * system->slices + 100 + (marks + 20) * (double)run->redraws.redraws / 4 +
         100 * (double)run->redraws.graphs;
}
