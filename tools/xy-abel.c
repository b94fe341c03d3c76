#include "abel/report.h"
#include "base/number.h"
#include "cli/constants.h"
#include "import/parse.h"
#include "system/origin.h"
#include "table/cells.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static ConstantOptions given;
static bool want_moments, want_skewness, want_potential, want_forward, no_window, no_normalize;
static uint64_t components;
static Reals psis, window;
static double size, source = -1, broadening = -1, tail, axis;

static const Option OPTIONS[] = {
    {"moments", NULL, "print the mean and the variance of Phi", .flag = &want_moments},
    {"skewness", NULL, "with --moments, its skewness too", .flag = &want_skewness},
    {"potential", NULL, "print the constraint effective potential", .flag = &want_potential},
    {"forward", NULL, "go the other way, from p(Phi) to the density of Phi_1",
     .flag = &want_forward},
    {"window", "A,B",
     "the window rises from A to B standard deviations below the peak (default: from 7.5,4 on, as "
     "deep as it must be)",
     .reals = &window, .positive = true, .max = 100},
    {"tail", "S",
     "add to the moments what the window leaves out, taking p to fall as exp(S psi) there; the "
     "_sys columns are their change if S is 10% larger",
     .real = &tail, .min = 1, .max = 100},
    {"no-window", NULL, "take norm and moments over all rows", .flag = &no_window},
    {"no-normalize", NULL, "leave p on the scale of the input, and use no window",
     .flag = &no_normalize},
    {"psi", "X,...",
     "where the potential is wanted (default -0.3:0.45:0.005, or around a peak elsewhere); auto is "
     "a few points across the peak, for xy-fit",
     .reals = &psis, .min = -1e3, .max = 1e3, .may_be_auto = true},
    {"broaden", "V",
     "first convolve p with a Gaussian of variance V epsilon in psi, which leaves U_0 alone and "
     "adds V to k_0; auto is about the -k_0 of --constants",
     .real = &broadening, .max = 1, .may_be_auto = true},
    {"size", "L", "the lattice side, for a table without it", .real = &size, .min = 2, .max = 1e9},
    {"source", "H", "B beta L^2, for a table from a run in a field without its header",
     .real = &source, .max = 1e9},
    {"axis", "X", "the first column's value on the axis", .real = &axis, .min = -1e30, .max = 1e30},
    COMPONENTS_OPTION(components),
    INPUT_OPTIONS(given),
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
    "  or another lattice, psi needs your own M, rho and c; see xy-eft.\n"
    "\n"
    "  Moments and potential are normalized under a smooth window that leaves out the\n"
    "  noise at small Phi. It deepens, or is dropped, until its bias is well below the\n"
    "  error; the bias of a --window is added to the error. A table without errors\n"
    "  gets a window only if asked, and its results have the error NaN. Rows on both\n"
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

static const RoleNames HISTOGRAM = {{"phi1 phi_1 x phi r radius", "density p y ptilde",
                                     "density_err p_err y_err err error sigma dy"}};
static const RoleNames DISTRIBUTION = {
    {"phi r x radius", "p density y", "p_err density_err y_err err error sigma dy"}};

typedef struct {
  double field, smoothing, last_mode;
  LatticeBox box;
  Constants constants;
} Header;

static LatticeBox read_lattice_box(const Cli *cli, const Table *table) {
  StatedBox said = {origin_lattice(cli->ctx, table, NULL), size};
  said.perturbations = origin_perturbations(table, NULL);
  said.caveats = origin_caveats(cli->ctx, table, said.description);
  LatticeBox box;
  cli_check(cli, table_note_number(cli->ctx, table, "beta", &said.beta) &&
                     table_note_number(cli->ctx, table, "delta", &said.delta) &&
                     (lattice_box_new(cli->ctx, said, &box) ||
                      FAIL(cli->ctx, "%s: %s", table->file, cli->ctx->error)));
  box.magnet = cli_magnet(cli, box.magnet, components);
  return box;
}

// The caller sees to the size and the field.
static void pass_on_system(const Table *table, Magnet magnet, Output *out) {
  for (const Note *note = table->notes; note < table->notes + table->note_count; note++)
    if (name_is_among(note->key, "configurations stream warning " CAVEAT_NOTE) ||
        ((parameter_named(note->key) < SYSTEM_PARAMETERS ||
          lattice_key_named(note->key) < LATTICE_KEYS) &&
         !name_is_among(note->key, "size field components")))
      output_note(out, note->key, "%s", note->value);
  output_note(out, "components", "%u", magnet.components);
}

// Takes the run's parameters from the table, and passes them on.
static Header read_header(const Cli *cli, Table *table, Output *out) {
  if (source < 0 && size == 0)
    table_adopt_comments(cli->ctx, table, want_potential || tail > 0 ? "size" : "size beta field");
  Header h = {0};
  const double given_size = size;
  cli_check(cli, table_note_number(cli->ctx, table, "size", &size) &&
                     table_note_number(cli->ctx, table, "field", &h.field) &&
                     table_note_number(cli->ctx, table, "smoothing", &h.smoothing) &&
                     table_note_number(cli->ctx, table, "last-mode", &h.last_mode));
  if (h.smoothing < 0 || h.last_mode < 0 || h.smoothing * h.last_mode > 6)
    cli_check(cli, FAIL(cli->ctx, "%s: the header's smoothing and last-mode are impossible",
                        table->file));
  if (given_size > 0 && given_size != size)
    CLI_USAGE_ERROR(cli, "--size %g differs from the table's size %g", given_size, size);
  h.box = read_lattice_box(cli, table);
  if (h.field != 0 && perturbations_have_disorder(&h.box.magnet.perturbations))
    cli_check(cli, FAIL(cli->ctx,
                        "%s: a field cannot be divided out of an average over disorder, since each "
                        "sample has its own norm; simulate at field 0",
                        table->file));
  if (source < 0 && h.field != 0 && !want_forward && !(h.field > 0 && size > 0 && h.box.beta > 0))
    cli_check(cli, FAIL(cli->ctx, "%s: a field needs a positive size and beta in the header",
                        table->file));
  source = want_forward ? 0 : source < 0 ? h.field * h.box.beta * h.box.sites : source;
  output_note(out, "input", "cksum %" PRIu32, table->checksum);
  if (size > 0)
    output_note(out, "size", "%s", number_exact(size).text);
  pass_on_system(table, h.box.magnet, out);
  constants_read(cli, &given);
  cli_check(cli, constants_find(cli, &given, h.box.magnet, &h.constants));
  if (table_note(table, "field"))
    output_note(out, h.field != 0 ? "simulated-field" : "field", "%s", number_exact(h.field).text);
  return h;
}

static Scaling lattice_scaling(const Cli *cli, Output *out, const Header *h) {
  const Magnet magnet = h->box.magnet;
  const Inputs inputs = h->constants.inputs;
  Geometry geometry;
  cli_check(cli, magnet_check_symmetry(cli->ctx, magnet, size));
  cli_check_usage(cli, constants_check(cli->ctx, &h->constants, magnet, MAGNETIZATION));
  cli_check(cli, (size > 0 || FAIL(cli->ctx, "psi needs the lattice side: give --size")) &&
                     geometry_new(cli->ctx, h->box, inputs.value[VELOCITY], &geometry));
  constants_note(out, &given, magnet, &inputs);
  return eft_scaling(&geometry, inputs.value);
}

static WindowRequest window_request(const Cli *cli) {
  if (want_moments + want_potential + want_forward > 1)
    CLI_USAGE_ERROR(cli, "choose one of --moments, --potential and --forward");
  if (!want_potential && (psis.count || !(broadening <= 0)))
    CLI_USAGE_ERROR(cli, "--psi and --broaden belong to --potential");
  if (want_skewness && !want_moments)
    CLI_USAGE_ERROR(cli, "--skewness belongs to --moments");
  if (tail > 0 && (!want_moments || no_window))
    CLI_USAGE_ERROR(cli, "--tail belongs to --moments with a window");
  if (window.count && (no_window || window.count != 2 || window.values[0] <= window.values[1]))
    CLI_USAGE_ERROR(cli, "--window needs A,B with A > B, and excludes --no-window");
  return (WindowRequest){window.count || tail > 0    ? WINDOW_FIXED
                         : no_window || no_normalize ? WINDOW_NONE
                                                     : WINDOW_AUTO,
                         window.count ? (Ramp){window.values[0], window.values[1]} : DEFAULT_RAMP,
                         .norm_only = !want_moments, .skewness = want_skewness};
}

// One digit serves. It is never nothing, since xy-fit takes that for a table that was not
// broadened.
static double suited_broadening(const Cli *cli, double k0) {
  if (isnan(k0))
    CLI_USAGE_ERROR(cli, "--broaden auto needs --constants with k0 or kappa");
  return strtod(context_format(cli->ctx, "%.1g", fmax(-k0, 1e-4)), NULL);
}

// Across the peak, which three components have twice as far out.
static Reals suited_psis(Context *ctx, uint32_t parts) {
  const int first = parts == 3 ? 0 : -2, last = parts == 3 ? 8 : 10;
  Reals out = {NEW(ctx, double, (size_t)(last - first + 1))};
  for (int k = first; k <= last; k++)
    out.values[out.count++] = k * (parts - 1.0) / 40;
  return out;
}

static bool has_theory(const Header *h) {
  const Magnet magnet = h->box.magnet;
  const Material *material = magnet.material;
  const bool *is_given = h->constants.is_given;
  return magnet_is_xy(magnet) ||
         (material->dimension > 1 && !material->is_open && is_given[STIFFNESS] &&
          (is_given[VELOCITY] || magnet_is_thermal(magnet)));
}

static bool invert(const Cli *cli, Output *out, const Profile *profile, WindowRequest request,
                   const Header *h) {
  Report report = {out, ring_new(profile), request, size, !no_normalize};
  if (size > 0 && h->box.beta > 0 && has_theory(h))
    report.request.central_weight = eft_twisted_weight(&h->box, h->constants.inputs.value);
  if (want_potential || tail > 0)
    report.scaling = lattice_scaling(cli, out, h);
  if (psis.count && isnan(*psis.values))
    psis = suited_psis(cli->ctx, h->box.magnet.components);
  if (isnan(broadening))
    broadening = suited_broadening(cli, h->constants.k0);
  if (tail > 0)
    report.request.tail_slope = tail / (report.scaling.magnetization * report.scaling.epsilon);
  return want_moments     ? report_moments(&report)
         : want_potential ? report_potential(&report, psis.values, psis.count, broadening)
                          : report_distribution(&report);
}

int main(int argc, char **argv) {
  (void)argc;
  given.inputs = PAPER_INPUTS;
  Cli cli = cli_start(&TOOL, argv);
  cli_files(&cli, 1);
  const WindowRequest request = window_request(&cli);
  Tables tables = {0};
  cli_check(&cli, tables_read(cli.ctx, cli.arguments.operands[0], &tables));
  Table *table = tables.items;
  if (tables.count > 1)
    cli_check(&cli, FAIL(cli.ctx, "%s holds several tables; merge chains in xy-hist", table->file));
  if (!want_forward && table_note(table, "window"))
    cli_check(&cli, FAIL(cli.ctx, "%s is already inverted; give the histogram", table->file));
  Output out = cli_output(&cli);
  const Header header = read_header(&cli, table, &out);
  Profile profile;
  const ProfileOptions options = {
      want_forward ? DISTRIBUTION : HISTOGRAM,
      {header.smoothing, header.last_mode, source, table_note(table, "spikes") != NULL},
      axis,
      want_forward,
      no_normalize,
      header.box.magnet.components == 3,
      (want_moments || want_potential) && !no_normalize};
  cli_check(&cli, profile_from_table(cli.ctx, table, &options, &profile));
  if (want_forward)
    report_projection(&out, &profile);
  else
    cli_check(&cli, invert(&cli, &out, &profile, request, &header));
  return cli_finish(&cli, &out);
}
