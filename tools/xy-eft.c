#include "base/number.h"
#include "cli/chain_rows.h"
#include "cli/system_options.h"
#include "eft/spin_waves.h"
#include "eft/universal.h"
#include "eft/validity.h"
#include "import/parse.h"
#include "system/origin.h"
#include "table/failure.h"

#include <math.h>
#include <string.h>

typedef enum { SHAPE, POTENTIAL, MOMENTS, FIELD, SUSCEPTIBILITY, ROTOR, SPIN_WAVES } Quantity;
static const char *const QUANTITIES[] = {"shape",          "potential", "moments",    "field",
                                         "susceptibility", "rotor",     "spin-waves", NULL};

static ConstantOptions given;
static Constants constants;
static Reals sizes, fields, fields3, psis;
static double aspect = 1, beta, k0 = NAN, kappa = NAN, delta;
static Perturbations perturbations; // from --like or --constants
static uint64_t order = 8, draws = BOSON_DRAWS, components;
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
    {"l0", "X", "L_0, the length in the logarithm of a cold solid", .real = &given.l0,
     .positive = true, .max = 1e6},
    {"draws", "N", "of the free field, for the chain's distribution", .count = &draws, .min = 1024,
     .max = 1e9},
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
    "  xy-eft shape [--aspect l | --sides AxBxC[xD]]\n"
    "  xy-eft potential --psi X,... [--k0 K | --size L --l0 X]\n"
    "  xy-eft moments --size L,... [--beta X] [--k0 K | --l0 X]\n"
    "  xy-eft field --size L,... --field B,... --k0 K [--beta X]\n"
    "  xy-eft susceptibility --size L,... [--beta X]\n"
    "  xy-eft rotor --size L,...\n"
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
    "                    epsilon beta skewness magnetization. The skewness is at\n"
    "                    leading order; --k0 adds the variance's term in epsilon^3\n"
    "    field           size field phi1 phi1_err mcl beta; holds for mcL >> 1\n"
    "    susceptibility  size beta chi1 chi3 chi1_err chi3_err\n"
    "    rotor           size gap gap_err: the order parameter's first level, at T = 0\n"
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
    "  site. Three components need delta 1 and no ring of odd length. No theory\n"
    "  applies with open ends. For shape, --sides are those of the whole box.\n"
    "\n"
    "  A solid, which has three dimensions, is thermal or cold. A thermal one takes M\n"
    "  and rho at its --beta, and has epsilon = T/(rho L), no c, and NaN for chi3. A\n"
    "  cold one takes M, rho and c at T = 0, and needs beta c >= 0.7 L. It has\n"
    "  epsilon = c/(rho L^2), and the variance of psi is (N - 1) ln(L/L_0)/(16 pi^2).\n"
    "  So its potential depends on the size, and has the error u0_err, since the\n"
    "  theory fails far out in the tails. The solid is cold if --l0 is given, or c\n"
    "  with such a beta.\n"
    "\n"
    "  The periodic chain of spin 1/2 needs no constants. It takes -1 < delta <= 0.7,\n"
    "  an even L, and beta c/L from 1/3 to 3. Its M is the root mean square of Phi,\n"
    "  its epsilon is 1, and it has no U_1. Its distribution is sampled, which gives\n"
    "  the errors. Its moments include the relative variance, and the Binder ratio of\n"
    "  Phi_1. The lattice changes all these by about 1/L^(1 + arccos(delta)/pi).\n",
    "  xy-eft potential --psi 0:0.2:0.05 --k0 -0.0027\n",
    options,
    .has_samples = true};

static void shape(const Cli *cli, Output *out) {
  Box box;
  const char *text = words.of[KEY_SIDES];
  cli_check_usage(cli, text ? box_parse(cli->ctx, text, &box) : box_new(cli->ctx, aspect, &box));
  output_columns(out, "n beta");
  for (int n = 0; n <= (int)order; n++) {
    output_exact(out, n);
    output_real(out, box_beta(&box, n), THEORY_DIGITS);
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
  box.magnet =
      cli_magnet(cli, magnet.is_cold_solid ? magnet_cooled(box.magnet) : box.magnet, components);
  cli_check(cli, magnet_check(cli->ctx, box.magnet, box.size) &&
                     magnet_check_isotropy(cli->ctx, box.magnet));
  return box;
}

// Only the shape of a cold solid's box needs c.
static Geometry potential_geometry(const Cli *cli, Output *out) {
  if (!magnet.is_cold_solid) {
    if (isnan(k0) || given.path)
      output_note(out, magnet.components == 2 ? "k0" : "kappa", "%.10g", isnan(k0) ? 0 : k0);
    return geometry_of_cube(cli->ctx, magnet.components);
  }
  Geometry geometry;
  const LatticeBox box = box_of(cli, sizes.count ? *sizes.values : 0);
  cli_check_usage(cli, beta == 0 || constants_check(cli->ctx, &constants, magnet, VELOCITY));
  cli_check(cli, prediction_geometry(cli->ctx, &constants, box, &geometry));
  output_note(out, "size", "%s", number_exact(box.size).text);
  return geometry;
}

static void of_chain(const Cli *cli, Output *out, const ChainTable *table) {
  enum { ANY_SIZE = 1024 };
  ChainRows rows = {out, draws, psis};
  output_columns(out, table->columns);
  for (size_t n = 0; n < size_max(1, sizes.count); n++) {
    Luttinger chain;
    const double size = sizes.count ? sizes.values[n] : words.of[KEY_CELLS] ? 0 : ANY_SIZE;
    cli_check(cli, luttinger_new(cli->ctx, box_of(cli, size), &chain));
    table->put_rows(&rows, &chain);
  }
}

static void by_size(const Cli *cli, Output *out, const PredictionTable *table) {
  cli_check_usage(cli, constants_check(cli->ctx, &constants, magnet,
                                       table == &ROTOR_TABLE ? STIFFNESS : MAGNETIZATION));
  constants_note(out, &given, magnet, &constants.inputs);
  output_columns(out, table->columns);
  for (size_t n = 0; n < size_max(1, sizes.count); n++) {
    const LatticeBox box = box_of(cli, sizes.count ? sizes.values[n] : 0);
    cli_check(cli, prediction_put_rows(out, table, (Prediction){&constants, magnet}, box, fields));
  }
}

// An option that a quantity would ignore is refused, lest its table be taken for what was asked.
static void check_options(const Cli *cli, Quantity quantity) {
  const bool is_chain = magnet_dimensions(magnet) == 2, is_cold = magnet.is_cold_solid;
  const bool of_phi = quantity == POTENTIAL || quantity == MOMENTS;
  const bool has_size = quantity >= MOMENTS || (of_phi && (is_chain || is_cold));
  const bool needs_size = has_size && !(quantity == POTENTIAL && is_chain && beta == 0);
  if (quantity == POTENTIAL && sizes.count > 1 && has_size)
    CLI_USAGE_ERROR(cli, "potential takes one --size");
  const struct {
    const char *name;
    bool given, allowed, needed;
  } rules[] = {
      {"size", sizes.count, has_size && !words.of[KEY_CELLS], needs_size && !words.of[KEY_CELLS]},
      {"cells", words.of[KEY_CELLS], has_size, false},
      {"beta", beta > 0, has_size && quantity != ROTOR, false},
      {"l0", given.l0 > 0, is_cold && quantity != ROTOR, is_cold && of_phi && constants.l0 == 0},
      {"draws", draws != BOSON_DRAWS, is_chain && of_phi, false},
      {"field", fields.count, quantity == FIELD, quantity == FIELD},
      {"psi", psis.count, quantity == POTENTIAL, quantity == POTENTIAL},
      {isnan(kappa) && magnet.components == 2 ? "k0" : "kappa", !isnan(k0),
       (of_phi || quantity == FIELD) && !is_chain && !is_cold, quantity == FIELD},
      {"printed-u1", printed_u1, !has_size && quantity == POTENTIAL && magnet.components == 2,
       false},
      {"aspect", aspect != 1, quantity == SHAPE && !words.of[KEY_SIDES], false}};
  for (size_t k = 0; k < COUNT_OF(rules); k++)
    if (rules[k].given ? !rules[k].allowed : rules[k].needed)
      CLI_USAGE_ERROR(cli, "%s %s --%s", QUANTITIES[quantity],
                      rules[k].given ? "takes no" : "needs", rules[k].name);
}

static void check_dimensions(const Cli *cli, Quantity quantity) {
  const uint32_t dimensions = magnet_dimensions(magnet);
  if ((quantity == FIELD || quantity == SHAPE) && dimensions != 3)
    CLI_USAGE_ERROR(cli, "%s takes neither the chain nor a cold solid", QUANTITIES[quantity]);
  if (quantity == ROTOR && (dimensions == 2 || magnet_is_thermal(magnet) ||
                            magnet.perturbations.of[PARAMETER_FIELD3] != 0))
    CLI_USAGE_ERROR(cli, "rotor needs order at T = 0, with its rho and c, and no field along S^3");
  for (InputName name = 0; name < INPUT_COUNT && dimensions == 2; name++)
    if (options_given(&cli->arguments, INPUT_NAMES[name]) &&
        (name != VELOCITY ||
         fabs(given.inputs.value[name] / luttinger_velocity(magnet.delta) - 1) > 1e-3))
      CLI_USAGE_ERROR(cli, "the chain takes no --%s: it has no order, and c = %.10g",
                      INPUT_NAMES[name], luttinger_velocity(magnet.delta));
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
  LatticeBox largest = box_of(cli, 0);
  for (size_t k = 0; k < sizes.count; k++)
    largest.size = fmax(largest.size, sizes.values[k]);
  magnet = constants_choose_theory(cli, &given, largest);
  if (magnet_is_thermal(magnet) && quantity >= MOMENTS && beta == 0 &&
      constants_only(&given, "beta") > 0)
    magnet.beta = beta = constants_only(&given, "beta");
  cli_check(cli, constants_find(cli, &given, magnet, &constants));
  if (!isnan(k0) && (!isnan(kappa) || magnet.components == 3))
    CLI_USAGE_ERROR(cli, "--k0 belongs to two components, and excludes --kappa");
  if (isnan(k0) && isnan(kappa) && quantity >= POTENTIAL && quantity <= FIELD &&
      magnet_dimensions(magnet) == 3)
    k0 = constants.k0;
  if (quantity == FIELD && isnan(k0) && isnan(kappa) && given.path)
    cli_check(cli, table_check_complete(cli->ctx, &given.table));
  if (!isnan(kappa))
    k0 = kappa - eft_kappa(magnet.components, 0);
  constants.k0 = k0;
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
  check_dimensions(&cli, quantity);
  check_options(&cli, quantity);
  Output out = cli_output(&cli);
  if (quantity >= MOMENTS || given.path || magnet_dimensions(magnet) != 3)
    cli_note_magnet(&out, magnet);
  else // It is universal.
    output_note(&out, "components", "%u", magnet.components);
  if (constants.l0 > 0)
    output_note(&out, "l0", "%.10g", constants.l0);
  static const PredictionTable *const OF_MAGNONS[] = {
      [MOMENTS] = &MOMENTS_TABLE, &FIELD_TABLE, &SUSCEPTIBILITY_TABLE, &ROTOR_TABLE};
  static const ChainTable *const OF_CHAIN[] = {
      [POTENTIAL] = &CHAIN_POTENTIAL, &CHAIN_MOMENTS, [SUSCEPTIBILITY] = &CHAIN_SUSCEPTIBILITY};
  if (quantity == SHAPE)
    shape(&cli, &out);
  else if (magnet_dimensions(magnet) == 2)
    of_chain(&cli, &out, OF_CHAIN[quantity]);
  else if (quantity == POTENTIAL)
    prediction_put_potential(&out, potential_geometry(&cli, &out), psis, isnan(k0) ? 0 : k0,
                             printed_u1);
  else
    by_size(&cli, &out, OF_MAGNONS[quantity]);
  return cli_finish(&cli, &out);
}
