#include "base/message.h"
#include "cli/constants.h"
#include "cli/fit_help.h"
#include "fit/critical/scan_groups.h"
#include "fit/models.h"
#include "fit/report.h"
#include "fit/request.h"
#include "fit/table_model.h"
#include "frame/stack.h"
#include "import/parse.h"

#include <inttypes.h>
#include <string.h>

static const char *by = "", *quantity, *start, *range;
static uint64_t components;
static ConstantOptions given;
static SeriesOptions series;
static Reals next_terms;
static bool want_residuals, want_candidates, want_curve, global_inputs, natural_terms,
    where_possible;

static const Option OPTIONS[] = {
    {"by", "NAME,...",
     "one fit for each group of rows that agree in these, which become the last columns",
     .text = &by},
    {"where-possible", NULL, "a group with too few runs is skipped, and is no failure",
     .flag = &where_possible, .unrecorded = true},
    {"residuals", NULL, "print each point beside its fit instead", .flag = &want_residuals},
    {"candidates", NULL, "print each order and range that is tried instead",
     .flag = &want_candidates},
    {"terms", "N", "fit N terms of the series, and try nothing else", .count = &series.terms,
     .min = 1, .max = MAX_TERMS},
    {"next-terms", "A,...", "take up to three terms after those as 0, with these errors",
     .reals = &next_terms, .positive = true, .max = 1e6},
    {"natural-terms", NULL, "--terms 2 --next-terms 1,1,1, or with 0.7 for three components",
     .flag = &natural_terms},
    {"min-size", "L", "leave smaller lattices out", .real = &series.min_size, .positive = true},
    {"of", "NAME",
     "for a gap s1 or s3; for a crossing one of binder, winding, correlation_length, binder3",
     .text = &quantity},
    {"nu", "X", "hold a crossing's exponent (default: fit it)", .real = &series.nu, .min = 0.1,
     .max = 10},
    {"start", "NAME=X,...", "start these parameters there (default: try many)", .text = &start},
    {"curve", NULL, "print the fitted curve with its error instead", .flag = &want_curve},
    {"range", "A:B", "of that curve (default: that of the data)", .text = &range},
    {"global-inputs", NULL,
     "take M, rho and c from the global fit to the same tables, with their correlations",
     .flag = &global_inputs},
    COMPONENTS_OPTION(components),
    INPUT_OPTIONS(given),
    INPUT_ERROR_OPTIONS(given),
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
    "  names have kappa for k0. In"
    " three dimensions a fit has one temperature.\n"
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
    differs |= given.inputs.value[name] != PAPER_INPUTS.value[name] ||
               given.inputs.error[name] != PAPER_INPUTS.error[name];
  return differs || given.path;
}

static void check_quantity(const Cli *cli, const char *const *names) {
  Text all = text_new(cli->ctx);
  for (; *names; names++) {
    if (!strcmp(quantity, *names))
      return;
    text_printf(&all, "%s%s", all.size ? ", " : "", *names);
  }
  CLI_USAGE_ERROR(cli, "--of must be one of %s, not '%.40s'", all.data, quantity);
}

static void check_outputs(const Cli *cli, const FitModel *model) {
  if (want_residuals && (want_candidates || want_curve))
    CLI_USAGE_ERROR(cli, "choose one of --residuals and --%s", want_curve ? "curve" : "candidates");
  if (model->of_tables && (want_candidates || components))
    CLI_USAGE_ERROR(cli, "%s takes no --%s", model->name, components ? "components" : "candidates");
  if (range && !want_curve)
    CLI_USAGE_ERROR(cli, "--range belongs to --curve");
  if (quantity && model->quantities)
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
  for (InputName name = 0; name < INPUT_COUNT && global_inputs; name++)
    if (model->inputs != INPUTS_M_RHO_AND_C || given.inputs.error[name] != PAPER_INPUTS.error[name])
      CLI_USAGE_ERROR(
          cli, "--global-inputs belongs to a fit that needs M, rho and c, and brings their errors");
  if (natural_terms && series.terms)
    CLI_USAGE_ERROR(cli, "--natural-terms takes the place of --terms");
  if (next_terms.count && (!series.terms || next_terms.count > MAX_NEXT_TERMS))
    CLI_USAGE_ERROR(cli, "--next-terms needs --terms, and takes at most %d values", MAX_NEXT_TERMS);
  for (size_t k = 0; k < next_terms.count; k++)
    series.next_terms[k] = next_terms.values[k];
}

// A line in epsilon, and three more terms as large as the largest that pilot runs find.
static SeriesOptions series_for(Magnet magnet) {
  const double size = magnet.components == 3 ? 0.7 : 1;
  return natural_terms ? (SeriesOptions){2, series.min_size, {size, size, size}} : series;
}

static void note_premises(const FitReport *report, const FitModel *model, const Inputs *inputs) {
  if (report->groups->count == 1)
    cli_note_magnet(report->out, report->magnet);
  if (report->groups->count == 1 &&
      (magnet_is_xy(report->magnet) ? model->inputs != NO_INPUTS
                                    : model->inputs == INPUTS_M_RHO_AND_C))
    constants_note(report->out, &given, report->magnet, inputs);
}

// It needs no theory, and its runs differ in their coupling.
static bool fit_scan(const Cli *cli, FitReport *report) {
  const FitRequest request = {report->model, report->group->tables, XY_MAGNET, PAPER_INPUTS, series,
                              quantity};
  Analysis analysis;
  if (!fit_request_run(cli->ctx, &request, &analysis))
    return false;
  const Point *any = analysis.results.items->fit->points.items;
  output_note(report->out, "control", "%s", analysis.control);
  output_note(report->out, "quantity", "%s", any->quantity);
  fit_report_rows(report, &analysis);
  return true;
}

// Adds its rows to the report.
static bool fit_group(const Cli *cli, const FitModel *model, FitReport *report) {
  Context *ctx = cli->ctx;
  Magnet *magnet = &report->magnet;
  Constants constants;
  if (!dataset_magnet(ctx, report->group->tables, magnet) || !magnet_check(ctx, *magnet, 0))
    return false;
  *magnet = cli_magnet(cli, *magnet, components);
  if (!constants_find(cli, &given, *magnet, &constants))
    return false;
  if (!constants_check(ctx, &constants, *magnet,
                       global_inputs ? INPUT_COUNT : model_first_input(model))) {
    cli_check_usage(cli, *by);
    return false;
  }
  const FitRequest request = {model,
                              report->group->tables,
                              *magnet,
                              constants.inputs,
                              series_for(*magnet),
                              .global_given = global_inputs ? constants.is_given : NULL};
  Analysis analysis;
  if (!fit_request_run(ctx, &request, &analysis))
    return false;
  if (global_inputs)
    memcpy(constants.inputs.value, analysis.data->constants, sizeof constants.inputs.value);
  note_premises(report, model, &constants.inputs);
  fit_report_rows(report, &analysis);
  return true;
}

typedef struct {
  size_t fitted, failed; // the others are skipped
} Tally;

static bool fit_one(const Cli *cli, FitReport *report, void *own) {
  const FitModel *model = report->model;
  return model->of_tables ? model->of_tables->fit(own, report)
         : model->is_scan ? fit_scan(cli, report)
                          : fit_group(cli, model, report);
}

// Names each group that is not fitted. `own` is that of a model of tables.
static Tally fit_groups(const Cli *cli, FitReport report, void *own) {
  Context *ctx = cli->ctx;
  const TableModel *of_tables = report.model->of_tables;
  const bool has_stand_ins = of_tables && of_tables->put_none;
  const size_t first_warning = ctx->warning_count;
  Tally tally = {0};
  fit_report_columns(&report);
  for (report.group = report.groups->parts;
       report.group < report.groups->parts + report.groups->count; report.group++) {
    const char *name = (has_stand_ins ? partition_tell_apart
                                      : partition_describe)(ctx, report.groups, report.group);
    const size_t earlier = ctx->warning_count;
    ctx->failure = FAILURE_PLAIN;
    bool is_tried =
        !where_possible || of_tables || enough_runs(ctx, report.group->tables, report.model->needs);
    const bool ok = is_tried && fit_one(cli, &report, own);
    if (!ok && of_tables && where_possible && ctx->failure == FAILURE_TOO_FEW_POINTS)
      is_tried = FAIL(ctx, TOO_FEW_RUNS ": %s", ctx->error);
    cli_check(cli, ok || !is_tried || *name || (has_stand_ins && where_possible));
    if (!ok && has_stand_ins) {
      (where_possible ? context_remark : context_warn)(ctx, "%s", ctx->error);
      of_tables->put_none(own, &report);
    }
    if (*name)
      context_name_warnings(ctx, earlier, name);
    tally.fitted += ok;
    if (ok || has_stand_ins)
      continue;
    output_note(report.out, FAILED_NOTE, "%s%s%s", name, *name ? ": " : "", ctx->error);
    if (!is_tried)
      fprintf(stderr, "%sxy-fit: skipped%s%s: %s\n", message_tag(MESSAGE_SKIPPED),
              *name ? " at " : "", name, ctx->error);
    if (!is_tried || (where_possible && ctx->failure == FAILURE_OF_INPUT))
      continue;
    fprintf(stderr, "%sxy-fit: %s: %s\n", message_tag(MESSAGE_FAILED), name, ctx->error);
    tally.failed++;
  }
  // Some rows without a value may be expected, but not all.
  for (size_t k = first_warning; has_stand_ins && !tally.fitted && k < ctx->warning_count; k++)
    ctx->warnings[k].is_remark = false;
  tally.failed += has_stand_ins && !tally.fitted && !where_possible;
  return tally;
}

// With --global-inputs a table may serve both fits, and be named for each.
static Tables read_tables(const Cli *cli) {
  Tables tables = {.stand_ins = true};
  const char *const *paths = cli->arguments.operands;
  if (where_possible && !strcmp(*paths, "-") && cli->arguments.operand_count == 1 &&
      ungetc(getchar(), stdin) == EOF && !ferror(stdin))
    return tables; // no runs at all
  for (size_t k = 0; k < cli->arguments.operand_count; k++) {
    bool is_new = true;
    for (size_t j = 0; global_inputs && j < k; j++)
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
    cli_check(cli, model->is_scan && !strcmp(by, LATTICE_KEY_INFO[KEY_MODEL].name)
                       ? partition_scans(cli->ctx, tables, &groups)
                       : partition_tables(cli->ctx, tables, by, &groups));
  return groups;
}

static bool has_thermal_model(Context *ctx, Partition groups) {
  bool found = false;
  for (size_t k = 0; k < groups.count && !found; k++) {
    Magnet magnet;
    found = dataset_magnet(ctx, groups.parts[k].tables, &magnet) && magnet_is_thermal(magnet);
  }
  return found;
}

static void note_inputs(Context *ctx, Tables tables, Output *out) {
  const size_t own_warnings = ctx->warning_count;
  for (const Table *table = tables.items; table < tables.items + tables.count; table++) {
    if (!table_is_stand_in(table))
      output_note(out, "input", "cksum %" PRIu32, table->checksum);
    for (const Note *note = table->notes; note < table->notes + table->note_count; note++)
      if (!strcmp(note->key, "warning"))
        context_warn_again(ctx, "an input came with a warning: %s", note->value);
      else if (!strcmp(note->key, FAILED_NOTE))
        output_note(out, FAILED_NOTE, "%s", note->value);
  }
  for (size_t k = own_warnings; k < ctx->warning_count; k++)
    ctx->warnings[k].is_old = true;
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
  given.inputs = PAPER_INPUTS;
  Cli cli = cli_start(&TOOL, argv);
  const FitModel *model = FIT_MODELS[cli_subcommand(&cli, fit_model_names(cli.ctx))];
  const char *formula = take_operand(&cli, model);
  cli_files(&cli, SIZE_MAX);
  check_options(&cli, model);
  constants_read(&cli, &given);
  const Tables tables = read_tables(&cli);
  const FitTable kind = want_residuals    ? OF_RESIDUALS
                        : want_candidates ? OF_CANDIDATES
                        : want_curve      ? OF_CURVE
                                          : OF_PARAMETERS;
  TablePlan plan = {0};
  if (model->of_tables)
    cli_check(&cli,
              check_any_rows(cli.ctx, tables) &&
                  model->of_tables->plan(
                      cli.ctx, &(TableRequest){tables, kind, by, quantity, formula, start, range},
                      &plan));
  else
    plan.groups = group_tables(&cli, model, tables);
  Output out = cli_output(&cli);
  if (formula)
    output_note(&out, "formula", "%s", formula);
  FitReport report = {
      &out, kind, &plan.groups, .model = model, .columns = plan.columns, plan.own_columns};
  report.names_models = *by && !model->is_scan && !model->of_tables;
  report.names_beta = report.names_models && has_thermal_model(cli.ctx, plan.groups);
  const Tally tally = fit_groups(&cli, report, plan.self);
  if (tally.failed && !tally.fitted) {
    cli_print_warnings(&cli);
    return EXIT_BAD_DATA;
  }
  note_inputs(cli.ctx, tables, &out);
  const int status = cli_finish(&cli, &out);
  return tally.failed ? EXIT_BAD_DATA : status;
}
