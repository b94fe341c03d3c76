#include "cli/constants.h"

#include "eft/predictions.h"
#include "frame/stack.h"
#include "system/origin.h"

#include <math.h>
#include <string.h>
#include <strings.h>

void constants_read(const Cli *cli, ConstantOptions *options) {
  if (!options->path)
    return;
  const Table *table = &options->table;
  const StackOptions stack = {.may_be_stand_in = options->may_lack};
  cli_check(cli, frame_read(cli->ctx, &options->path, 1, stack, &options->table));
  options->path = table_is_stand_in(table) ? NULL : options->path;
  cli_check(
      cli, !options->path ||
               ((table_column(table, "parameter") != NO_COLUMN &&
                 table_column(table, "value") != NO_COLUMN) ||
                FAIL(cli->ctx,
                     "%s: --constants needs the columns parameter and value, as xy-fit writes them",
                     table->file)));
}

// A user's table of the XY model need name no delta, and one in two dimensions has no beta.
static double number_of(const Table *table, const Row *row, const char *name) {
  const size_t column = table_column(table, name);
  return column == NO_COLUMN || table_is_missing(row, column) ? 0 : row->numbers[column];
}

double constants_only(const ConstantOptions *options, const char *name) {
  const Table *table = &options->table;
  for (size_t k = 1; k < table->row_count; k++)
    if (!value_equal((Value){number_of(table, table->rows, name)},
                     (Value){number_of(table, &table->rows[k], name)}))
      return NAN;
  return table->row_count ? number_of(table, table->rows, name) : NAN;
}

static LatticeDescription material_of(Context *ctx, const Table *table, const Row *row) {
  LatticeDescription words = origin_lattice(ctx, table, row);
  words.of[KEY_CELLS] = words.of[KEY_SITES] = NULL;
  return words;
}

static const char *lattice_of(Context *ctx, const Table *table, const Row *row) {
  const LatticeDescription words = material_of(ctx, table, row);
  return words.of[KEY_LATTICE] ? description_text(ctx, words)
                               : LATTICE_KEY_INFO[KEY_LATTICE].of_square;
}

LatticeDescription constants_only_lattice(Context *ctx, const ConstantOptions *options) {
  const Table *table = &options->table;
  for (size_t k = 1; k < table->row_count; k++)
    if (strcmp(lattice_of(ctx, table, table->rows), lattice_of(ctx, table, &table->rows[k])) != 0)
      return (LatticeDescription){0};
  const bool is_other = table->row_count && strcmp(lattice_of(ctx, table, table->rows),
                                                   LATTICE_KEY_INFO[KEY_LATTICE].of_square) != 0;
  return is_other ? material_of(ctx, table, table->rows) : (LatticeDescription){0};
}

// A row without a beta serves any box, unless its model is that of a cold solid.
static bool is_of_temperature(Context *ctx, const Table *table, const Row *row, Magnet magnet) {
  const double beta = number_of(table, row, "beta");
  const size_t model = table_column(table, "model");
  if (beta == 0)
    return !magnet_is_thermal(magnet) || model == NO_COLUMN ||
           !value_equal(table_value(row, model),
                        (Value){NAN, magnet_model(ctx, magnet_cooled(magnet))});
  return !magnet.is_cold_solid && (magnet.beta == 0 || fabs(beta / magnet.beta - 1) < 1e-9);
}

static bool is_about(Context *ctx, const Table *table, const Row *row, Magnet magnet) {
  const Perturbations perturbations = origin_perturbations(table, row);
  return value_equal((Value){number_of(table, row, "delta")}, (Value){magnet.delta}) &&
         perturbations_equal(&perturbations, &magnet.perturbations) &&
         is_of_temperature(ctx, table, row, magnet) &&
         !strcmp(lattice_of(ctx, table, row), magnet.material->name);
}

// Leaves `found` as it is if there is no such row.
static bool find_row(Context *ctx, const Table *table, Magnet magnet, const char *name,
                     const Row **found) {
  const size_t label = table_column(table, "parameter"), value = table_column(table, "value");
  const Row *first = NULL;
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
    if (strcasecmp(row->cells[label], name) != 0 || !is_about(ctx, table, row, magnet))
      continue;
    if (first && !value_equal(table_value(first, value), table_value(row, value)))
      return TABLE_FAIL(ctx, table, row->line, "another %s than on line %zu, for the same system",
                        name, first->line);
    *found = first = row;
  }
  return true;
}

// Finds the k0 of the global fit, or else that of one other way to it.
static bool find_k0(Context *ctx, const Table *table, Magnet magnet, double *k0) {
  static const char *const WAYS[] = {"", "_potential", "_field", "_variance"};
  const Row *row = NULL;
  for (size_t k = 0; k < COUNT_OF(WAYS) && !row; k++)
    if (!find_row(ctx, table, magnet,
                  context_format(ctx, "%s%s", magnet.components == 3 ? "kappa" : "k0", WAYS[k]),
                  &row))
      return false;
  return !row || table_number(ctx, table, row, table_column(table, "value"), k0);
}

// Leaves both numbers as they are if there is no such row.
static bool find_positive(Context *ctx, const Table *table, Magnet magnet, const char *name,
                          Estimate *out) {
  const size_t value = table_column(table, "value"), errors = table_error_column(ctx, table, value);
  const Row *row = NULL;
  if (!find_row(ctx, table, magnet, name, &row))
    return false;
  return !row || (table_number(ctx, table, row, value, &out->value) &&
                  (errors == NO_COLUMN || table_number(ctx, table, row, errors, &out->error)) &&
                  ((out->value > 0 && out->error >= 0) ||
                   TABLE_FAIL(ctx, table, row->line,
                              "%s must be positive, and its error not negative", name)));
}

static bool look_up(Context *ctx, const Table *table, Magnet magnet, Constants *out) {
  size_t count = 0;
  for (InputName name = 0; name < INPUT_COUNT; name++) {
    Estimate found = {0};
    if (!find_positive(ctx, table, magnet, INPUT_NAMES[name], &found))
      return false;
    if (found.value == 0)
      continue;
    out->inputs.value[name] = found.value, out->inputs.error[name] = found.error;
    count += out->is_given[name] = true;
  }
  Estimate l0 = {0};
  if (!find_positive(ctx, table, magnet, "l0", &l0))
    return false;
  out->l0 = l0.value, out->l0_error = l0.error;
  return find_k0(ctx, table, magnet, &out->k0) &&
         (count || !isnan(out->k0) || out->l0 > 0 ||
          (table_check_complete(ctx, table) &&
           FAIL(ctx, "%s has no constants for %s", table->file, magnet_describe(ctx, magnet))));
}

// NaN if there is no such row. The later search names any fault of the table.
static double listed(Context *ctx, const ConstantOptions *options, Magnet magnet,
                     const char *name) {
  Estimate found = {NAN};
  return options->path && find_positive(ctx, &options->table, magnet, name, &found) ? found.value
                                                                                    : NAN;
}

Magnet constants_choose_theory(const Cli *cli, const ConstantOptions *options, LatticeBox box) {
  if (!magnet_is_thermal(box.magnet))
    return box.magnet;
  Context *ctx = cli->ctx;
  const Magnet cold = magnet_cooled(box.magnet);
  const bool has_velocity = options_given(&cli->arguments, INPUT_NAMES[VELOCITY]);
  const double velocity =
      has_velocity ? options->inputs.value[VELOCITY] : listed(ctx, options, cold, "velocity");
  const bool is_long =
      velocity > 0 && (box.beta == 0 || box.beta * velocity >= COLD_FROM * box.size);
  const bool has_thermal = listed(ctx, options, box.magnet, "magnetization") > 0;
  const bool has_only_cold =
      options->l0 > 0 || (!has_thermal && listed(ctx, options, cold, "magnetization") > 0);
  return is_long || has_only_cold ? cold : box.magnet;
}

bool constants_find(const Cli *cli, const ConstantOptions *options, Magnet magnet, Constants *out) {
  *out = (Constants){PAPER_INPUTS, .k0 = NAN};
  if (!magnet_is_xy(magnet))
    memset(out->inputs.error, 0, sizeof out->inputs.error);
  if (options->path && magnet_dimensions(magnet) > 2 &&
      !look_up(cli->ctx, &options->table, magnet, out))
    return false;
  if (options->l0 > 0)
    out->l0 = options->l0, out->l0_error = 0;
  const bool has_any =
      out->is_given[MAGNETIZATION] || out->is_given[STIFFNESS] || out->is_given[VELOCITY];
  for (InputName name = 0; name < INPUT_COUNT; name++) {
    if (options_given(&cli->arguments, INPUT_NAMES[name])) {
      out->inputs.value[name] = options->inputs.value[name];
      out->is_given[name] = true;
    }
    if (options_given(&cli->arguments, context_format(cli->ctx, "%s-err", INPUT_NAMES[name])))
      out->inputs.error[name] = options->inputs.error[name];
    if (has_any && !out->is_given[name] && magnet_is_xy(magnet))
      context_warn(cli->ctx, "%s has no %s, so the paper's is taken", options->table.file,
                   INPUT_NAMES[name]);
  }
  return true;
}

bool constants_check(Context *ctx, const Constants *constants, Magnet magnet, InputName first) {
  for (InputName name = first; name < inputs_needed(magnet) && !magnet_is_xy(magnet); name++)
    if (!constants->is_given[name])
      return FAIL(ctx,
                  "with %s, give %s, or --constants: the defaults are the XY model's, and xy-fit "
                  "global measures others",
                  magnet_describe(ctx, magnet),
                  first == VELOCITY           ? "--velocity"
                  : magnet_is_thermal(magnet) ? "--magnetization and --stiffness"
                                              : "--magnetization, --stiffness and --velocity");
  return true;
}

void constants_note(Output *out, const ConstantOptions *options, Magnet magnet,
                    const Inputs *inputs) {
  if (magnet_dimensions(magnet) == 2)
    return;
  if (options->path && strcmp(options->path, "-") != 0 && table_note(&options->table, "input"))
    output_note(out, "input", "%s", table_note(&options->table, "input"));
  output_note(out, "constants", "%s", inputs_describe(out->notes.ctx, magnet, inputs->value));
}
