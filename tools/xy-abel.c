#include "abel/potential.h"
#include "base/number.h"
#include "cli/cli.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static Inputs inputs;
static bool want_moments, want_potential, want_forward, no_window, no_normalize;
static Reals psis, window;
static double size, source = -1, broadening, tail;

static const Option OPTIONS[] = {
    {"moments", NULL, "print the mean and the variance of Phi", .flag = &want_moments},
    {"potential", NULL, "print the constraint effective potential", .flag = &want_potential},
    {"forward", NULL, "go the other way, from p(Phi) to the density of Phi_1",
     .flag = &want_forward},
    {"window", "A,B",
     "the window rises from A to B standard deviations below the peak (default 7.5,4)",
     .reals = &window, .positive = true, .max = 100},
    {"tail", "S",
     "add to the moments what the window leaves out, taking p to fall as exp(S psi) there; the "
     "_sys columns are their change if S is 10% larger",
     .real = &tail, .min = 1, .max = 100},
    {"no-window", NULL, "take norm and moments over all rows", .flag = &no_window},
    {"no-normalize", NULL, "leave p on the scale of the input", .flag = &no_normalize},
    {"psi", "X,...", "where the potential is wanted (default -0.3:0.45:0.005)", .reals = &psis,
     .min = -1e3, .max = 1e3},
    {"broaden", "V",
     "first convolve p with a Gaussian of variance V epsilon in psi, which leaves U_0 alone and "
     "adds V to k_0",
     .real = &broadening, .max = 1},
    {"size", "L", "the lattice side, for a table without it", .real = &size, .min = 2, .max = 1e9},
    {"source", "H", "B beta L^2, for a table from a run in a field without its header",
     .real = &source, .max = 1e9},
    INPUT_OPTIONS(inputs),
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
    "                 without the window, and the weight outside it as a check\n"
    "    --potential  psi potential potential_err phi u u_err p p_err slope\n"
    "                 curvature curvature_err; NaN where p <= 0\n"
    "    --forward    phi1 density density_err\n"
    "\n"
    "  Jackknife samples follow. With epsilon = c/(rho L), psi = (Phi/M - 1)/epsilon.\n"
    "  The potential is U = -ln(p/N) with the theory's normalization N, and\n"
    "  u = U/L^3; slope is dU/dpsi and curvature is p''/p in psi. Moments and\n"
    "  potential are normalized under a smooth window that leaves out the noise at\n"
    "  small Phi.\n",
    "  xy-sim --size 16 --sweeps 1e4 | xy-hist | xy-abel --moments | cut -f 1-5\n",
    OPTIONS};

static const ProfileColumns HISTOGRAM = {"phi1 phi_1 x phi", "density p y ptilde",
                                         "density_err p_err y_err err error sigma dy"};
static const ProfileColumns DISTRIBUTION = {"phi r x", "p density y",
                                            "p_err density_err y_err err error sigma dy"};

typedef struct {
  double beta, field, smoothing;
} Header;

// Takes the run's parameters from the table, and passes them on.
static Header read_header(const Cli *cli, const Table *table, Output *out) {
  Header h = {0};
  const double given_size = size;
  cli_check(cli, table_note_number(cli->ctx, table, "size", &size) &&
                     table_note_number(cli->ctx, table, "beta", &h.beta) &&
                     table_note_number(cli->ctx, table, "field", &h.field) &&
                     table_note_number(cli->ctx, table, "smoothing", &h.smoothing));
  if (given_size > 0 && given_size != size)
    CLI_USAGE_ERROR(cli, "--size %g differs from the table's size %g", given_size, size);
  if (source < 0 && h.field != 0 && !want_forward && !(h.field > 0 && size > 0 && h.beta > 0))
    cli_check(cli, FAIL(cli->ctx, "%s: a field needs a positive size and beta in the header",
                        table->file));
  source = want_forward ? 0 : source < 0 ? h.field * h.beta * size * size : source;
  output_note(out, "input", "cksum %" PRIu32, table->checksum);
  if (size > 0)
    output_note(out, "size", "%s", number_exact(size).text);
  static const char *const inherited[] = {"beta", "slices", "configurations", "stream", "warning"};
  for (const Note *note = table->notes; note < table->notes + table->note_count; note++)
    for (size_t k = 0; k < COUNT_OF(inherited); k++)
      if (!strcmp(note->key, inherited[k]))
        output_note(out, note->key, "%s", note->value);
  if (h.field != 0)
    output_note(out, "simulated-field", "%s", number_exact(h.field).text);
  return h;
}

// The transform at the rows from `first` on, divided by `norm` if there is one.
static void print_curve(Output *out, const Transform *transform, size_t first, const double *norm) {
  const Profile *p = transform->profile;
  output_columns(out, want_forward ? "phi1 density density_err" : "phi p p_err");
  output_sample_columns(out, want_forward ? "density" : "p", p->blocks);
  double *weights = NEW(p->ctx, double, p->count);
  for (size_t row = first; row < p->count; row += ring_stride(p)) {
    memset(weights, 0, p->count * sizeof *weights);
    transform_add(transform, p->x[row], 1, weights);
    const Estimate value = norm ? profile_ratio(p, weights, norm)
                                : profile_estimate(p, profile_sum(p, weights), weights);
    output_exact(out, p->x[row]);
    output_estimate(out, value);
    output_samples(out, value);
    output_end_row(out);
  }
}

// Dividing out a field blows up the noise below the window, so those rows are left out.
static void print_distribution(Output *out, const Ring *ring) {
  const Profile *p = ring->transform.profile;
  size_t first = 0;
  while (p->source > 0 && p->x[first] < ring->window_start)
    first++;
  const double *norm =
      first ? ring_integrate(ring, p->x[first], p->x[first]).power[0] : ring->whole.power[0];
  output_note(out, "input-norm", "%.8g", profile_sum(p, norm));
  print_curve(out, &ring->transform, first, no_normalize ? NULL : norm);
}

static Scaling lattice_scaling(const Cli *cli, Output *out, double beta) {
  Geometry geometry;
  cli_check(cli, (size >= 2 || FAIL(cli->ctx, "psi needs the lattice side: give --size")) &&
                     geometry_new(cli->ctx, size, beta, inputs.value[VELOCITY], &geometry));
  cli_note_inputs(out, &inputs);
  return eft_scaling(&geometry, inputs.value);
}

static void print_moments(const Cli *cli, Output *out, const Ring *ring, double beta) {
  Integrals best = ring->windowed, steeper = best;
  if (tail > 0) {
    const Scaling scaling = lattice_scaling(cli, out, beta);
    best = ring_add_tail(ring, tail / (scaling.magnetization * scaling.epsilon));
    steeper = ring_add_tail(ring, 1.1 * tail / (scaling.magnetization * scaling.epsilon));
  }
  const Moments windowed = ring_moments(ring, &best), varied = ring_moments(ring, &steeper);
  if (windowed.variance.value <= 2 * windowed.variance.error)
    context_warn(cli->ctx, "the variance is not resolved: the histogram is too noisy");
  const Moments whole = ring_moments(ring, &ring->whole);
  output_columns(
      out, "size mean mean_err variance variance_err unwindowed_mean unwindowed_mean_err "
           "unwindowed_variance unwindowed_variance_err outside outside_err mean_sys variance_sys");
  output_sample_columns(out, "mean", windowed.mean.sample_count);
  output_sample_columns(out, "variance", windowed.mean.sample_count);
  output_real(out, size > 0 ? size : NAN, 10);
  const Estimate cells[] = {windowed.mean, windowed.variance, whole.mean, whole.variance,
                            ring->outside};
  for (size_t k = 0; k < COUNT_OF(cells); k++)
    output_estimate(out, cells[k]);
  output_real(out, varied.mean.value - windowed.mean.value, 3);
  output_real(out, varied.variance.value - windowed.variance.value, 3);
  output_samples(out, windowed.mean);
  output_samples(out, windowed.variance);
  output_end_row(out);
}

static void print_potential_row(Output *out, double psi, PotentialPoint point) {
  const double volume = size * size * size;
  output_exact(out, psi);
  output_estimate(out, point.potential);
  output_real(out, point.phi, 10);
  output_estimate(out, (Estimate){.value = point.potential.value / volume,
                                  .error = point.potential.error / volume});
  output_estimate(out, point.p);
  output_real(out, point.slope, 6);
  output_estimate(out, point.curvature);
  output_samples(out, point.potential);
  output_samples(out, point.curvature);
  output_end_row(out);
}

static void print_potential(const Cli *cli, Output *out, const Ring *ring, double beta) {
  const Potential potential = potential_new(ring, lattice_scaling(cli, out, beta), broadening);
  output_note(out, "broadening", "%s", number_exact(broadening).text);
  output_columns(out,
                 "psi potential potential_err phi u u_err p p_err slope curvature curvature_err");
  output_sample_columns(out, "potential", ring->transform.profile->blocks);
  output_sample_columns(out, "curvature", ring->transform.profile->blocks);
  for (size_t k = 0; k < (psis.count ? psis.count : 151); k++) {
    const double psi = psis.count ? psis.values[k] : ((double)k - 60) / 200;
    if (potential_covers(&potential, psi))
      print_potential_row(out, psi, potential_at(&potential, psi));
    else if (psis.count)
      context_warn(cli->ctx, "some values of --psi lie outside the histogram, and are left out");
  }
}

static Ramp chosen_ramp(const Cli *cli) {
  if (want_moments + want_potential + want_forward > 1)
    CLI_USAGE_ERROR(cli, "choose one of --moments, --potential and --forward");
  if (!want_potential && (psis.count || broadening > 0))
    CLI_USAGE_ERROR(cli, "--psi and --broaden belong to --potential");
  if (tail > 0 && (!want_moments || no_window))
    CLI_USAGE_ERROR(cli, "--tail belongs to --moments with a window");
  if (window.count && (no_window || window.count != 2 || window.values[0] <= window.values[1]))
    CLI_USAGE_ERROR(cli, "--window needs A,B with A > B, and excludes --no-window");
  return window.count ? (Ramp){window.values[0], window.values[1]}
         : no_window  ? (Ramp){0}
                      : DEFAULT_RAMP;
}

static void invert(const Cli *cli, Output *out, const Profile *profile, Ramp ramp, Header header) {
  Ring ring;
  cli_check(cli, ring_new(profile, ramp, &ring));
  if (header.smoothing > 0.1 * ring.width)
    context_warn(cli->ctx,
                 "the histogram's grid or smoothing is too coarse for the peak: it adds %.2g "
                 "to the variance",
                 header.smoothing * header.smoothing);
  if (ring.window_start < ring.window_end)
    output_note(out, "window", "%.6g to %.6g", ring.window_start, ring.window_end);
  else
    output_note(out, "window", "none");
  if (want_moments)
    print_moments(cli, out, &ring, header.beta);
  else if (want_potential)
    print_potential(cli, out, &ring, header.beta);
  else
    print_distribution(out, &ring);
}

int main(int argc, char **argv) {
  (void)argc;
  inputs = PAPER_INPUTS;
  Cli cli = cli_start(&TOOL, argv);
  cli_files(&cli, 1);
  const Ramp ramp = chosen_ramp(&cli);
  Tables tables = {0};
  cli_check(&cli, tables_read(cli.ctx, cli.arguments.operands[0], &tables));
  const Table *table = tables.items;
  if (tables.count > 1)
    cli_check(&cli, FAIL(cli.ctx, "%s holds several tables; merge chains in xy-hist", table->file));
  if (!want_forward && table_note(table, "window"))
    cli_check(&cli, FAIL(cli.ctx, "%s is already inverted; give the histogram", table->file));
  Output out = cli_output(&cli);
  const Header header = read_header(&cli, table, &out);
  Profile profile;
  cli_check(&cli, profile_from_table(cli.ctx, table, want_forward ? DISTRIBUTION : HISTOGRAM,
                                     source, &profile));
  if (want_forward) {
    const Transform transform = transform_new(&profile, ABEL_FORWARD);
    print_curve(&out, &transform, 0, NULL);
  } else {
    invert(&cli, &out, &profile, ramp, header);
  }
  return cli_finish(&cli, &out);
}
