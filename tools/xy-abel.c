#include "cli/inversion.h"
#include "import/parse.h"

static AbelOptions wanted = {.source = -1, .broadening = -1};
static bool want_skewness, no_window;
static Reals window;

static const Option OPTIONS[] = {
    {"moments", NULL, "print the mean and the variance of Phi", .flag = &wanted.moments},
    {"skewness", NULL, "with --moments, its skewness too", .flag = &want_skewness},
    {"potential", NULL, "print the constraint effective potential", .flag = &wanted.potential},
    {"forward", NULL, "go the other way, from p(Phi) to the density of Phi_1",
     .flag = &wanted.forward},
    {"window", "A,B",
     "the window rises from A to B standard deviations below the peak (default: from 7.5,4 on, as "
     "deep as it must be)",
     .reals = &window, .positive = true, .max = 100},
    {"tail", "S",
     "add to the moments what the window leaves out, taking p to fall as exp(S psi) there; the "
     "_sys columns are their change if S is 10% larger",
     .real = &wanted.tail, .min = 1, .max = 100},
    {"no-window", NULL, "take norm and moments over all rows", .flag = &no_window},
    {"no-normalize", NULL, "leave p on the scale of the input, and use no window",
     .flag = &wanted.no_normalize},
    {"psi", "X,...",
     "where the potential is wanted (default -0.3:0.45:0.005, or around a peak elsewhere); auto is "
     "a few points across the peak, for xy-fit",
     .reals = &wanted.psis, .min = -1e3, .max = 1e3, .may_be_auto = true},
    {"broaden", "V",
     "first convolve p with a Gaussian of variance V epsilon in psi, which leaves U_0 alone and "
     "adds V to k_0; auto is about the -k_0 of --constants",
     .real = &wanted.broadening, .max = 1, .may_be_auto = true},
    {"size", "L", "the lattice side, for a table without it", .real = &wanted.size, .min = 2,
     .max = 1e9},
    {"source", "H", "B beta L^2, for a table from a run in a field without its header",
     .real = &wanted.source, .max = 1e9},
    {"axis", "X", "the first column's value on the axis", .real = &wanted.axis, .min = -1e30,
     .max = 1e30},
    COMPONENTS_OPTION(wanted.components),
    INPUT_OPTIONS(wanted.given),
    {0}};

static const Tool TOOL = {
    "xy-abel",
    "the distribution of the magnetization's length, by Abel inversion",
    "  xy-abel [--moments | --potential | --forward] [OPTION...] [HISTOGRAM]\n",
    "  Inverts a histogram from xy-hist, or a table of your own with the columns\n"
    "  phi1, density and perhaps density_err (errors independent from row to row).\n"
    "  The field of a run is divided out first. Units are J = a = 1.\n"
    "\n"
    "    (default)    phi p p_err, with 2 pi int Phi p dPhi = 1\n"
    "    --moments    size mean mean_err variance variance_err; then the same\n"
    "                 without the window, and the weight outside it as a check;\n"
    "                 --skewness adds skewness skewness_err, after the samples\n"
    "    --potential  psi potential potential_err phi u u_err p p_err slope\n"
    "                 curvature curvature_err; NaN where p <= 0\n"
    "    --forward    phi1 density density_err\n"
    "\n"
    "  Jackknife samples follow. With epsilon = c/(rho L), psi = (Phi/M - 1)/epsilon.\n"
    "  The potential is U = -ln(p/N) with the theory's normalization N, and\n"
    "  u = U/L^3; slope is dU/dpsi and curvature is p''/p in psi. Without --broaden,\n"
    "  the columns broad_* repeat those with --broaden 0.003, for xy-fit.\n"
    "\n"
    "  Phi has three components at delta 1 on a bipartite lattice, and at delta -1.\n"
    "  Then 4 pi int Phi^2 p dPhi = 1. p and its moments need no theory. With a delta\n"
    "  or another lattice, psi needs your own M, rho and c. xy-eft defines it for a\n"
    "  cold solid, where u = U/L^4, and for the XXZ chain, which needs no constants.\n"
    "\n"
    "  Moments and potential are normalized under a smooth window that leaves out the\n"
    "  noise at small Phi. It deepens, or is dropped, until its bias is well below the\n"
    "  error; the bias of a --window is added to the error. A table without errors\n"
    "  gets a window only if asked, and its results have the error NaN. Nor does a\n"
    "  lattice of one dimension get one, since its p reaches down to 0. Rows on both\n"
    "  sides of the axis are averaged. Of more than 32768 rows, only some are printed,\n"
    "  with a warning.\n"
    "\n"
    "  It must see the low side of the peak, and refuses moments in a field above about\n"
    "  20/L^2. The window cannot allow for a second peak that is too faint for the errors\n"
    "  to show; --no-window can.\n"
    "\n"
    "  A histogram's smoothing is undone, and the errors include what the modes beyond\n"
    "  its last could add. U is NaN where that is over a quarter of p. If it is over a\n"
    "  tenth of the peak, p and U are refused, and need xy-sim --resolution.\n",
    "  xy-sim --size 16 --sweeps 1e4 --redraws auto | xy-hist | xy-abel --moments\n",
    OPTIONS,
    .has_samples = true};

static WindowRequest window_request(const Cli *cli) {
  if (wanted.moments + wanted.potential + wanted.forward > 1)
    CLI_USAGE_ERROR(cli, "choose one of --moments, --potential and --forward");
  if (!wanted.potential && (wanted.psis.count || !(wanted.broadening <= 0)))
    CLI_USAGE_ERROR(cli, "--psi and --broaden belong to --potential");
  if (want_skewness && !wanted.moments)
    CLI_USAGE_ERROR(cli, "--skewness belongs to --moments");
  if (wanted.tail > 0 && (!wanted.moments || no_window))
    CLI_USAGE_ERROR(cli, "--tail belongs to --moments with a window");
  if (window.count && (no_window || window.count != 2 || window.values[0] <= window.values[1]))
    CLI_USAGE_ERROR(cli, "--window needs A,B with A > B, and excludes --no-window");
  return (WindowRequest){window.count || wanted.tail > 0    ? WINDOW_FIXED
                         : no_window || wanted.no_normalize ? WINDOW_NONE
                                                            : WINDOW_AUTO,
                         window.count ? (Ramp){window.values[0], window.values[1]} : DEFAULT_RAMP,
                         .norm_only = !wanted.moments, .skewness = want_skewness};
}

int main(int argc, char **argv) {
  (void)argc;
  wanted.given.inputs = PAPER_INPUTS;
  Cli cli = cli_start(&TOOL, argv);
  cli_files(&cli, 1);
  wanted.request = window_request(&cli);
  Tables tables = {0};
  cli_check(&cli, tables_read(cli.ctx, cli.arguments.operands[0], &tables));
  Table *table = tables.items;
  if (tables.count > 1)
    cli_check(&cli, FAIL(cli.ctx, "%s holds several tables; merge chains in xy-hist", table->file));
  Output out = cli_output(&cli);
  inversion_run(&cli, &wanted, table, &out);
  return cli_finish(&cli, &out);
}
