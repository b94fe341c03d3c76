#include "cli/fit_groups.h"

#include "base/message.h"
#include "fit/request.h"
#include "fit/table_model.h"
#include "frame/stack.h"

#include <inttypes.h>
#include <string.h>

// A line in epsilon, and three more terms as large as the largest that pilot runs find.
static SeriesOptions series_for(const FitOptions *o, Magnet magnet) {
  const double size = magnet.components == 3 ? 0.7 : 1;
  return o->natural_terms ? (SeriesOptions){2, o->series.min_size, {size, size, size}} : o->series;
}

static void note_premises(const FitOptions *o, const FitReport *report, const FitModel *model,
                          const Inputs *inputs) {
  if (report->groups->count == 1)
    cli_note_magnet(report->out, report->magnet);
  if (report->groups->count == 1 &&
      (magnet_is_xy(report->magnet) ? model->inputs != NO_INPUTS
                                    : model->inputs == INPUTS_M_RHO_AND_C))
    constants_note(report->out, &o->given, report->magnet, inputs);
}

// It needs no theory, and its runs differ in their coupling.
static bool fit_scan(const FitOptions *o, const Cli *cli, FitReport *report) {
  const FitRequest request = {
      report->model, report->group->tables, XY_MAGNET, PAPER_INPUTS, o->series, o->quantity};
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
static bool fit_group(const FitOptions *o, const Cli *cli, const FitModel *model,
                      FitReport *report) {
  Context *ctx = cli->ctx;
  Magnet *magnet = &report->magnet;
  Constants constants;
  if (!dataset_magnet(ctx, report->group->tables, magnet) || !magnet_check(ctx, *magnet, 0) ||
      !assumptions_check_magnet(ctx, *magnet, (Premises){model->name, model->assumes}))
    return false;
  *magnet = cli_magnet(cli, *magnet, o->components);
  if (!constants_find(cli, &o->given, *magnet, &constants))
    return false;
  if (!constants_check(ctx, &constants, *magnet,
                       o->global_inputs ? INPUT_COUNT : model_first_input(model))) {
    cli_check_usage(cli, *o->by);
    return false;
  }
  const FitRequest request = {model,
                              report->group->tables,
                              *magnet,
                              constants.inputs,
                              series_for(o, *magnet),
                              .global_given = o->global_inputs ? constants.is_given : NULL};
  Analysis analysis;
  if (!fit_request_run(ctx, &request, &analysis))
    return false;
  if (o->global_inputs)
    memcpy(constants.inputs.value, analysis.data->constants, sizeof constants.inputs.value);
  note_premises(o, report, model, &constants.inputs);
  fit_report_rows(report, &analysis);
  return true;
}

typedef struct {
  size_t fitted, failed; // the others are skipped
} Tally;

static bool fit_one(const FitOptions *o, const Cli *cli, FitReport *report, void *own) {
  const FitModel *model = report->model;
  return model->of_tables ? model->of_tables->fit(own, report)
         : model->is_scan ? fit_scan(o, cli, report)
                          : fit_group(o, cli, model, report);
}

// Names each group that is not fitted. `own` is that of a model of tables.
static Tally fit_groups(const FitOptions *o, const Cli *cli, FitReport report, void *own) {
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
    bool is_tried = !o->where_possible || of_tables ||
                    enough_runs(ctx, report.group->tables, report.model->needs);
    const bool ok = is_tried && fit_one(o, cli, &report, own);
    if (!ok && of_tables && o->where_possible && ctx->failure == FAILURE_TOO_FEW_POINTS)
      is_tried = FAIL(ctx, TOO_FEW_RUNS ": %s", ctx->error);
    cli_check(cli, ok || !is_tried || *name || (has_stand_ins && o->where_possible));
    if (!ok && has_stand_ins) {
      (o->where_possible ? context_remark : context_warn)(ctx, "%s", ctx->error);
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
    if (!is_tried || (o->where_possible && ctx->failure == FAILURE_OF_INPUT))
      continue;
    fprintf(stderr, "%sxy-fit: %s: %s\n", message_tag(MESSAGE_FAILED), name, ctx->error);
    tally.failed++;
  }
  // Some rows without a value may be expected, but not all.
  for (size_t k = first_warning; has_stand_ins && !tally.fitted && k < ctx->warning_count; k++)
    ctx->warnings[k].is_remark = false;
  tally.failed += has_stand_ins && !tally.fitted && !o->where_possible;
  return tally;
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

int fit_groups_finish(const Cli *cli, const FitOptions *o, Tables tables, FitReport report,
                      void *own) {
  report.names_models = *o->by && !report.model->is_scan && !report.model->of_tables;
  report.names_beta = report.names_models && has_thermal_model(cli->ctx, *report.groups);
  const Tally tally = fit_groups(o, cli, report, own);
  if (tally.failed && !tally.fitted) {
    cli_print_warnings(cli);
    return EXIT_BAD_DATA;
  }
  note_inputs(cli->ctx, tables, report.out);
  const int status = cli_finish(cli, report.out);
  return tally.failed ? EXIT_BAD_DATA : status;
}
