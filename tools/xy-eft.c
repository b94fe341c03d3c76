#include "cli/constants.h"
#include "cli/predictions.h"
#include "cli/system_options.h"
#include "eft/predictions.h"
#include "eft/spin_waves.h"
#include "eft/universal.h"
#include "import/parse.h"
#include "system/origin.h"
#include "table/failure.h"

#include <math.h>
#include <string.h>

typedef enum { SHAPE, POTENTIAL, MOMENTS, FIELD, SUSCEPTIBILITY, SPIN_WAVES } Quantity;
static const char *const QUANTITIES[] = {"shape",          "potential",  "moments", "field",
                                         "susceptibility", "spin-waves", NULL};

static ConstantOptions given;
static Constants constants;
static Reals sizes, fields, fields3, psis;
static double aspect = 1, beta, k0 = NAN, kappa = NAN, delta;
static Perturbations perturbations; // from --like or --constants
static uint64_t order = 8, components;
static LatticeDescription words;
static UnitCell cell;
static const char *like;
static Magnet magnet;
static bool printed_u1;

// The lattice's own come first.
static Option options[] = {
    [LATTICE_OPTIONS] = {"size", "L,...", "lattice sides; FIRST:LAST:STEP or :*FACTOR is a range",
                         .reals = &sizes, .min = 2, .max = 1e9},
    {"beta", "X", "inverse temperature (default L/c, a cubic box)", .real = &beta,
     .positive = true},
    {"like", "TABLE", "take the size, beta, delta and lattice from the header of a run's table",
     .path = &like},
    {"field", "B,...", "fields", .reals = &fields, .positive = true, .max = 1e6},
    {"field3", "H,...", "fields along S^3, for spin-waves", .reals = &fields3, .max = 1.99},
    {"psi", "X,...", "values of psi", .reals = &psis, .min = -MAX_PSI, .max = MAX_PSI},
    {"k0", "K", "the low-energy constant k_0 (for potential, default 0)", .real = &k0, .min = -1e3,
     .max = 1e3},
    {"kappa", "K", "in its place k_0 - 1/(64 pi^2), or the like for three components",
     .real = &kappa, .min = -1e3, .max = 1e3},
    {"delta", "X", "the coupling of S^3 S^3", .real = &delta, .min = -INFINITY},
    COMPONENTS_OPTION(components),
    {"printed-u1", NULL, "start U_1 with psi, as the paper prints it, not psi/2",
     .flag = &printed_u1},
    {"aspect", "l", "the box's shape, (beta c/L)^(1/3)", .real = &aspect, .min = MIN_ASPECT,
     .max = MAX_ASPECT},
    {"order", "N", "the last beta_n", .count = &order, .max = 40},
    INPUT_OPTIONS(given),
    INPUT_ERROR_OPTIONS(given),
    {0}};

static const Tool TOOL = {
    "xy-eft",
    "predictions of the magnon effective field theory",
    "  xy-eft shape [--aspect l | --sides AxBxC]\n"
    "  xy-eft potential --psi X,... [--k0 K]\n"
    "  xy-eft moments --size L,... [--beta X] [--k0 K]\n"
    "  xy-eft field --size L,... --field B,... --k0 K [--beta X]\n"
    "  xy-eft susceptibility --size L,... [--beta X]\n"
    "  xy-eft spin-waves --field3 H,...\n",
    "  Units are J = a = 1. With epsilon = c/(rho L) and psi = (Phi/M - 1)/epsilon,\n"
    "  p(Phi) = normalization * exp(-U_0(psi) - epsilon U_1(psi)), where\n"
    "  2 pi int Phi p dPhi = 1. Errors are those that M, rho and c bring, and outside\n"
    "  the regime of a formula also its last order. Where that is over a quarter of\n"
    "  the value, there is none.\n"
    "\n"
    "    shape           n beta: the shape coefficients\n"
    "    potential       psi u0 u1\n"
    "    moments         size mean mean_err variance variance_err normalization\n"
    "                    epsilon beta skewness, the last for L -> infinity; --k0\n"
    "                    adds the variance's term in epsilon^3\n"
    "    field           size field phi1 phi1_err mcl beta; holds for mcL >> 1\n"
    "    susceptibility  size beta chi1 chi3 chi1_err chi3_err\n"
    "    spin-waves      field3 m3 magnetization stiffness chi3 velocity total_energy,\n"
    "                    of the square XY model at spin 1/2, to first order in 1/S\n"
    "\n"
    "  The theory is that of O(2) for -1 < delta < 1, and of O(3) for delta 1 on even\n"
    "  lattices, or --components 3. There 4 pi int Phi^2 p dPhi = 1, --kappa replaces\n"
    "  --k0, and chi3 is the mean over the directions of Phi, to order epsilon. The\n"
    "  default M, rho and c serve only the XY model. A table of --constants that has\n"
    "  only one delta or lattice supplies that too.\n"
    "\n"
    "  On another lattice, --size takes the nearest box, or give --cells. M is per\n"
    "  site. Three components need delta 1 and no ring of odd length. In three\n"
    "  dimensions M and rho are those at --beta, epsilon = T/(rho L), there is no c,\n"
    "  and chi3 is NaN. No theory applies in one dimension, or with open ends. For\n"
    "  shape, --sides are those of the whole box.\n",
    "  xy-eft potential --psi 0:0.2:0.05 --k0 -0.0027\n",
    options,
    .has_samples = true};

static void shape(const Cli *cli, Output *out) {
  Box box;
  Dimensions sides;
  const char *text = words.of[KEY_SIDES];
  cli_check_usage(
      cli, !text || description_read_dimensions(cli->ctx, KEY_SIDES, text, BOX_AXES, &sides));
  cli_check(cli,
            text ? box_with_sides(cli->ctx, sides.along, &box) : box_new(cli->ctx, aspect, &box));
  output_columns(out, "n beta");
  for (int n = 0; n <= (int)order; n++) {
    output_exact(out, n);
    output_real(out, box_beta(&box, n), THEORY_DIGITS);
    output_end_row(out);
  }
}

static void potential(const Cli *cli, Output *out) {
  const Geometry cube = geometry_of_cube(cli->ctx, magnet.components);
  if (isnan(k0) || given.path)
    output_note(out, magnet.components == 2 ? "k0" : "kappa", "%.10g", isnan(k0) ? 0 : k0);
  output_columns(out, "psi u0 u1");
  for (const double *psi = psis.values; psi < psis.values + psis.count; psi++) {
    const Universal u = universal_at(&cube, *psi);
    output_exact(out, *psi);
    output_real(out, u.u0, THEORY_DIGITS + 1);
    output_real(out, u.u1 + (isnan(k0) ? 0 : k0 * u.u1_per_k0) + (printed_u1 ? *psi / 2 : 0),
                THEORY_DIGITS);
    output_end_row(out);
  }
}

// The box of that size, or with 0 that of the cells, if any.
static LatticeBox box_of(const Cli *cli, double size) {
  LatticeBox box;
  cli_check_usage(cli,
                  lattice_box_new(cli->ctx,
                                  (StatedBox){words, size, beta, delta, cell.name ? &cell : NULL,
                                              .perturbations = perturbations},
                                  &box));
  box.magnet = cli_magnet(cli, box.magnet, components);
  cli_check(cli, magnet_check(cli->ctx, box.magnet, box.size) &&
                     magnet_check_isotropy(cli->ctx, box.magnet));
  return box;
}

static void by_size(const Cli *cli, Output *out, const PredictionTable *table) {
  cli_check_usage(cli, constants_check(cli->ctx, &constants, magnet, MAGNETIZATION));
  constants_note(out, &given, magnet, &constants.inputs);
  output_columns(out, table->columns);
  for (size_t n = 0; n < size_max(1, sizes.count); n++) {
    const LatticeBox box = box_of(cli, sizes.count ? sizes.values[n] : 0);
    cli_check(cli, prediction_put_rows(out, table, (Prediction){&constants.inputs, magnet, k0}, box,
                                       fields));
  }
}

// An option that a quantity would ignore is refused, lest its table be taken for what was asked.
static void check_options(const Cli *cli, Quantity quantity) {
  const bool has_size = quantity >= MOMENTS;
  const struct {
    const char *name;
    bool given, allowed, needed;
  } rules[] = {
      {"size", sizes.count, has_size && !words.of[KEY_CELLS], has_size && !words.of[KEY_CELLS]},
      {"cells", words.of[KEY_CELLS], has_size, false},
      {"beta", beta > 0, has_size, false},
      {"field", fields.count, quantity == FIELD, quantity == FIELD},
      {"psi", psis.count, quantity == POTENTIAL, quantity == POTENTIAL},
      {isnan(kappa) && magnet.components == 2 ? "k0" : "kappa", !isnan(k0),
       quantity != SHAPE && quantity != SUSCEPTIBILITY, quantity == FIELD},
      {"printed-u1", printed_u1, quantity == POTENTIAL && magnet.components == 2, false},
      {"aspect", aspect != 1, quantity == SHAPE && !words.of[KEY_SIDES], false}};
  for (size_t k = 0; k < COUNT_OF(rules); k++)
    if (rules[k].given ? !rules[k].allowed : rules[k].needed)
      CLI_USAGE_ERROR(cli, "%s %s --%s", QUANTITIES[quantity],
                      rules[k].given ? "takes no" : "needs", rules[k].name);
}

static void copy_system(const Cli *cli) {
  static double size;
  Context *ctx = cli->ctx;
  if (sizes.count || beta > 0 || options_given(&cli->arguments, "delta") ||
      description_is_given(words))
    CLI_USAGE_ERROR(cli, "--like stands for --size, --beta, --delta and the lattice");
  Tables tables = {0};
  delta = 0;
  cli_check(cli, tables_read(ctx, like, &tables) &&
                     table_note_number(ctx, tables.items, "size", &size) &&
                     table_note_number(ctx, tables.items, "beta", &beta) &&
                     table_note_number(ctx, tables.items, "delta", &delta) &&
                     (size > 0 || FAIL(ctx, "%s: its header has no size", like)));
  words = origin_lattice(ctx, tables.items, NULL);
  perturbations = origin_perturbations(tables.items, NULL);
  sizes = (Reals){&size, !words.of[KEY_CELLS]};
}

static void choose_lattice(const Cli *cli, Quantity quantity) {
  if (like)
    copy_system(cli);
  if (like || (quantity == SHAPE && !words.of[KEY_LATTICE]))
    return;
  LatticeDescription material = words;
  material.of[KEY_CELLS] = NULL;
  const LatticeDescription fitted = constants_only_lattice(cli->ctx, &given);
  if (!description_is_given(material) && fitted.of[KEY_LATTICE]) {
    const char *cells = words.of[KEY_CELLS];
    words = fitted;
    words.of[KEY_CELLS] = cells;
    words.of[KEY_COMPONENTS] = quantity >= MOMENTS ? NULL : words.of[KEY_COMPONENTS];
  } else if (description_is_given(words)) {
    cell = cli_cell(cli, words);
    words.of[KEY_LATTICE] = cell.name;
  }
}

static void choose_theory(const Cli *cli, Quantity quantity) {
  given.may_lack = quantity == POTENTIAL;
  constants_read(cli, &given);
  if (!options_given(&cli->arguments, "delta") && !isnan(constants_only(&given, "delta")))
    delta = constants_only(&given, "delta");
  for (size_t k = FIRST_PERTURBATION; k < SYSTEM_PARAMETERS; k++)
    if (!isnan(constants_only(&given, PARAMETERS[k].name)))
      perturbations.of[k] = constants_only(&given, PARAMETERS[k].name);
  choose_lattice(cli, quantity);
  magnet = box_of(cli, 0).magnet;
  if (magnet_is_thermal(magnet) && quantity >= MOMENTS && beta == 0 &&
      constants_only(&given, "beta") > 0)
    magnet.beta = beta = constants_only(&given, "beta");
  cli_check(cli, constants_find(cli, &given, magnet, &constants));
  if (!isnan(k0) && (!isnan(kappa) || magnet.components == 3))
    CLI_USAGE_ERROR(cli, "--k0 belongs to two components, and excludes --kappa");
  if (isnan(k0) && isnan(kappa) && quantity != SHAPE && quantity != SUSCEPTIBILITY)
    k0 = constants.k0;
  if (quantity == FIELD && isnan(k0) && isnan(kappa) && given.path)
    cli_check(cli, table_check_complete(cli->ctx, &given.table));
  if (!isnan(kappa))
    k0 = kappa - eft_kappa(magnet.components, 0);
}

static int spin_waves(const Cli *cli) {
  for (const Option *option = options; option->name; option++)
    if (options_given(&cli->arguments, option->name) != (option->reals == &fields3))
      CLI_USAGE_ERROR(cli, "spin-waves needs --field3, and takes nothing else");
  Output out = cli_output(cli);
  output_columns(&out, "field3 m3 magnetization stiffness chi3 velocity total_energy");
  for (size_t k = 0; k < fields3.count; k++) {
    const SpinWaves s = spin_waves_at(cli->ctx, fields3.values[k]);
    const double row[] = {fields3.values[k], s.m3,    s.magnetization, s.stiffness, s.chi3,
                          s.velocity,        s.energy};
    for (size_t column = 0; column < COUNT_OF(row); column++)
      output_real(&out, row[column], 6);
    output_end_row(&out);
  }
  return cli_finish(cli, &out);
}

int main(int argc, char **argv) {
  (void)argc;
  given.inputs = PAPER_INPUTS;
  cli_lattice_options(&words, options);
  Cli cli = cli_start(&TOOL, argv);
  const Quantity quantity = (Quantity)cli_subcommand(&cli, QUANTITIES);
  cli_files(&cli, 0);
  if (quantity == SPIN_WAVES)
    return spin_waves(&cli);
  if (fields3.count)
    CLI_USAGE_ERROR(&cli, "--field3 belongs to spin-waves");
  choose_theory(&cli, quantity);
  check_options(&cli, quantity);
  Output out = cli_output(&cli);
  if (quantity >= MOMENTS || given.path)
    cli_note_magnet(&out, magnet);
  else // It is universal.
    output_note(&out, "components", "%u", magnet.components);
  if (quantity == SHAPE)
    shape(&cli, &out);
  else if (quantity == POTENTIAL)
    potential(&cli, &out);
  else
    by_size(&cli, &out,
            quantity == MOMENTS ? &MOMENTS_TABLE
            : quantity == FIELD ? &FIELD_TABLE
                                : &SUSCEPTIBILITY_TABLE);
  return cli_finish(&cli, &out);
}
