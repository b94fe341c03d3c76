#include "cli/cli.h"
#include "correlate/decay.h"
#include "correlate/report.h"
#include "measure/report.h"

static StreamInput input;
static const char *waves;
static bool in_time, by_momentum, in_summary;

static const Option OPTIONS[] = {
    {"at", "K[+K...]|all", "print the structure factors at these wave vectors instead",
     .text = &waves},
    {"momentum", NULL, "print them at all q of the cells, as if a cell's sites stood at one place",
     .flag = &by_momentum},
    {"summary", NULL, "print only S(0) and the correlation length", .flag = &in_summary},
    {"time", NULL, "print the correlations in imaginary time, of xy-sim --times", .flag = &in_time},
    STREAM_OPTIONS(input),
    {0}};

static const Tool TOOL = {
    "xy-corr",
    "correlations in space and imaginary time, structure factors and the correlation length",
    "  xy-corr [--at K[+K...] | --momentum | --summary | --time] [OPTION...] [STREAM...]\n",
    "  Reads streams from xy-sim --snapshots, or with --time from xy-sim --times, and sums\n"
    "  over all flips of their loops. With directed loops, S1 comes from the worms' paths\n"
    "  and S3 from the spins.\n"
    "\n"
    "    (default)   from to x y z c1 c1_err c3 c3_err distance r\n"
    "    --at        kx ky kz s1 s1_err s3 s3_err\n"
    "    --momentum  qx qy qz s1 s1_err s3 s3_err\n"
    "    --summary   observable value error tau, as xy-obs, with the rows\n"
    "                structure_factor and correlation_length\n"
    "    --time      kx ky kz time s1 s1_err s3 s3_err [s_plus s_plus_err] excited heat\n"
    "\n"
    "  c1 is <S1 S1> and c3 is <S3 S3>, of site `from` of a cell and site `to` of the\n"
    "  cell x, y and z cells further on. r is the distance of the sites, and `distance`\n"
    "  that of their cells, both the shorter way around. Along an open axis the steps may\n"
    "  be negative, and the mean is over the pairs that exist. In a field nothing is\n"
    "  subtracted from c1 or c3.\n"
    "\n"
    "  S(k) = (1/n) sum exp(ik(r - r')) <S S'> over all pairs of the n sites, at their\n"
    "  places r. A wave vector is written as pi,2pi/3. 0,0:pi,0:pi,pi is all that the box\n"
    "  allows on these lines, and `all` those within 2 pi over the shortest bond. For\n"
    "  --momentum r is the place of a site's cell, counted in cells, and q is 0 to 2 pi.\n"
    "\n"
    "  S1 is in the frame of the couplings. With a cell's j = 1 the Neel peak of s1 is at\n"
    "  pi,pi. But --delta 1 has one sublattice turned: there S1 is the STAGGERED\n"
    "  component, c1 is positive, and the peak of s1 is at 0. S3 is never turned.\n"
    "\n"
    "  --time prints the same sum of <S(time) S'(0)>, less the product of the means, on\n"
    "  the N steps of beta and averaged over all origins of time. It is even about beta/2,\n"
    "  so the later rows repeat the earlier. Without xy-sim --at, s1 is the order\n"
    "  parameter's, and s3 that of k = 0. Directed loops add s_plus, the same sum of\n"
    "  <S-(time) S+(0)>, which is not even in a field. `excited` is the variance of M over n,\n"
    "  and `heat` the share of the energy that thermal magnons may have. xy-fit gap takes\n"
    "  this table.\n",
    "  xy-sim --size 16 --sweeps 1e4 --redraws auto --graphs 1 --snapshots |\n"
    "    xy-corr --summary\n"
    "  xy-sim --size 8 --sweeps 1e4 --times 16 --at 0,0:pi,0 | xy-corr --time\n",
    OPTIONS,
    "  structure_factor is S(0) of the order parameter. With q the least wave vector along\n"
    "  the box's first side and a the shortest bond, correlation_length is\n"
    "  a sqrt(S(0)/S(q) - 1)/(2 sin(q a/2)). This is the second-moment length. Far below a\n"
    "  gap it is about 1/sqrt(2) of the length on which c1 decays. In a field its S(0) and\n"
    "  S(q) are connected: they lack the part of the mean S1, which structure_factor and\n"
    "  s1 keep.\n"
    "\n"
    "  Redraws improve --summary, which then agrees with the others only within\n"
    "  their errors. An error that rests on a few rare loops is widened. A value that no\n"
    "  loop has reached gets the least error of the others in its column, or NaN. A table\n"
    "  has at most 2^24 samples unless --samples asks, or --time.\n"
    "\n"
    "  With disorder, all is averaged over the samples, and n counts the empty sites too.\n",
    .has_samples = true};

static void note_frame(Output *out, const System *system, bool is_of_order) {
  if (system_terms(system).is_turned)
    output_note(out, "remark",
                is_of_order ? "S1 is the order parameter, with the sign changed on the turned sites"
                            : "S1 is in the frame of the cell's couplings, and is not turned");
  else if (system->delta == 1 && system_components(system) == 3)
    output_note(out, "remark",
                "S1 is the antiferromagnet's staggered component, and S3 is not turned");
}

static int print_decays(Cli *cli) {
  static Decays decays;
  CLI_READ(cli, &input, decays_measure(cli->ctx, &input, &decays));
  Output out = cli_output(cli);
  const Run *run = &decays.streams.chains->run;
  cli_note_streams(&out, &decays.streams);
  note_frame(&out, &run->system, !run->at);
  report_error_parts(&out, decays.integral.items, decays.integral.count);
  decays_report(&out, &decays);
  return cli_finish(cli, &out);
}

int main(int argc, char **argv) {
  (void)argc;
  Cli cli = cli_start(&TOOL, argv);
  cli_streams(&cli, &input);
  if (in_time && waves)
    CLI_USAGE_ERROR(&cli, "with --time, the wave vectors are those of xy-sim --at");
  if (by_momentum + in_summary + in_time + !!waves > 1)
    CLI_USAGE_ERROR(&cli, "choose one of --momentum, --summary, --at and --time");
  if (in_time)
    return print_decays(&cli);
  const CorrelationForm form = in_summary    ? IN_SUMMARY
                               : by_momentum ? BY_MOMENTUM
                               : waves       ? AT_WAVES
                                             : BY_DISTANCE;
  static Correlations correlations;
  CLI_READ(&cli, &input, correlations_measure(cli.ctx, &input, form, waves, &correlations));
  Output out = cli_output(&cli);
  cli_note_streams(&out, &correlations.streams);
  note_frame(&out, &correlations.streams.chains->run.system, form == IN_SUMMARY);
  if (form == IN_SUMMARY) {
    report_averages(&out, &correlations.summary, false);
  } else {
    report_error_parts(&out, correlations.summary.items, correlations.summary.count);
    (form == BY_MOMENTUM ? report_momenta
     : waves             ? report_waves
                         : report_distances)(&out, &correlations, cli.arguments.samples);
  }
  correlations_free(&correlations);
  return cli_finish(&cli, &out);
}
