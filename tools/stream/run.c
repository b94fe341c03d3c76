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

static void write_loop_settings(const Run *run, Text *text) {
  const Redraws *redraws = &run->redraws;
  text_printf(text, "# all-clusters: %d\n# ticks: %" PRIu64 "\n# cut: %s\n", run->all_clusters,
              run->ticks, number_exact(run->cut).text);
  text_printf(text, "# redraws: %" PRIu64 "\n# marks: %" PRIu64 "\n# graphs: %" PRIu64 "\n",
              redraws->redraws, redraws->marks, redraws->graphs);
}

static void write_columns(const Run *run, Text *text) {
  text_printf(text, STREAM_COLUMNS);
  if (run_is_directed(run))
    directed_columns_write_names(system_directed_columns(&run->system), text);
  else
    loop_columns_write(&run->system, run->redraws.redraws, text);
}

void run_write_header(const Run *run, Text *text) {
  text_printf(text, STREAM_MARK "%d\n# method: %s\n# sampler: %" PRIu64 "\n", STREAM_VERSION,
              run->method, run->sampler_version);
  for (SystemParameter k = 0; k < SYSTEM_PARAMETERS; k++)
    text_printf(text, "# %s: %s\n", PARAMETERS[k].name,
                number_exact(system_get(&run->system, k)).text);
  text_printf(text, "# warmup: %" PRIu64 "\n# seed: %" PRIu64 "\n# chain: %" PRIu64 "\n",
              run->warmup, run->seed, run->chain);
  if (run_is_directed(run))
    text_printf(text, "# start: %s\n", START_NAMES[run->start]);
  else
    write_loop_settings(run, text);
  text_printf(text, "# snapshots: %d\n# times: %" PRIu64 "\n", run->snapshots, run->times);
  if (run->at)
    text_printf(text, "# at: %s\n", run->at);
  lattice_lines_write(run->system.lattice, text);
  write_columns(run, text);
}

// clang-format off
typedef enum {
  SAMPLER = SYSTEM_PARAMETERS, WARMUP, SEED, CHAIN, ALL, TICKS, CUT, // after the system's own
  REDRAWS, MARKS, GRAPHS, SNAPSHOTS, METHOD, START, TIMES, AT, KEYS
} Key;
_Static_assert(KEYS <= 32, "each has a bit of RunParser.seen");
static const char *const KEY_NAMES[KEYS] = {
  [SAMPLER] = "sampler", "warmup", "seed", "chain", "all-clusters", "ticks", "cut", "redraws", "marks", "graphs",
  "snapshots", "method", "start", "times", "at"};
// The version from which every header has the key. Any other key is 0 where it is left out.
static const uint32_t NEEDED_FROM[KEYS] = {
  [PARAMETER_BETA] = 1, [PARAMETER_FIELD] = 1, [PARAMETER_SLICES] = 1, [SAMPLER] = 1, [WARMUP] = 1, [SEED] = 1,
  [CHAIN] = 1, [ALL] = 1, [TICKS] = 1, [CUT] = 1, [REDRAWS] = 2, [MARKS] = 2, [GRAPHS] = 2, [SNAPSHOTS] = 3,
  [METHOD] = 4, [START] = 4};
// clang-format on

// Earlier versions have only the size of the paper's square.
enum { VERSION_WITH_LATTICE = 3 };

static const char *key_name(Key key) {
  return key < SAMPLER ? PARAMETERS[key].name : KEY_NAMES[key];
}

static bool is_needed(const RunParser *parser, Key key) {
  const bool is_of_loops = key >= ALL && key <= GRAPHS;
  if (key == (Key)PARAMETER_SIZE)
    return parser->version < VERSION_WITH_LATTICE;
  return NEEDED_FROM[key] && parser->version >= NEEDED_FROM[key] &&
         (run_is_directed(&parser->run) ? !is_of_loops : key != START);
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

static bool parse_value(Context *ctx, RunParser *parser, Key key, const char *text) {
  Run *run = &parser->run;
  uint64_t *const counts[KEYS] = {[SAMPLER] = &run->sampler_version,
                                  [WARMUP] = &run->warmup,
                                  [SEED] = &run->seed,
                                  [CHAIN] = &run->chain,
                                  [TICKS] = &run->ticks,
                                  [REDRAWS] = &run->redraws.redraws,
                                  [MARKS] = &run->redraws.marks,
                                  [GRAPHS] = &run->redraws.graphs,
                                  [TIMES] = &run->times};
  if (key == (Key)PARAMETER_SIZE)
    return number_parse_real(text, &parser->size);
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
  if (parser->version >= VERSION_WITH_LATTICE && lattice_lines_have(line + 2))
    return lattice_lines_read(ctx, &parser->lattice, line + 2, colon + 2) ||
           FAIL(ctx, "damaged header: %s", ctx->error);
  for (Key key = 0; key < KEYS; key++)
    if (!strcmp(line + 2, key_name(key))) {
      parser->seen |= 1U << key;
      return parse_value(ctx, parser, key, colon + 2) ||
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
  const Perturbations fields = perturbations_fields(&run->system.perturbations);
  if (perturbations_any(&fields))
    return FAIL(ctx, "loops have none with%s", perturbations_describe(ctx, &fields) + 1);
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
  if (run->system.slices)
    return FAIL(ctx, "directed loops have no slices");
  return directed_columns_read_names(ctx, columns, system_directed_columns(&run->system),
                                     &parser->columns);
}

static bool finish_lattice(Context *ctx, RunParser *parser) {
  System *system = &parser->run.system;
  if (parser->version >= VERSION_WITH_LATTICE ? !lattice_lines_finish(ctx, &parser->lattice, system)
                                              : !system_set_square(ctx, parser->size, system))
    return false;
  return !(parser->seen >> PARAMETER_SIZE & 1) || parser->size == system_size(system) ||
         FAIL(ctx, "size %g is not that of its cells", parser->size);
}

bool run_parse_finish(Context *ctx, RunParser *parser, const char *columns) {
  Run *run = &parser->run;
  for (Key key = 0; key < KEYS; key++)
    if (is_needed(parser, key) && !(parser->seen >> key & 1))
      return FAIL(ctx, "damaged header: no %s", key_name(key));
  run->method = run->method ? run->method : LOOP_METHOD;
  return (finish_lattice(ctx, parser) && system_check(ctx, &run->system) &&
          (run_is_directed(run) ? check_directed_settings(ctx, parser, columns)
                                : check_loop_settings(ctx, run) &&
                                      loop_columns_read(ctx, &run->system, run->redraws.redraws,
                                                        columns, &parser->loop_columns))) ||
         FAIL(ctx, "damaged header: %s", ctx->error);
}

// NULL if the bytes have no further line.
static char *take_line(Context *ctx, Bytes *bytes) {
  const char *start = bytes->at, *end = memchr(start, '\n', (size_t)(bytes->end - start));
  if (!end)
    return NULL;
  bytes->at = end + 1;
  return context_format(ctx, "%.*s", (int)(end - start), start);
}

bool run_read_header(Context *ctx, Bytes *bytes, Run *out) {
  RunParser parser = {0};
  char *line = take_line(ctx, bytes);
  if (!line || strncmp(line, STREAM_MARK, strlen(STREAM_MARK)) != 0 ||
      !number_parse_count(line + strlen(STREAM_MARK), &parser.version) || !parser.version)
    return FAIL(ctx, "damaged header");
  if (parser.version > STREAM_VERSION)
    return FAIL(ctx, "stream format version %" PRIu64 " is newer than this tool's %d; upgrade",
                parser.version, STREAM_VERSION);
  while ((line = take_line(ctx, bytes)) &&
         strncmp(line, STREAM_COLUMNS, strlen(STREAM_COLUMNS)) != 0)
    if (!run_parse_line(ctx, &parser, line))
      return false;
  const bool ok = line ? run_parse_finish(ctx, &parser, line + strlen(STREAM_COLUMNS))
                       : FAIL(ctx, "damaged header: no columns");
  *out = parser.run;
  return ok;
}

// Written out anew, two headers differ only where their runs do.
bool run_check_same(Context *ctx, const Run *stored, const Run *wanted) {
  Text headers[] = {text_new(ctx), text_new(ctx)};
  run_write_header(stored, &headers[0]);
  run_write_header(wanted, &headers[1]);
  for (char *its = headers[0].data, *ours = headers[1].data; its && ours;) {
    const char *its_line = strsep(&its, "\n"), *our_line = strsep(&ours, "\n");
    if (strcmp(its_line, our_line) != 0)
      return FAIL(ctx, "the checkpoint has '%.60s' and this command '%.60s'", its_line, our_line);
  }
  return true;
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
