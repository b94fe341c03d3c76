#include "cli/cli.h"
#include "measure/report.h"
#include "system/hot_limit.h"

static StreamInput input;
static bool want_series;

static const Option OPTIONS[] = {
    STREAM_OPTIONS(input),
    {"each", NULL, "accept different systems, and print a row for each", .flag = &input.mixed},
    {"series", NULL, "print the history of each chain instead", .flag = &want_series},
    {"copies", NULL, "measure each copy of directed loops apart", .flag = &input.by_copy},
    {0}};

static void list_observables(Text *text) {
  for (size_t k = 0; k < OBSERVABLE_COUNT; k++)
    text_printf(text, "    %-14s %s\n", OBSERVABLES[k].name, OBSERVABLES[k].help);
}

static const Tool TOOL = {
    "xy-obs",
    "energy, susceptibilities, stiffness and windings of xy-sim's streams",
    "  xy-obs [OPTION...] [STREAM...]\n",
    "  Prints the columns observable, value, error and tau, in units J = a = 1. The\n"
    "  error is a jackknife's; tau is the integrated autocorrelation time in sweeps,\n"
    "  1/2 without correlation. Loops at B > 0 have the two energies and phi1, and at B = 0\n"
    "  all down to total_energy but phi1. Directed loops have all but phi1 and binder; at B > 0\n"
    "  they have phi1, and lack chi1, the stiffness and the windings.\n"
    "\n",
    "  xy-sim --size 8 --sweeps 1e5 --redraws auto --graphs 1 | xy-obs\n",
    OPTIONS,
    "  n counts the sites. In a box of sides La and volume v, the stiffness is the mean\n"
    "  of <Wa^2> La^2/(beta v) over the periodic axes, and only those have windings.\n"
    "  In an oblique box it is the mean over the directions in space.\n"
    "  At delta 1 the loops average over the directions of Phi, so that `stiffness`\n"
    "  tends to 2/3 of the spin stiffness rho as L grows.\n"
    "\n"
    "  The last four come where S3 can order: at |delta| > 1, or D < 0. O is the sum of S3,\n"
    "  staggered where the bonds' Jz > 0, which needs a pattern that suits all bonds.\n"
    "  structure3 and binder3 take it at one time. xy-corr --momentum shows any other pattern.\n"
    "\n"
    "  If the four copies of directed loops disagree, as where phases coexist, no tool gives\n"
    "  their average. --copies then has total_energy, m3, phi1 and the last four rows for\n"
    "  each, with a column copy.\n"
    "\n"
    "  A start that is out of equilibrium is dropped, and the blocks are at least 10\n"
    "  autocorrelation times long; all readers of a stream decide that alike. A row whose\n"
    "  tau is over 1/25 of the run has the error NaN. An error that rests on under 1000 rare\n"
    "  sweeps, as that of chi3 far below a gap, is widened, and is NaN if none occurred. It\n"
    "  is 0 for a winding that the bonds do not allow.\n"
    "\n"
    "  With disorder each chain is a sample, and the error is that of their scatter. Its\n"
    "  two parts are the columns error_samples, which only more --chains lower, and\n"
    "  error_sweeps. Variances, as in chi3, are taken within a sample, and are NaN if its\n"
    "  chain is too short for that. n counts vacancies too.\n"
    "\n"
    "  --each prints NAME and NAME_err for every observable, NaN where it is not\n"
    "  defined, and then the sweeps, the parameters and the lattice.\n"
    "  --series prints sweep, then the observables that are plain means, averaged\n"
    "  over `sweeps` sweeps from there on, and then seed and chain. A chain has a row\n"
    "  for each sweep, or for each 2, 4, 8, ... so that there are at most 2048.\n",
    list_observables,
    .has_samples = true};

int main(int argc, char **argv) {
  (void)argc;
  Cli cli = cli_start(&TOOL, argv);
  cli_streams(&cli, &input);
  if (input.mixed + want_series + input.by_copy > 1)
    CLI_USAGE_ERROR(&cli, "choose one of --each, --series and --copies");
  Output out = cli_output(&cli);
  if (want_series) {
    History history;
    cli_check(&cli, history_measure(cli.ctx, &input, &history));
    cli_note_streams(&out, &history.streams);
    report_history(&out, &history, input.skip);
    return cli_finish(&cli, &out);
  }
  Averages *systems = NULL;
  size_t count = 0;
  CLI_READ(&cli, &input, averages_measure(cli.ctx, &input, &systems, &count));
  if (input.mixed) {
    cli_note_systems(&out, systems->streams);
    report_systems(&out, systems, count);
  } else {
    cli_note_streams(&out, systems->streams);
    const System *system = &systems->streams->chains->run.system;
    output_note(&out, HOT_LIMIT_NOTE, "%s", hot_limit_text(cli.ctx, hot_limit_of(cli.ctx, system)));
    if (system->delta == 1 && system->field == 0 && system_components(system) == 3)
      output_note(&out, "remark",
                  "with three components, stiffness tends to 2/3 of rho as L grows");
    report_averages(&out, systems, input.by_copy);
  }
  return cli_finish(&cli, &out);
}
