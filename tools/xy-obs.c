#include "cli/cli.h"
#include "measure/observables.h"

static StreamInput input;
static bool with_samples;

static const Option OPTIONS[] = {
    STREAM_OPTIONS(input),
    {"samples", NULL, "add the jackknife samples as columns, for xy-fit", .flag = &with_samples},
    {0}};

static const Tool TOOL = {
    "xy-obs",
    "energy, susceptibilities, stiffness and windings of cluster streams",
    "  xy-obs [OPTION...] [STREAM...]\n",
    "  Prints the columns observable, value, error and tau, in units J = a = 1. The\n"
    "  error is a jackknife's; tau is the integrated autocorrelation time in sweeps,\n"
    "  1/2 without correlation. A run too short for its errors gets a warning.\n"
    "\n"
    "    energy         exchange energy per site, without the field's term\n"
    "    chi1           beta L^2 <Phi_1^2>, the order parameter's susceptibility\n"
    "    chi3           beta <(sum S3)^2>/L^2, the uniform susceptibility\n"
    "    stiffness      (<Wx^2> + <Wy^2>)/(2 beta)\n"
    "    winding_x2     <Wx^2>; likewise winding_y2 and winding_t2\n"
    "    specific_heat  per site; in continuous time only\n"
    "    binder         <Phi_1^4>/<Phi_1^2>^2: 3 for a Gaussian, 3/2 for a ring\n"
    "    phi1           <Phi_1>, the magnetization per site along the field\n"
    "\n"
    "  A run in a field has energy and phi1; a run at B = 0 has all but phi1.\n",
    "  xy-sim --size 8 --sweeps 1e5 --redraws auto --graphs 1 | xy-obs\n",
    OPTIONS};

int main(int argc, char **argv) {
  (void)argc;
  Cli cli = cli_start(&TOOL, argv);
  cli_streams(&cli, &input);
  Observables observables;
  cli_check(&cli, observables_measure(cli.ctx, &input, &observables));

  const size_t blocks = observables.items[0].estimate.sample_count;
  Output out = cli_output(&cli);
  cli_note_streams(&out, &observables.streams);
  output_note(&out, "blocks", "%zu", blocks);
  output_columns(&out, "observable value error tau");
  output_sample_columns(&out, "value", with_samples ? blocks : 0);
  for (size_t k = 0; k < observables.count; k++) {
    const Observable *item = &observables.items[k];
    output_word(&out, item->name);
    output_estimate(&out, item->estimate);
    output_real(&out, item->tau, 3);
    if (with_samples)
      output_samples(&out, item->estimate);
    output_end_row(&out);
  }
  return cli_finish(&cli, &out);
}
