// The parameters of one chain, which are the header of its stream. data/FORMATS.md has the format.
#ifndef XY_RUN_H
#define XY_RUN_H

#include "base/bytes.h"
#include "base/magic.h"
#include "base/text.h"
#include "stream/directed_columns.h"
#include "stream/lattice_lines.h"
#include "stream/loop_columns.h"
#include "system/disorder.h"
#include "system/graph.h"

#include <string.h>

enum { STREAM_VERSION = 5, MAX_LINE_LENGTH = 1 << 28, MAX_RESOLUTION = 32 };

enum { MAX_REDRAWS = 1000000, MAX_GRAPHS = 10000, MAX_MARKS = 1000000 };
static const double MAX_CUT_TILT = 0.3; // of h s: the series for tanh is good to 2e-6

#define LOOP_METHOD "loops" // that of all streams up to version 3
#define DIRECTED_METHOD "directed"
#define STREAM_COLUMNS "# columns: "
#define STREAM_END "# end: "

// The states that the copies of directed loops start from. START_AUTO mostly mixes them.
typedef enum { START_AUTO, START_POLARIZED, START_STAGGERED, START_HOT, STARTS } Start;
extern const char *const START_NAMES[]; // ends with NULL

typedef struct {
  System system;
  uint64_t warmup, seed, chain;
  bool all_clusters;
  uint64_t sampler_version; // the version of the algorithm, which decides what a seed gives
  uint64_t ticks;           // beta, in the unit of the lengths
  double cut;               // loops shorter than this many ticks are summed up
  Redraws redraws;          // all 0 for none
  uint64_t resolution; // what the sampler divides the cut by; 0 is 1. The header has only the cut
  bool snapshots;
  const char *method; // the name of its sampler; NULL while that is left to us
  Start start;
  uint64_t times; // the steps of beta on which correlations are measured, or 0
  const char *at; // their wave vectors, as wave_vectors.h reads them; NULL for the order parameter
} Run;

static inline bool run_is_directed(const Run *run) {
  return run->method && !strcmp(run->method, DIRECTED_METHOD);
}

// From this version of directed loops on, their correlations in time tell S^- S^+ from S^+ S^-.
enum { SAMPLER_WITH_DIRECTION = 2 };

static inline bool run_has_direction(const Run *run) {
  return run_is_directed(run) && run->times && run->sampler_version >= SAMPLER_WITH_DIRECTION;
}

static inline size_t run_lines_of_a_sweep(const Run *run) {
  return 1 + run->redraws.graphs + run->snapshots + (run->times > 0);
}

// The run with its own sample, as a sampler and a stream's visitor see it.
static inline Run run_with_sample(Context *ctx, const Run *run) {
  Run out = *run;
  out.system = disorder_draw_sample(ctx, &run->system, run->seed, run->chain);
  return out;
}

static inline Run run_clean(const Run *run) {
  Run out = *run;
  out.system = system_clean(&run->system);
  return out;
}

// Stands for a member of Redraws that is left to the sampler.
static const uint64_t REDRAWS_AUTO = UINT64_MAX;

// Whether the sampler makes trial sweeps to choose the redraws. Those of the square are tuned.
static inline bool run_adapts(const Run *run) {
  return !system_is_plain_square(&run->system) && run->redraws.redraws == REDRAWS_AUTO;
}

// Refuses, by name, what is inconsistent or beyond the limits.
bool redraws_check(Context *ctx, const System *system, const Redraws *redraws);
void run_write_header(const Run *run, Text *text);
// The work of a sweep, in units of the volume.
double run_work(const Run *run);

// A header being read. Start from its version and feed it the lines between the mark and the
// columns.
typedef struct {
  uint64_t version;
  Run run;
  uint32_t seen; // a bit for each key
  double size;
  LatticeLines lattice;
  Columns columns; // of directed loops
  LoopColumns loop_columns;
} RunParser;

bool run_parse_line(Context *ctx, RunParser *parser, char *line);
bool run_parse_finish(Context *ctx, RunParser *parser, const char *columns);

// Reads a header of any version from the start of the bytes, and moves past it.
bool run_read_header(Context *ctx, Bytes *bytes, Run *out);
// Fails, quoting the first line that differs, unless both are the same chain of the same run.
bool run_check_same(Context *ctx, const Run *stored, const Run *wanted);
// Fails, naming the parameter, unless the chains sample the same system in the same units.
bool run_check_same_system(Context *ctx, const Run *first, const Run *other);

// The share s of Phi_1 that one tick of length carries.
static inline double run_tick_share(const Run *run) {
  return 0.5 / ((double)run->ticks * system_sites(&run->system));
}

// The length of all loops together.
static inline double run_total_ticks(const Run *run) {
  return (double)run->ticks * system_lines(&run->system);
}

static inline double run_cut_share(const Run *run) {
  return run->cut * run_tick_share(run);
}

#endif
