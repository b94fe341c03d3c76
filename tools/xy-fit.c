#include "cli/fit_groups.h"
#include "cli/fit_help.h"
#include "fit/cold_groups.h"
#include "fit/critical/scan_groups.h"
#include "fit/models.h"
#include "fit/report.h"
#include "fit/table_model.h"
#include "frame/stack.h"
#include "import/parse.h"

#include <string.h>

static FitOptions wanted = {.by = ""};
static const char *start, *range, *function;
static Reals next_terms, temperatures;
static bool want_residuals, want_candidates, want_curve;

static const Option OPTIONS[] = {
    {"by", "NAME,...",
     "one fit for each group of rows that agree in these, which become the last columns",
     .text = &wanted.by},
    {"where-possible", NULL, "a group with too few runs is skipped, and is no failure",
     .flag = &wanted.where_possible, .unrecorded = true},
    {"residuals", NULL, "print each point beside its fit instead", .flag = &want_residuals},
    {"candidates", NULL, "print each order and range that is tried instead",
     .flag = &want_candidates},
    {"terms", "N", "fit N terms of the series, and try nothing else", .count = &wanted.series.terms,
     .min = 1, .max = MAX_TERMS},
    {"next-terms", "A,...", "take up to three terms after those as 0, with these errors",
     .reals = &next_terms, .positive = true, .max = 1e6},
    {"natural-terms", NULL, "--terms 2 --next-terms 1,1,1, or with 0.7 for three components",
     .flag = &wanted.natural_terms},
    {"min-size", "L", "leave smaller lattices out", .real = &wanted.series.min_size,
     .positive = true},
    {"of", "NAME",
     "for a gap s1 or s3; for a crossing one of binder, winding, correlation_length, binder_order, "
     "binder3",
     .text = &wanted.quantity},
    {"nu", "X", "hold a crossing's exponent (default: fit it)", .real = &wanted.series.nu,
     .min = 0.1, .max = 10},
    {"start", "NAME=X,...", "start these parameters there (default: try many)", .text = &start},
    {"function", "F(X[,Y])=FILE",
     "let the formula call that table's column F, as a smooth function of X and Y",
     .text = &function},
    {"temperature", "T,...", "where the curves are wanted (default: 101 over the runs' range)",
     .reals = &temperatures, .positive = true},
    {"curve", NULL, "print the fitted curve with its error instead", .flag = &want_curve},
    {"range", "A:B", "of that curve (default: that of the data)", .text = &range},
    {"global-inputs", NULL,
     "take M, rho and c from the global fit to the same tables, with their correlations",
     .flag = &wanted.global_inputs},
    COMPONENTS_OPTION(wanted.components),
    INPUT_OPTIONS(wanted.given),
    INPUT_ERROR_OPTIONS(wanted.given),
    {0}};

static const Tool *model_tools(Context *ctx) {
  return fit_help_of_models(ctx, OPTIONS);
}

static const Tool TOOL = {
    "xy-fit",
    "fit a model to Monte Carlo tables",
    "  xy-fit MODEL [OPTION...] [TABLE...]\n"
    "  xy-fit formula 'Y = EXPRESSION' [OPTION...] [TABLE...]\n"
    "  xy-fit MODEL --help\n",
    "  Prints the columns parameter, value, error, chi2, dof, p_value and systematic,\n"
    "  which is part of the error. Units are J = a = 1; epsilon = c/(rho L).\n"
    "  The --help of a model has its method, its options and what it assumes.\n"
    "\n",
    "  for size in 8 12 16; do\n"
    "    xy-sim --size $size --sweeps 2e4 --redraws auto | xy-hist | xy-abel --moments\n"
    "  done | xy-fit moments\n",
    OPTIONS,
    "  The tables come from xy-abel, xy-obs or xy-reweight, or are your own,\n"
    "  with an error column NAME_err for each measured NAME. Jackknife columns carry\n"
    "  correlations into the fit, and the parameters get theirs. The errors of M, rho and c\n"
    "  are included. 0.46205(3) is a value with its error. Of rows from one run that nearly\n"
    "  repeat each other, only some are fitted. A run that is given twice is refused. Errors,\n"
    "  chi2 and p_value allow for the noise of a covariance from few blocks. Where a run has\n"
    "  lost its samples, an error is the most that it can be. A poor fit, with p_value under\n"
    "  0.001, gets a warning, and but for a formula its errors grow by sqrt(chi2/dof).\n"
    "\n"
    "  In the theory's fits all rows must have one delta and lattice, in header or columns.\n"
    "  The default M, rho and c are those of the square XY model. For another model give\n"
    "  yours, whose errors are 0 by default, or --constants. With three components the\n"
    "  names have kappa for k0. In three dimensions a fit has one temperature, or else\n"
    "  cold boxes, whose beta grows with L.\n"
    "\n"
    "  --by model makes a fit for each lattice and delta, or for crossing of each scan.\n"
    "  A group that cannot be fitted is named, also in a header line `failed`. The others\n"
    "  are written, and the status is 1.\n",
    fit_help_list_models,
    model_tools,
    true,
    .write_appendix = fit_help_list_assumptions};

static bool has_own_inputs(void) {
  bool differs = false;
  for (InputName name = 0; name < INPUT_COUNT; name++)
    differs |= wanted.given.inputs.value[name] != PAPER_INPUTS.value[name] ||
               wanted.given.inputs.error[name] != PAPER_INPUTS.error[name];
  return differs || wanted.given.path;
}

static void check_quantity(const Cli *cli, const char *const *names) {
  Text all = text_new(cli->ctx);
  for (; *names; names++) {
    if (!strcmp(wanted.quantity, *names))
      return;
    text_printf(&all, "%s%s", all.size ? ", " : "", *names);
  }
  CLI_USAGE_ERROR(cli, "--of must be one of %s, not '%.40s'", all.data, wanted.quantity);
}

static void check_outputs(const Cli *cli, const FitModel *model) {
  if (want_residuals && (want_candidates || want_curve))
    CLI_USAGE_ERROR(cli, "choose one of --residuals and --%s", want_curve ? "curve" : "candidates");
  if (model->of_tables && (want_candidates || wanted.components))
    CLI_USAGE_ERROR(cli, "%s takes no --%s", model->name,
                    wanted.components ? "components" : "candidates");
  if (range && !want_curve)
    CLI_USAGE_ERROR(cli, "--range belongs to --curve");
  if (wanted.quantity && model->quantities)
    check_quantity(cli, model->quantities);
}

static void check_options(const Cli *cli, const FitModel *model) {
  check_outputs(cli, model);
  if (model->inputs == NO_INPUTS && has_own_inputs())
    CLI_USAGE_ERROR(cli, "%s takes no value or error for M, rho and c", model->name);
  for (const Option *option = OPTIONS; option->name; option++)
    if (options_given(&cli->arguments, option->name) && !fit_model_takes(model, option->name))
      CLI_USAGE_ERROR(cli, "%s takes no --%s; --%s belongs to %s", model->name, option->name,
                      option->name, fit_models_taking(cli->ctx, option->name));
  for (InputName name = 0; name < INPUT_COUNT && wanted.global_inputs; name++)
    if (model->inputs != INPUTS_M_RHO_AND_C ||
        wanted.given.inputs.error[name] != PAPER_INPUTS.error[name])
      CLI_USAGE_ERROR(
          cli, "--global-inputs belongs to a fit that needs M, rho and c, and brings their errors");
  if (wanted.natural_terms && wanted.series.terms)
    CLI_USAGE_ERROR(cli, "--natural-terms takes the place of --terms");
  if (next_terms.count && (!wanted.series.terms || next_terms.count > MAX_NEXT_TERMS))
    CLI_USAGE_ERROR(cli, "--next-terms needs --terms, and takes at most %d values", MAX_NEXT_TERMS);
  for (size_t k = 0; k < next_terms.count; k++)
    wanted.series.next_terms[k] = next_terms.values[k];
}

// With --global-inputs a table may serve both fits, and be named for each.
static Tables read_tables(const Cli *cli) {
  Tables tables = {.stand_ins = true};
  const char *const *paths = cli->arguments.operands;
  if (wanted.where_possible && !strcmp(*paths, "-") && cli->arguments.operand_count == 1 &&
      ungetc(getchar(), stdin) == EOF && !ferror(stdin))
    return tables; // no runs at all
  for (size_t k = 0; k < cli->arguments.operand_count; k++) {
    bool is_new = true;
    for (size_t j = 0; wanted.global_inputs && j < k; j++)
      is_new &= strcmp(paths[j], paths[k]) != 0;
    cli_check(cli, !is_new || tables_read(cli->ctx, paths[k], &tables));
  }
  return tables;
}

static bool check_any_rows(Context *ctx, Tables tables) {
  size_t rows = 0;
  for (size_t k = 0; k < tables.count; k++)
    rows += tables.items[k].row_count;
  return rows || !tables.count || table_check_complete(ctx, tables.items);
}

static Partition group_tables(const Cli *cli, const FitModel *model, Tables tables) {
  Partition groups = {.parts = NEW(cli->ctx, TablePart, 1), .count = 1};
  cli_check(cli, check_any_rows(cli->ctx, tables));
  if (tables.count)
    cli_check(cli, model->is_scan && !strcmp(wanted.by, LATTICE_KEY_INFO[KEY_MODEL].name)
                       ? partition_scans(cli->ctx, tables, &groups)
                       : partition_tables(cli->ctx, tables, wanted.by, &groups));
  if (!model->is_scan)
    partition_join_cold_solids(cli->ctx, &groups);
  return groups;
}

static const char *take_operand(Cli *cli, const FitModel *model) {
  if (!model->of_tables || !model->of_tables->operand)
    return NULL;
  if (!cli->arguments.operand_count || !strchr(*cli->arguments.operands, '='))
    CLI_USAGE_ERROR(cli, "%s needs %s before the tables", model->name, model->of_tables->operand);
  cli->arguments.operand_count--;
  return *cli->arguments.operands++;
}

int main(int argc, char **argv) {
  (void)argc;
  wanted.given.inputs = PAPER_INPUTS;
  Cli cli = cli_start(&TOOL, argv);
  const FitModel *model = FIT_MODELS[cli_subcommand(&cli, fit_model_names(cli.ctx))];
  const char *formula = take_operand(&cli, model);
  cli_files(&cli, SIZE_MAX);
  check_options(&cli, model);
  constants_read(&cli, &wanted.given);
  const Tables tables = read_tables(&cli);
  const FitTable kind = want_residuals    ? OF_RESIDUALS
                        : want_candidates ? OF_CANDIDATES
                        : want_curve      ? OF_CURVE
                                          : OF_PARAMETERS;
  TablePlan plan = {0};
  if (model->of_tables)
    cli_check(&cli,
              check_any_rows(cli.ctx, tables) &&
                  model->of_tables->plan(cli.ctx,
                                         &(TableRequest){tables, kind, wanted.by, wanted.quantity,
                                                         formula, start, range, function,
                                                         temperatures.values, temperatures.count},
                                         &plan));
  else
    plan.groups = group_tables(&cli, model, tables);
  Output out = cli_output(&cli);
  if (formula)
    output_note(&out, "formula", "%s", formula);
  FitReport report = {
      &out, kind, &plan.groups, .model = model, .columns = plan.columns, plan.own_columns};
  return fit_groups_finish(&cli, &wanted, tables, report, plan.self);
}
