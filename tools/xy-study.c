#include "base/cores.h"
#include "base/file.h"
#include "base/message.h"
#include "cli/cli.h"
#include "study/choices.h"
#include "study/launch.h"
#include "study/listing.h"
#include "study/plan.h"
#include "study/process.h"
#include "study/simulate.h"
#include "study/step.h"
#include "study/warnings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#ifndef XY_FILES
#define XY_FILES "/usr/local/share/xy-potential"
#endif

typedef enum { FOR_MAKE, OF_MISSING, OF_FOLDING, OF_RUNS, NO_PLAN } Form;
static const char *const FORMS[] = {"make", "missing", "folding", "runs", NULL};

static const char *const INPUTS[] = {"paper", "ours", NULL};

static uint32_t form = NO_PLAN, inputs = INPUTS_DEFAULT;
static Step step;
static uint64_t chain_factor = 1, jobs;
static Variation variation = {.scale = 1};
static const char *raw = "raw", *work = "hist", *stream, *stopped, *logs;
static bool dry_run, has_warned, wants_cores;

// All but the first two are for the study's makefiles and scripts.
static const Option OPTIONS[] = {
    {"dry-run", NULL, "show what would be done", .flag = &dry_run},
    {"jobs", "N", "run N jobs at once (default: all cores); short form -j", .count = &jobs,
     .min = 1, .max = 1e6},
    {"plan", "FORM", "print the plan", .choice = &form, .choices = FORMS, .is_hidden = true},
    {"warned", NULL, "an earlier plan has given the list's warnings", .flag = &has_warned,
     .is_hidden = true},
    {"cores", NULL, "print how many may be used", .flag = &wants_cores, .is_hidden = true},
    {"chains", "N", "CHAINS", .count = &chain_factor, .min = 1, .max = 1e5, .is_hidden = true},
    {"scale", "X", "SCALE", .real = &variation.scale, .positive = true, .is_hidden = true},
    {"replica", "N", "REPLICA", .count = &variation.replica, .min = 1, .max = 1e6,
     .is_hidden = true},
    {"raw", "FOLDER", "where the streams are", .path = &raw, .is_hidden = true},
    {"work", "FOLDER", "where the pilots' tables are", .path = &work, .is_hidden = true},
    {"simulate", "STREAM", "make it, given a folder to extend from and xy-sim's options",
     .path = &stream, .is_hidden = true},
    {"inputs", "WHOSE", "INPUTS", .choice = &inputs, .choices = INPUTS, .is_hidden = true},
    {"step", "LOG", "make the file that is named, as LOG.next says", .path = &step.log,
     .is_hidden = true},
    {"go-on", NULL, "its failure stops nothing else", .flag = &step.goes_on, .is_hidden = true},
    {"goal", NULL, "the user has asked for that file", .flag = &step.is_goal, .is_hidden = true},
    {"stopped", "FOLDER", "the job that makes it answers Ctrl-C", .path = &stopped,
     .is_hidden = true},
    {"warnings", "FOLDER", "sum up the logs there", .path = &logs, .is_hidden = true},
    {0}};

static void list_system_columns(Text *text) {
  Text names = text_new(text->ctx);
  for (size_t k = PARAMETER_DELTA; k < SYSTEM_PARAMETERS; k++)
    text_printf(&names, "%s ", PARAMETERS[k].name);
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    text_printf(&names, "%s%s", k ? " " : "", LATTICE_KEY_INFO[k].name);
  text_hanging(text, "", 4, names.data);
}

static const Tool TOOL = {
    "xy-study",
    "simulate and analyse a table of runs",
    "  xy-study [-j N] RUNLIST [VARIABLE=VALUE...] [TARGET]\n",
    "  Simulates the runs that are missing, and writes the tables and figures of their\n"
    "  roles. It runs GNU Make, so it goes on where it stopped, and redoes only what a\n"
    "  change affects. The study of NAME.tsv goes into the folder NAME, or OUT=FOLDER.\n"
    "  If an analysis fails, the others go on; the summary says why, and the status is\n"
    "  not 0.\n"
    "\n"
    "  The run list is a table with these columns, of which - or none is the default:\n"
    "\n"
    "    role         observables, thermal, magnetization, distribution, correlations, gaps,\n"
    "                 crossing, kt, goldstone, superfluid, universal, moments, field, global,\n"
    "                 constants, example, reweight, trotter; or several, joined by +\n"
    "    size, cells  as for xy-sim; one of them is needed\n"
    "    beta, temperature or velocity\n"
    "                 one of them, needed with delta. velocity auto is the cubic box,\n"
    "                 and temperature auto, for kt, three temperatures about T_KT\n"
    "    sweeps       as for xy-sim; or else\n"
    "    error        as in chi1:1e-3, enough sweeps for that relative error of an\n"
    "                 observable, or of mean, variance or skewness; it takes redraws\n"
    "    seed         by default one made from the run's parameters\n"
    "    chains sampler start redraws marks graphs resolution snapshots times at jxy jz\n"
    "                 as for xy-sim, and so are the other columns that name the system:\n",
    "  printf '%s\\n' 'role size temperature error' \\\n"
    "    'observables 4+8 0.3:0.5:0.1 chi1:5e-3' >scan.tsv\n"
    "  xy-study scan.tsv\n",
    OPTIONS,
    "  A cell's file is looked for beside the run list, and then in the current folder.\n"
    "  8+16+32, 0.3:0.4:0.02 and 0.1:10:*1.3 stand for a run each, the last with a factor\n"
    "  for a step, and several such cells multiply.\n"
    "  Only `at` is passed on as it is. The role gaps chooses `times` if the list does not.\n"
    "  With disorder each chain is a sample: there are 64 unless `chains` says otherwise,\n"
    "  and `error` chooses their number.\n"
    "  Short pilot runs fill in auto and error before the study starts. The target\n"
    "  pilot runs only those, and prints the complete list with its CPU time and disk.\n"
    "\n"
    "  CHAINS=N multiplies each run's chains, and raising `sweeps` extends them. The\n"
    "  target slurm submits the work, with SLURM_OPTIONS for sbatch. quick is a trial\n"
    "  at low statistics. REPLICA=N repeats a finished study with other seeds, and\n"
    "  prints its pulls against it. explain FILE=PATH prints the commands from the\n"
    "  streams to a table or figure, as a script. help lists all targets and variables.\n"
    "\n"
    "  The folder .xy-study holds two links to the installation, and may be removed.\n",
    list_system_columns};

// make says nothing of a job that ends well, and stops by itself at Ctrl-C.
static int end_job(const Cli *cli, bool ok) {
  cli_check(cli, ok || (stopped && process_was_interrupted()));
  if (!ok && !mkdir(stopped, 0777))
    fputs("\nStopped. Nothing is lost, and the same command goes on.\n", stderr);
  return cli_finish_text(cli, &(Text){0});
}

static int make_file(const Cli *cli) {
  step.file = *cli->arguments.operands;
  const bool ok = step_run(cli->ctx, &step);
  Context own = {.out_of_memory = cli->ctx->out_of_memory};
  Text log;
  if (!ok && !process_was_stopped() && file_read(&own, step.log, SIZE_MAX, &log))
    for (char *rest = log.data; rest && *rest;) {
      const char *line = strsep(&rest, "\n");
      message_take_kind(&line);
      fprintf(stderr, "%s\n", line);
    }
  context_release(&own);
  return end_job(cli, ok);
}

// What make and Slurm ask for that needs no run list. Returns -1 if it is none of that.
static int serve(const Cli *cli) {
  const Arguments *arguments = &cli->arguments;
  if (wants_cores)
    return printf("%zu\n", cores_available(cli->ctx)) < 0;
  if (!arguments->operand_count)
    CLI_USAGE_ERROR(cli, "name a run list");
  if (stream)
    return end_job(cli, simulate_chain(cli->ctx, stream, arguments->operands[0],
                                       arguments->operands + 1, arguments->operand_count - 1));
  return step.log ? make_file(cli) : -1;
}

static Text plan(const Cli *cli, RunList list, const Pilots *pilots) {
  Context *ctx = cli->ctx;
  if (form == OF_RUNS)
    return listing_text(ctx, list);
  Text text = text_new(ctx);
  if (form == OF_FOLDING) {
    text_printf(&text, "%.0f\n", ceil(listing_cost(list).folding));
    return text;
  }
  Chains chains;
  cli_check(cli, chains_plan(ctx, pilots->table_count ? pilots->lacking : list, raw, &chains));
  bool is_done = true;
  for (size_t k = 0; k < chains.count; k++)
    is_done &= chains.items[k].exists;
  if (form == FOR_MAKE && !pilots->table_count && !is_done)
    listing_check_cost(ctx, list);
  if (form == OF_MISSING)
    return plan_of_missing(ctx, &chains);
  text = plan_for_make(ctx, list, pilots, &chains);
  cli_check(cli, choices_describe(ctx, list, (InputsChoice)inputs, &text));
  return text;
}

int main(int argc, char **argv) {
  (void)argc;
  Cli cli = cli_start(&TOOL, argv);
  const Arguments *arguments = &cli.arguments;
  const int served = serve(&cli);
  if (served >= 0)
    return served;
  const char *path = arguments->operands[0];
  if (!strcmp(path, "help") && !file_exists(path))
    cli_start(&TOOL, (char *[]){argv[0], context_format(cli.ctx, "--help"), NULL});
  if (form == NO_PLAN && !logs &&
      (chain_factor != 1 || variation.scale != 1 || variation.replica || arguments->output))
    CLI_USAGE_ERROR(
        &cli,
        "use CHAINS=, SCALE=, REPLICA= and OUT= in place of --chains, --scale, --replica and -o");
  RunRequests requests;
  Pilots pilots = {cli.ctx, work};
  RunList list = {0};
  cli_check(&cli, run_requests_read(cli.ctx, path, &requests) &&
                      (pilots_complete(&pilots, requests, variation, &list) ||
                       FAIL(cli.ctx, "%s: %s", path, cli.ctx->error)));
  // make plans again after each round of pilots, and the list's warnings come before the first run.
  if (form != FOR_MAKE || has_warned)
    cli.ctx->warning_count = 0;
  if (form == NO_PLAN && !logs)
    cli_check(&cli, launch_make(cli.ctx, &(Launch){argv[0], XY_FILES, path, arguments->operands + 1,
                                                   arguments->operand_count - 1, dry_run, jobs}));
  cli_check(&cli, chains_share_out(cli.ctx, list, raw, chain_factor));
  bool any_failed = false;
  Text text =
      logs ? warnings_summarize(cli.ctx, logs, list, &any_failed) : plan(&cli, list, &pilots);
  if (logs && variation.scale >= 1)
    pilots_report_misses(&pilots, list, &text);
  const int status = cli_finish_text(&cli, &text);
  return any_failed ? EXIT_BAD_DATA : status;
}
