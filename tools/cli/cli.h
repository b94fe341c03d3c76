// What the mains share. Unlike the rest of the library, this folder prints and exits.
#ifndef XY_CLI_H
#define XY_CLI_H

#include "base/vector.h"
#include "cli/options.h"
#include "eft/validity.h"
#include "stats/bins.h"
#include "stream/reader.h"
#include "table/output.h"

// The version rises with every new option; tests/formats/options lists those of this one.
#define XY_VERSION "1.7.0"

typedef enum { EXIT_BAD_DATA = 1, EXIT_BAD_USAGE = 2 } ExitStatus;

typedef struct {
  Context *ctx;
  Arguments arguments;
  const char *subcommand;
} Cli;

// Parses the command line; answers --help and --version.
Cli cli_start(const Tool *tool, char **argv);
// Takes the first operand, which must be one of the names, and returns its index.
size_t cli_subcommand(Cli *cli, const char *const *names);
// Checks the number of operands. No file at all stands for standard input.
void cli_files(Cli *cli, size_t most);

// Each once.
void cli_print_warnings(const Cli *cli);
// Prints the warnings and the context's error, and exits.
_Noreturn void cli_exit(const Cli *cli, ExitStatus status);
#define CLI_USAGE_ERROR(cli, ...)                                                                  \
  (context_error((cli)->ctx, __VA_ARGS__), cli_exit(cli, EXIT_BAD_USAGE))

static inline void cli_check_usage(const Cli *cli, bool ok) {
  if (!ok)
    cli_exit(cli, EXIT_BAD_USAGE);
}

static inline void cli_check(const Cli *cli, bool ok) {
  if (!ok)
    cli_exit(cli, EXIT_BAD_DATA);
}

// A table whose header has the command.
Output cli_output(const Cli *cli);
void cli_note_streams(Output *out, const StreamSummary *streams);
void cli_note_systems(Output *out, const StreamSummary *first);
// Only what differs from the XY model.
void cli_note_magnet(Output *out, Magnet magnet);
// --components is 0 if it was not given, and must agree with a coupling that has a delta.
Magnet cli_magnet(const Cli *cli, Magnet known, uint64_t components);
// Adds the warnings to the header and prints them, writes the table, and returns the exit status.
int cli_finish(const Cli *cli, Output *out);

// Finishes a tool whose output is no table.
int cli_finish_text(const Cli *cli, const Text *text);

// The operands as the files of `input`.
void cli_streams(Cli *cli, StreamInput *input);

// Makes a call that reads them, and again for as long as it finds more of a start to drop.
#define CLI_READ(cli, input, call)                                                                 \
  for ((input)->replay->is_due = false; !(call); (input)->replay->is_due = false)                  \
  cli_check(cli, (input)->replay->is_due)

// clang-format off
#define STREAM_OPTIONS(input) \
  {"blocks", "N", "blocks for the jackknife (default 64); fewer where they would be shorter than 10 autocorrelation times", \
   .count = &(input).blocks, .min = 2, .max = MAX_BLOCKS}, \
  {"skip", "N", "drop N more sweeps from the start of each chain", .count = &(input).skip}, \
  {"sweeps", "N", "use no sweep of a chain beyond its Nth", .count = &(input).limit, .min = 1}, \
  {"partial", NULL, "accept a run that is still under way", .flag = &(input).partial}, \
  {"pilot", NULL, "keep the start, and take all of --blocks: a steadier guess of the errors, to plan a run by", \
   .flag = &(input).is_pilot}

#define VECTOR_OPTION(path) \
  {"vector", "PATH", "instructions to use, all with the same result", .choice = &(path), \
   .choices = VECTOR_PATH_NAMES, .unrecorded = true}

#define COMPONENTS_OPTION(components) \
  {"components", "N", "of the magnetization, 2 or 3 (default: as delta and the lattice say)", \
   .count = &(components), .min = 2, .max = 3}

// clang-format on

#endif
