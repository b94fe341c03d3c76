#include "cli/inversion.h"

#include "abel/report.h"
#include "base/number.h"
#include "eft/luttinger.h"
#include "eft/validity.h"
#include "system/origin.h"
#include "table/cells.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static const RoleNames HISTOGRAM = {{"phi1 phi_1 x phi r radius", "density p y ptilde",
                                     "density_err p_err y_err err error sigma dy"}};
static const RoleNames DISTRIBUTION = {
    {"phi r x radius", "p density y", "p_err density_err y_err err error sigma dy"}};

typedef struct {
  double field, smoothing, last_mode;
  LatticeBox box;
  Constants constants;
} Header;

static LatticeBox read_lattice_box(const Cli *cli, AbelOptions *o, const Table *table) {
  StatedBox said = {origin_lattice(cli->ctx, table, NULL), o->size};
  said.perturbations = origin_perturbations(table, NULL);
  said.caveats = origin_caveats(cli->ctx, table, said.description);
  LatticeBox box;
  cli_check(cli, table_note_number(cli->ctx, table, "beta", &said.beta) &&
                     table_note_number(cli->ctx, table, "delta", &said.delta) &&
                     (lattice_box_new(cli->ctx, said, &box) ||
                      FAIL(cli->ctx, "%s: %s", table->file, cli->ctx->error)));
  box.magnet = cli_magnet(cli, box.magnet, o->components);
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
static Header read_header(const Cli *cli, AbelOptions *o, Table *table, Output *out) {
  if (o->source < 0 && o->size == 0)
    table_adopt_comments(cli->ctx, table, o->potential || o->tail > 0 ? "size" : "size beta field");
  Header h = {0};
  const double given_size = o->size;
  cli_check(cli, table_note_number(cli->ctx, table, "size", &o->size) &&
                     table_note_number(cli->ctx, table, "field", &h.field) &&
                     table_note_number(cli->ctx, table, "smoothing", &h.smoothing) &&
                     table_note_number(cli->ctx, table, "last-mode", &h.last_mode));
  if (h.smoothing < 0 || h.last_mode < 0 || h.smoothing * h.last_mode > 6)
    cli_check(cli, FAIL(cli->ctx, "%s: the header's smoothing and last-mode are impossible",
                        table->file));
  if (given_size > 0 && given_size != o->size)
    CLI_USAGE_ERROR(cli, "--size %g differs from the table's size %g", given_size, o->size);
  h.box = read_lattice_box(cli, o, table);
  if (h.field != 0 && perturbations_have_disorder(&h.box.magnet.perturbations))
    cli_check(cli, FAIL(cli->ctx,
                        "%s: a field cannot be divided out of an average over disorder, since each "
                        "sample has its own norm; simulate at field 0",
                        table->file));
  if (o->source < 0 && h.field != 0 && !o->forward &&
      !(h.field > 0 && o->size > 0 && h.box.beta > 0))
    cli_check(cli, FAIL(cli->ctx, "%s: a field needs a positive size and beta in the header",
                        table->file));
  o->source = o->forward ? 0 : o->source < 0 ? h.field * h.box.beta * h.box.sites : o->source;
  output_note(out, "input", "cksum %" PRIu32, table->checksum);
  if (o->size > 0)
    output_note(out, "size", "%s", number_exact(o->size).text);
  pass_on_system(table, h.box.magnet, out);
  constants_read(cli, &o->given);
  h.box.magnet = constants_choose_theory(cli, &o->given, h.box);
  cli_check(cli, constants_find(cli, &o->given, h.box.magnet, &h.constants));
  if (table_note(table, "field"))
    output_note(out, h.field != 0 ? "simulated-field" : "field", "%s", number_exact(h.field).text);
  return h;
}

static Scaling lattice_scaling(const Cli *cli, AbelOptions *o, Output *out, const Header *h) {
  const Magnet magnet = h->box.magnet;
  const Inputs inputs = h->constants.inputs;
  Geometry geometry;
  cli_check(cli, magnet_check_symmetry(cli->ctx, magnet, o->size));
  if (magnet_dimensions(magnet) == 2) {
    Luttinger chain;
    cli_check(cli, luttinger_new(cli->ctx, h->box, &chain));
    output_note(out, "root-mean-square", "%.10g", luttinger_root_mean_square(&chain));
    return luttinger_scaling(&chain);
  }
  cli_check_usage(cli, constants_check(cli->ctx, &h->constants, magnet, MAGNETIZATION));
  cli_check(cli, (o->size > 0 || FAIL(cli->ctx, "psi needs the lattice side: give --size")) &&
                     geometry_new(cli->ctx, h->box, inputs.value[VELOCITY], &geometry));
  constants_note(out, &o->given, magnet, &inputs);
  return eft_scaling(&geometry, inputs.value);
}

// One digit serves. It is never nothing, since xy-fit takes that for a table that was not
// broadened.
static double suited_broadening(const Cli *cli, double k0) {
  if (isnan(k0))
    CLI_USAGE_ERROR(cli, "--broaden auto needs --constants with k0 or kappa");
  return strtod(context_format(cli->ctx, "%.1g", fmax(-k0, 1e-4)), NULL);
}

// Across the peak, which three components have twice as far out. A cold solid's is broader, and the
// chain's reaches down to Phi = 0.
static Reals suited_psis(Context *ctx, Magnet magnet) {
  const uint32_t dimensions = magnet_dimensions(magnet);
  const int parts = (int)magnet.components;
  const int first = dimensions == 2 ? -39 : dimensions == 4 ? -16 : parts == 3 ? 0 : -2;
  const int last = dimensions != 3 ? 20 : parts == 3 ? 8 : 10;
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

static bool invert(const Cli *cli, AbelOptions *o, Output *out, const Profile *profile,
                   const Header *h) {
  const uint32_t dimensions = magnet_dimensions(h->box.magnet);
  Report report = {out, ring_new(profile), o->request, o->size, !o->no_normalize, dimensions};
  // Without order, the phase winds, and that puts weight near Phi = 0.
  if (dimensions == 2 && o->request.mode == WINDOW_AUTO)
    report.request.mode = WINDOW_NONE;
  if (dimensions != 3 && o->broadening < 0) // it serves only to find k_0
    o->broadening = 0;
  if (o->size > 0 && h->box.beta > 0 && has_theory(h))
    report.request.central_weight = eft_twisted_weight(&h->box, h->constants.inputs.value);
  if (o->potential || o->tail > 0)
    report.scaling = lattice_scaling(cli, o, out, h);
  if (o->psis.count ? isnan(*o->psis.values) : dimensions == 2 && o->potential) {
    o->psis = suited_psis(cli->ctx, h->box.magnet);
    report.surveys = dimensions != 3;
  }
  if (isnan(o->broadening))
    o->broadening = suited_broadening(cli, h->constants.k0);
  if (o->tail > 0)
    report.request.tail_slope = o->tail / (report.scaling.magnetization * report.scaling.epsilon);
  return o->moments     ? report_moments(&report)
         : o->potential ? report_potential(&report, o->psis.values, o->psis.count, o->broadening)
                        : report_distribution(&report);
}

void inversion_run(const Cli *cli, AbelOptions *o, Table *table, Output *out) {
  if (table_column(table, "order") != NO_COLUMN && table_note(table, "smoothing"))
    cli_check(cli, FAIL(cli->ctx, "%s is of an order with one component, and needs no inversion",
                        table->file));
  if (!o->forward && table_note(table, "window"))
    cli_check(cli, FAIL(cli->ctx, "%s is already inverted; give the histogram", table->file));
  const Header header = read_header(cli, o, table, out);
  Profile profile;
  const ProfileOptions options = {
      o->forward ? DISTRIBUTION : HISTOGRAM,
      {header.smoothing, header.last_mode, o->source, table_note(table, "spikes") != NULL},
      o->axis,
      o->forward,
      o->no_normalize,
      header.box.magnet.components == 3,
      (o->moments || o->potential) && !o->no_normalize};
  cli_check(cli, profile_from_table(cli->ctx, table, &options, &profile));
  if (o->forward)
    report_projection(out, &profile);
  else
    cli_check(cli, invert(cli, o, out, &profile, &header));
}
