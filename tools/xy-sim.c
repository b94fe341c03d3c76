#include "base/file.h"
#include "cli/simulation.h"
#include "cli/system_options.h"
#include "eft/inputs.h"
#include "record/checkpoint.h"
#include "stream/times.h"
#include "system/surprises.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

static Plan plan = {.run = {.warmup = 200, .seed = 1, .resolution = 1}};
static Redraws redraws = {.marks = UINT64_MAX, .graphs = UINT64_MAX}; // auto
static SystemOptions parameters;
static uint64_t chains = 1, jobs;
static uint32_t path, sampler, start_state;
static const char *sampler_names[MAX_SAMPLERS + 2] = {"auto"};
static const char *expected_cell;
static bool quiet, has_warned;
static double velocity, temperature, time_limit;

// The system's own come first.
static Option options[] = {
    [SYSTEM_OPTIONS] = {"temperature", "T", "in place of beta, 1/T", .real = &temperature,
                        .positive = true},
    {"velocity", "C", "the c of the default beta", .real = &velocity, .positive = true},
    {"sweeps", "N", "sweeps to write, of each chain", .count = &plan.sweeps, .min = 1, .max = 1e18,
     .required = true},
    {"warmup", "N", "sweeps before the first that is written", .count = &plan.run.warmup,
     .max = 1e18},
    {"seed", "S", "64-bit seed", .count = &plan.run.seed},
    {"chain", "K", "number of an independent chain of that seed", .count = &plan.run.chain},
    {"chains", "N", "so many chains from that one on, side by side", .count = &chains, .min = 1,
     .max = 1e5},
    {"jobs", "N", "at most N of them at once (default: one a core)", .count = &jobs, .min = 1},
    {"sampler", "NAME", "the algorithm; auto takes the first that applies", .choice = &sampler,
     .choices = sampler_names},
    {"start", "STATE", "what the copies of directed loops start from", .choice = &start_state,
     .choices = START_NAMES},
    {"redraws", "auto|R", "redraw each sweep's long loops R times, and average over them",
     .count = &redraws.redraws, .min = 1, .max = MAX_REDRAWS, .may_be_auto = true},
    {"marks", "auto|K", "mean number of elements that a redraw may change", .count = &redraws.marks,
     .max = 1e18, .may_be_auto = true},
    {"graphs", "auto|G", "redraws whose loops are listed, for xy-hist and xy-reweight",
     .count = &redraws.graphs, .min = 1, .max = MAX_GRAPHS, .may_be_auto = true},
    {"resolution", "N", "list loops N times shorter, for a histogram with N times the modes",
     .count = &plan.run.resolution, .min = 1, .max = MAX_RESOLUTION},
    {"all-clusters", NULL, "list the short loops too", .flag = &plan.run.all_clusters},
    {"snapshots", NULL, "write each sweep's state at one time, for xy-corr",
     .flag = &plan.run.snapshots},
    {"times", "N", "write each sweep's correlations on N steps of beta, for xy-corr --time",
     .count = &plan.run.times, .min = 2, .max = MAX_TIMES},
    {"at", "K[+K...]", "at these wave vectors (default: the order parameter's)",
     .text = &plan.run.at},
    {"checkpoint", "FILE", "save the state in FILE, and continue from it if it exists; needs -o",
     .path = &plan.checkpoint},
    {"checkpoint-every", "N", "sweeps between checkpoints (default: about ten seconds' worth)",
     .count = &plan.save_every, .min = 1},
    {"time-limit", "SECONDS", "stop at a checkpoint after this long, with status 1",
     .real = &time_limit, .positive = true},
    {"force", NULL, "overwrite an existing stream, or its .part", .flag = &plan.force},
    {"plain", NULL, "do not compress (the default on a terminal)", .flag = &plan.plain},
    {"quiet", NULL, "show no progress on a terminal", .flag = &quiet},
    {"warned", NULL, "a study has warned of the system already", .flag = &has_warned,
     .is_hidden = true},
    {"expect", "NAME", "the name that a study has found for the cell's file",
     .text = &expected_cell, .is_hidden = true},
    VECTOR_OPTION(path),
    {0}};

static void list_samplers(Text *text) {
  text_printf(text, "\n  The samplers:\n\n");
  for (const SamplerType *const *type = SAMPLERS; *type; type++)
    text_printf(text, "    %-10s %s\n", (*type)->name, (*type)->help);
}

static const Tool TOOL = {
    "xy-sim",
    "quantum Monte Carlo of XXZ models on any lattice, with loops, clusters and worms",
    "  xy-sim --size L --sweeps N [OPTION...]\n"
    "  xy-sim --lattice NAME|FILE --cells AxB --beta BETA --sweeps N [OPTION...]\n",
    "  Samples\n"
    "\n"
    "    H = sum J [-(S1 S1 + S2 S2) + delta S3 S3] - B sum S1 - h sum S3 + D sum (S3)^2\n"
    "\n"
    "  by default for spin 1/2 on a periodic L x L lattice with J = a = hbar = 1. It writes\n"
    "  a stream: a line of text for each sweep, inside Zstandard frames. The same options\n"
    "  give the same text on any machine. Only with --slices can the C library's last bit\n"
    "  make a difference.\n"
    "\n"
    "  delta 0 is the XY model, and -1 the Heisenberg ferromagnet. On a bipartite\n"
    "  lattice, 1 is the antiferromagnet with one sublattice turned, so that S1 and B\n"
    "  are staggered. On the square, c is about 0.78 at delta -0.5, 1.42 at 0.5 and\n"
    "  1.66 at 1.\n"
    "\n"
    "  The named cells are rectangles:\n"
    "\n"
    "    lattice       sites  sides      --coupling is J on\n"
    "    chain         1      1\n"
    "    ladder        2      1          the rungs\n"
    "    square        1      1x1\n"
    "    dimers        2      2x1        every other bond along x, in columns\n"
    "    bilayer       2      1x1        the bonds between the layers\n"
    "    triangular    2      1x1.732\n"
    "    honeycomb     4      3x1.732\n"
    "    kagome        6      2x3.464\n"
    "    cubic         1      1x1x1      the bonds along z\n"
    "\n"
    "  Your own cell, or a graph's edge list, is a table; xy-lattice --help has its forms, and\n"
    "  xy-lattice shows what will be simulated. Couplings may have either sign, unless that\n"
    "  frustrates the spins in the plane.\n"
    "\n"
    "  --jxy and --jz give a named cell the textbook's bonds, of either sign. B then lies along\n"
    "  the order in the plane, and --jz -1 --field B is the Ising model in a transverse field.\n"
    "\n"
    "  With --dilution, --bond-disorder or --field3-disorder, each of the --chains is a\n"
    "  sample of its own, which its seed and number fix. Readers average over them.\n"
    "\n"
    "  --times works with both samplers, but not with B, --slices or --redraws. Take N so\n"
    "  that a step of beta/N is under 1/gap. xy-corr --help says how to write --at.\n",
    "  xy-sim --size 16 --sweeps 1e4 --redraws auto --graphs 1 | xy-obs\n"
    "  xy-sim --lattice chain --spin 1 --size 64 --delta 1 --beta 32 --sweeps 1e4 | xy-obs\n"
    "  xy-sim --size 16 --beta 8 --delta 1 --field3 2 --sweeps 2000 | xy-obs\n"
    "  xy-sim --size 8 --beta 4 --jz -1 --field 1.52 --sweeps 500 | xy-obs\n"
    "  xy-sim --size 8 --beta 8 --dilution 0.2 --chains 500 --sweeps 100 | xy-obs\n",
    options,
    "  Directed loops have no redraws, --slices or histogram of Phi, and with B no\n"
    "  --snapshots. A sweep updates four copies of the system. One starts polarized, one\n"
    "  staggered, and two hot, to cool in the first half of the warm-up. If they disagree,\n"
    "  readers give no average. The warm-up also fixes the number of worms in a sweep, so\n"
    "  keep at least 50 sweeps of it.\n"
    "\n"
    "  With an easy axis, with B, and near delta -1, clusters take turns with the worms, up to\n"
    "  32 times in a sweep. A warm-up of 32 sweeps or more then goes on until the copies agree,\n"
    "  and leaves a metastable phase behind. It takes at most 64 times --warmup, or 6400\n"
    "  sweeps if that is more. Up to 36 sites whose terms compete are also tempered.\n"
    "\n"
    "  --redraws gives many exact graphs for the price of a few sweeps, and so far\n"
    "  smaller errors in the same time; only the energy and the specific heat gain\n"
    "  nothing. auto is tuned for histograms, or with --graphs 1 for xy-obs. It needs\n"
    "  continuous time. On other lattices auto first tries a few sweeps, the same on\n"
    "  every machine, and takes no redraws unless those promise a gain.\n"
    "\n"
    "  Below delta -0.5 the peak of Phi is too narrow for the default --resolution.\n"
    "  1.3/sqrt(1 + delta) serves. It changes no graph, and makes the stream larger.\n"
    "\n"
    "  With --checkpoint the stream grows in place, and lacks only its end line until\n"
    "  it is whole. After a signal, the time limit or a crash, the same command goes\n"
    "  on; a larger --sweeps extends a finished run. Without it, -o FILE is written\n"
    "  as FILE.part and renamed at the end.\n"
    "\n"
    "  --chains gives the text of `cat` of their streams. They wait for their turn\n"
    "  beside -o FILE, or else in TMPDIR. With --checkpoint FILE they stay in\n"
    "  FILE.K.zst, so that the run can grow; remove FILE* once it need not. They take\n"
    "  no more cores than taskset, SLURM_CPUS_PER_TASK or a cgroup's quota allow. If one\n"
    "  dies the others stop, and FILE.part has all that they have done.\n"
    "\n"
    "  Limits, with n the sum of 2S over the sites: n <= 5242880, S <= 10, beta n <= 2.5e8\n"
    "  (2e7 with --all-clusters), B beta n <= 5e6 (1e7 on the default lattice up to\n"
    "  L = 1024), 1e8 bonds, each counted (2S)(2S') times, and 2.5e8 elements of the\n"
    "  graph. --slices needs the default lattice, an even L <= 1024,\n"
    "  beta/N <= 16 and delta 0. A sweep has at most 1e6 marks, 1e6 redraws and 1e4\n"
    "  listed graphs. Directed loops need |h|, |D| <= 1e6, and at most 3e7 of\n"
    "  beta [(1 + |delta|)/2 sum J (2S)(2S') + (B + |h| + |D| S/2) n], which is about their\n"
    "  vertices; the four copies take 100 bytes for each. Their tables take 1.5 (2S + 1)^2 kB\n"
    "  for each bond of another coupling, and at most 3 GB. --times needs N n <= 2.5e8, and\n"
    "  with K wave vectors N K <= 1e6, and n K <= 2e7 unless they are `all` or nearly so.\n",
    list_samplers};

static Cli cli;
static bool check_cell(const System *system) {
  return !expected_cell || !strcmp(system->lattice->cell.name, expected_cell) ||
         FAIL(cli.ctx,
              "the cell's file %s has changed since the study began; start the study again",
              parameters.description.of[KEY_LATTICE]);
}

static void complete_plan(void) {
  cli_files(&cli, 0);
  System *system = &plan.run.system;
  *system = cli_system(&cli, &parameters);
  cli_check(&cli, check_cell(system));
  const bool has_velocity = options_given(&cli.arguments, "velocity");
  const bool has_default_beta = system->beta == 0 && temperature == 0 && !has_velocity;
  if (temperature > 0 && (system->beta > 0 || has_velocity))
    CLI_USAGE_ERROR(&cli, "--temperature excludes --beta and --velocity");
  if (system->beta == 0)
    system->beta = temperature > 0 ? 1 / temperature : system_size(system) / velocity;
  if (plan.run.chain > UINT64_MAX - (chains - 1))
    CLI_USAGE_ERROR(&cli, "the last of the --chains would be beyond 2^64 - 1");
  plan.run.method = sampler ? sampler_names[sampler] : NULL;
  plan.run.start = (Start)start_state;
  plan.path = (VectorPath)path;
  plan.output = cli.arguments.output;
  plan.plain |= !plan.output && isatty(STDOUT_FILENO);
  if (plan.checkpoint && (!plan.output || file_same(plan.output, plan.checkpoint)))
    CLI_USAGE_ERROR(&cli, "--checkpoint needs -o with another file, for the stream to continue");
  if (time_limit > 0 && !plan.checkpoint)
    CLI_USAGE_ERROR(&cli, "--time-limit needs --checkpoint");
  if (redraws.redraws)
    plan.run.redraws = redraws;
  else if (redraws.marks != OPTION_AUTO || redraws.graphs != OPTION_AUTO)
    CLI_USAGE_ERROR(&cli, "--marks and --graphs belong to --redraws");
  if (has_default_beta && !system_is_square(cli.ctx, system))
    CLI_USAGE_ERROR(&cli,
                    "this lattice needs --beta or --velocity, or --temperature: the default c "
                    "is that of the square at spin 1/2");
  cli_check_usage(&cli, run_complete(cli.ctx, WITH_TRIALS, &plan.run));
  if (plan.checkpoint)
    checkpoint_keep_version(cli.ctx, plan.checkpoint, &plan.run);
  if (!has_warned)
    system_warn(cli.ctx, system);
  if (has_default_beta && perturbations_any(&system->perturbations))
    CLI_USAGE_ERROR(&cli, "--field3 and --single-ion need --beta or --temperature, as disorder "
                          "does: the default c is the XY model's");
  if (has_default_beta && system->delta != 0)
    CLI_USAGE_ERROR(
        &cli,
        "--delta needs --beta or --velocity, or --temperature: the default c is the XY model's");
}

int main(int argc, char **argv) {
  (void)argc;
  velocity = PAPER_INPUTS.value[VELOCITY];
  for (size_t k = 0; SAMPLERS[k]; k++)
    sampler_names[k + 1] = SAMPLERS[k]->name;
  cli_system_options(&parameters, options);
  cli = cli_start(&TOOL, argv);
  complete_plan();
  return simulation_run(&cli, &(Simulation){plan, chains, jobs, time_limit, quiet});
}
