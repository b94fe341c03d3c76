#include "cli/cli.h"
#include "measure/reweight.h"

static StreamInput input;
static Reals fields;

static const Option OPTIONS[] = {{"field", "B,...",
                                  "the fields wanted; FIRST:LAST:STEP or :*FACTOR is a range",
                                  .reals = &fields, .max = 1e6, .required = true},
                                 STREAM_OPTIONS(input),
                                 {0}};

static const Tool TOOL = {
    "xy-reweight",
    "the magnetization at other fields than a run's own",
    "  xy-reweight --field B,... [OPTION...] [STREAM...]\n",
    "  Prints the columns field, phi1, phi1_err, ess, ln_z and ln_z_err, and then their\n"
    "  jackknife samples. Fields are in units of J. phi1 is the magnetization\n"
    "  per site; ln_z is ln Z(field)/Z(the run's field). ess, the effective sample\n"
    "  size, is (sum w)^2/sum w^2 in sweeps, each with the mean weight of its listed\n"
    "  graphs. Below 200, or below 1% of the run, a few sweeps have all the weight.\n"
    "  The row then has no values, and a warning says so.\n",
    "  xy-sim --size 8 --sweeps 1e5 | xy-reweight --field 0.01,0.02 | cut -f 1-4\n",
    OPTIONS,
    .has_samples = true};

int main(int argc, char **argv) {
  (void)argc;
  Cli cli = cli_start(&TOOL, argv);
  cli_streams(&cli, &input);
  Reweighted *targets = NEW(cli.ctx, Reweighted, fields.count);
  for (size_t k = 0; k < fields.count; k++)
    targets[k].field = fields.values[k];
  StreamSummary streams;
  CLI_READ(&cli, &input, reweight(cli.ctx, &input, targets, fields.count, &streams));

  Output out = cli_output(&cli);
  cli_note_streams(&out, &streams);
  output_columns(&out, "field phi1 phi1_err ess ln_z ln_z_err");
  for (const Reweighted *target = targets; target < targets + fields.count; target++) {
    output_exact(&out, target->field);
    output_estimate(&out, target->phi1);
    output_real(&out, target->effective_size, 7);
    output_estimate(&out, target->log_z);
    output_end_row(&out);
  }
  return cli_finish(&cli, &out);
}
