#include "cli/cli.h"

#include "base/file.h"
#include "base/message.h"
#include "base/number.h"
#include "lattice/caveats.h"
#include "stream/destination.h"
#include "system/system.h"

#include <gsl/gsl_errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *program;

static void out_of_memory(size_t bytes) {
  fprintf(stderr, "%s: out of memory", program);
  fprintf(stderr, bytes ? ": cannot allocate %zu bytes\n" : "\n", bytes);
  exit(EXIT_BAD_DATA);
}

// GSL reports underflow to zero as an error too; every other fault must stop the tool.
static void gsl_failed(const char *reason, const char *file, int line, int code) {
  (void)file, (void)line;
  if (code == GSL_EUNDRFLW)
    return;
  fprintf(stderr, "%s: %s: %s\n", program,
          code == GSL_ENOMEM ? "out of memory" : "numerical failure", reason);
  exit(EXIT_BAD_DATA);
}

void cli_print_warnings(const Cli *cli) {
  for (size_t k = 0; k < cli->ctx->warning_count; k++)
    if (!cli->ctx->warnings[k].is_remark)
      fprintf(stderr, "%s%s: warning: %s\n",
              message_tag(cli->ctx->warnings[k].is_old ? MESSAGE_OLD_WARNING : MESSAGE_WARNING),
              program, context_warning(cli->ctx, k));
  cli->ctx->warning_count = 0;
}

void cli_exit(const Cli *cli, ExitStatus status) {
  cli_print_warnings(cli);
  const Failure failure = cli->ctx->failure;
  const MessageKind kind = failure == FAILURE_OF_INPUT      ? MESSAGE_LACKS_INPUT
                           : failure == FAILURE_EMPTY_INPUT ? MESSAGE_EMPTY_INPUT
                                                            : MESSAGE_FAILED;
  fprintf(stderr, "%s%s: %s\n", message_tag(kind), program, cli->ctx->error);
  if (status == EXIT_BAD_USAGE)
    fprintf(stderr, "Try '%s --help'.\n", program);
  exit((int)status);
}

static void print(const Cli *cli, const Text *text) {
  cli_check(cli, file_write_all(cli->ctx, STDOUT_FILENO, "standard output", text));
}

// The help of a subcommand, if the first operand names one that has its own.
static Text help_for(const Cli *cli, const Tool *tool, Text general) {
  if (!tool->subcommands || !cli->arguments.operand_count)
    return general;
  for (const Tool *own = tool->subcommands(cli->ctx); own->name; own++)
    if (!strcmp(strchr(own->name, ' ') + 1, *cli->arguments.operands))
      return options_help(cli->ctx, own);
  return general;
}

Cli cli_start(const Tool *tool, char **argv) {
  static Context context = {.out_of_memory = out_of_memory};
  program = tool->name;
  gsl_set_error_handler(gsl_failed);
  signal(SIGXFSZ, SIG_IGN); // a file size limit then gives a message, like a full disk
  signal(SIGCHLD, SIG_DFL); // a launcher may have ignored it, and no child could be waited for
  Cli cli = {.ctx = &context};
  // Before parsing changes the defaults.
  const Text general = options_help(cli.ctx, tool), manual = options_manual(cli.ctx, tool);
  if (!options_parse(cli.ctx, tool, argv, &cli.arguments))
    cli_exit(&cli, EXIT_BAD_USAGE);
  if (cli.arguments.samples && cli.arguments.no_samples)
    CLI_USAGE_ERROR(&cli, "choose one of --samples and --no-samples");
  if (cli.arguments.output && file_is_standard_output(cli.arguments.output))
    cli.arguments.output = NULL;
  if (!cli.arguments.help && !cli.arguments.manual && !cli.arguments.version)
    return cli;
  const Text help = help_for(&cli, tool, general);
  Text version = text_new(cli.ctx);
  text_printf(&version, "%s " XY_VERSION "\n", program);
  print(&cli, cli.arguments.help ? &help : cli.arguments.manual ? &manual : &version);
  exit(EXIT_SUCCESS);
}

size_t cli_subcommand(Cli *cli, const char *const *names) {
  Arguments *arguments = &cli->arguments;
  Text known = text_new(cli->ctx);
  for (size_t k = 0; names[k]; k++) {
    if (arguments->operand_count && !strcmp(arguments->operands[0], names[k])) {
      cli->subcommand = *arguments->operands++;
      arguments->operand_count--;
      return k;
    }
    text_printf(&known, "%s%s", k ? ", " : "", names[k]);
  }
  if (arguments->operand_count)
    CLI_USAGE_ERROR(cli, "'%s' is not one of %s", arguments->operands[0], known.data);
  CLI_USAGE_ERROR(cli, "name one of %s", known.data);
}

void cli_files(Cli *cli, size_t most) {
  static const char *standard_input[] = {"-"};
  Arguments *arguments = &cli->arguments;
  if (arguments->operand_count > most)
    CLI_USAGE_ERROR(cli, "unexpected argument '%s'", arguments->operands[most]);
  if (!arguments->operand_count && most) {
    arguments->operands = standard_input;
    arguments->operand_count = 1;
  }
  for (size_t k = 0; arguments->output && k < arguments->operand_count; k++)
    if (file_same(arguments->output, arguments->operands[k]))
      CLI_USAGE_ERROR(cli, "-o %s would overwrite an input", arguments->output);
}

// A slip of the shell's completion must not replace a week's run with a table.
static void check_output(const Cli *cli) {
  const char *path = cli->arguments.output;
  cli_check(cli, !path || destination_check_replaceable(cli->ctx, path));
}

void cli_streams(Cli *cli, StreamInput *input) {
  cli_files(cli, SIZE_MAX);
  check_output(cli); // before the work, too
  input->replay = NEW(cli->ctx, Replay, 1);
  input->paths = cli->arguments.operands;
  input->path_count = cli->arguments.operand_count;
}

Output cli_output(const Cli *cli) {
  Output out = output_new(cli->ctx);
  output_note(&out, "command", "%s%s%s%s", program, cli->subcommand ? " " : "",
              cli->subcommand ? cli->subcommand : "", cli->arguments.recorded.data);
  const bool is_on_terminal = !cli->arguments.output && isatty(STDOUT_FILENO);
  out.sample_use = cli->arguments.no_samples                   ? SAMPLES_DROPPED
                   : is_on_terminal && !cli->arguments.samples ? SAMPLES_HIDDEN
                                                               : SAMPLES_WRITTEN;
  return out;
}

static void note_caveats(Output *out, const System *system) {
  Context *ctx = out->notes.ctx;
  const uint32_t caveats = lattice_caveats(ctx, system->lattice);
  for (Caveat k = 0; k < CAVEATS; k++) {
    if (!caveats_have(caveats, k))
      continue;
    const char *line = caveat_line(ctx, k, system->lattice->description);
    if (!strstr(out->notes.data, context_format(ctx, ": %s\n", line))) // another size has it too
      output_note(out, CAVEAT_NOTE, "%s", line);
  }
}

static void note_chains(Output *out, const StreamSummary *streams) {
  output_note(out, "configurations", "%" PRIu64, streams->used);
  for (const Chain *c = streams->chains; c < streams->chains + streams->chain_count; c++)
    output_note(out, "stream", "%s", chain_describe(out->notes.ctx, c));
}

void cli_note_streams(Output *out, const StreamSummary *streams) {
  const System *system = &streams->chains[0].run.system;
  for (SystemParameter k = 0; k < SYSTEM_PARAMETERS; k++)
    output_note(out, PARAMETERS[k].name, "%s", number_exact(system_get(system, k)).text);
  const LatticeDescription words = system_lattice_description(out->notes.ctx, system);
  for (LatticeKey k = 0; k < LATTICE_KEYS; k++)
    output_note(out, LATTICE_KEY_INFO[k].name, "%s", words.of[k]);
  note_caveats(out, system);
  note_chains(out, streams);
}

void cli_note_systems(Output *out, const StreamSummary *system) {
  for (; system; system = system->next) {
    note_caveats(out, &system->chains->run.system);
    for (const Chain *c = system->chains; c < system->chains + system->chain_count; c++)
      output_note(out, "input", "cksum %" PRIu32 "%s", c->checksum,
                  c->finished ? "" : " unfinished");
  }
}

void cli_note_magnet(Output *out, Magnet magnet) {
  output_note(out, "delta", "%s", number_exact(magnet.delta).text);
  for (size_t k = FIRST_PERTURBATION; k < SYSTEM_PARAMETERS; k++)
    if (PARAMETERS[k].is_of_model)
      output_note(out, PARAMETERS[k].name, "%s", number_exact(magnet.perturbations.of[k]).text);
  if (magnet.beta > 0)
    output_note(out, "beta", "%s", number_exact(magnet.beta).text);
  for (LatticeKey k = 0; k < LATTICE_KEYS; k++)
    if (magnet.material->description.of[k])
      output_note(out, LATTICE_KEY_INFO[k].name, "%s", magnet.material->description.of[k]);
  output_note(out, "components", "%u", magnet.components);
  output_note(out, "model", "%s", magnet_model(out->notes.ctx, magnet));
}

Magnet cli_magnet(const Cli *cli, Magnet known, uint64_t components) {
  if (components && components != known.components && !magnet_is_xy(known))
    CLI_USAGE_ERROR(cli, "--components %" PRIu64 " contradicts %s", components,
                    magnet_describe(cli->ctx, known));
  known.components = components ? (uint32_t)components : known.components;
  return known;
}

int cli_finish(const Cli *cli, Output *out) {
  for (size_t k = 0; k < cli->ctx->warning_count; k++)
    output_note(out, cli->ctx->warnings[k].is_remark ? "remark" : "warning", "%s",
                context_warning(cli->ctx, k));
  const Text text = output_text(out);
  return cli_finish_text(cli, &text);
}

int cli_finish_text(const Cli *cli, const Text *text) {
  const char *path = cli->arguments.output;
  check_output(cli);
  if (path)
    cli_check(cli, file_replace(cli->ctx, path, text));
  else
    print(cli, text);
  cli_print_warnings(cli);
  context_release(cli->ctx);
  return EXIT_SUCCESS;
}
