#include "cli/cli.h"
#include "frame/cell_names.h"
#include "frame/compute.h"
#include "frame/join.h"
#include "frame/pivot.h"
#include "frame/print.h"
#include "frame/stack.h"
#include "frame/system_columns.h"
#include "table/notes.h"

#include <string.h>

static StackOptions stack = {.may_be_stand_in = true};
static const char *lengthen, *join, *on = "", *as = "%", *set, *where, *sort, *by, *columns, *check,
                                    *format, *notes;
static const char *cell_names;
static bool fill, summary, for_people, brief;

static const Option OPTIONS[] = {
    {"wide", NULL, "make one row NAME NAME_err ... of each table from xy-obs or xy-fit",
     .flag = &stack.wide},
    {"long", "NAME,...", "make a row quantity value error of each of these columns",
     .text = &lengthen},
    {"join", "TABLE", "add the other columns of its first row that agrees", .path = &join},
    {"on", "NAME,...",
     "the columns that must agree; failing that, NaN agrees with all (default: TABLE has one row)",
     .text = &on},
    {"as", "PATTERN", "rename the joined columns, as in %_theory", .text = &as},
    {"set", "NAME=X,...", "add or replace columns", .text = &set},
    {"where", "X", "keep the rows where X holds", .text = &where},
    {"sort", "NAME,...", "order the rows", .text = &sort},
    {"by", "NAME,...", "one row for each group of rows that agree in these", .text = &by},
    {"summary", NULL, "one row for the whole table", .flag = &summary},
    {"columns", "ITEM,...", "keep only these: each is NAME or NAME=X", .text = &columns},
    {"fill", NULL, "take a name that the table lacks for NaN, and expect rows without a partner",
     .flag = &fill},
    {"check", "X", "fail unless X holds in every row", .text = &check},
    {"notes", "LINES", "add 'key: value' lines to the header", .text = &notes, .unrecorded = true},
    {"print", NULL, "align the columns, with errors in brackets", .flag = &for_people},
    {"brief", NULL, "leave out the columns that are NaN in every row", .flag = &brief},
    {"format", "TEXT", "print TEXT for each row, with each [X] replaced by its value",
     .text = &format},
    {"cell-names", "LIST", "a study's names for its cells", .text = &cell_names, .is_hidden = true},
    {0}};

static const Tool TOOL = {
    "xy-table",
    "stack, pick, join and print tables",
    "  xy-table [OPTION...] [TABLE...]\n",
    "  Stacks tables, ours or your own, into one with tabs and all their columns. The\n"
    "  sweeps of a run, its parameters and its lattice go from its header into columns,\n"
    "  after the table's own. What a table lacks is NaN. The options apply in the order\n"
    "  below; use a pipe for another.\n"
    "\n"
    "  In a list of columns, @system stands for those that name a run's system, @model\n"
    "  for those of them that do not depend on the box, @key for the one that tells\n"
    "  models apart, which is model, and @measured for all that have errors. Each\n"
    "  leaves out what the list has already.\n"
    "\n"
    "  A table with a header line `failed` and no rows stands in for one that could not\n"
    "  be made. A stack passes over it and keeps the line, as a join does with --fill.\n"
    "\n"
    "  An expression X has numbers, 'words', columns, header keys, and row, which\n"
    "  counts from 1. Any name may be put in backticks, as in `Temperature (K)`. The\n"
    "  operators are + - * / ^ == != < <= > >= && || !, and ~ for a match with a shell\n"
    "  pattern. The functions are\n"
    "\n"
    "    abs sqrt exp log  sin cos tan atan  sinh cosh tanh  pi\n"
    "    missing(x)  if(condition, x, y)  word(text, n)\n"
    "    sum mean min max first count   over the group or table, passing over NaN\n"
    "    std sem                            the rows' scatter, and that over sqrt(n)\n"
    "    wmean(x[, error])                  the mean with weights 1/error^2\n"
    "    fixed(x, decimals)  digits(x, n)   x rounded\n"
    "    brackets(x, error[, decimals])     as in 0.46205(3)\n"
    "    decimals(x)                        how many it is written with\n"
    "    pull(x, error, y, error)           x - y over the combined error\n"
    "\n"
    "  Errors follow their values. If X reads a column that has NAME_err (or value\n"
    "  with error), then Y = X also sets Y_err; --columns shows it if you list it.\n"
    "  The error comes from the jackknife samples, which are passed on. Without them it is\n"
    "  of first order, or of second where that vanishes, and different cells are taken for\n"
    "  independent. But where one run's cells have lost their samples, it is the most that\n"
    "  it can be. That of mean(x) comes from the rows' errors; for their scatter, write\n"
    "  Y_err = sem(x). An error that you set is left alone. After x = mean(x), a later\n"
    "  sem(x) in the same list still reads the rows.\n"
    "\n"
    "  Filters, groups, joins and sorts have one order. Numbers come first, and are\n"
    "  equal if they agree to 12 digits, and in all digits of their whole part; Inf\n"
    "  is a number. Words follow, without regard to case. Missing values come last;\n"
    "  they equal each other, and fail every < and >. Arithmetic on a word is an\n"
    "  error. A join warns of rows with no partner or several, and of what it leaves\n"
    "  out since the table has it already.\n",
    "  for size in 4 6; do xy-sim --size $size --sweeps 1e4 | xy-obs; done |\n"
    "    xy-table --wide --columns 'size, t = 1/beta, chi1, chi1_err'\n",
    OPTIONS,
    .has_samples = true};

static void add_notes(const Cli *cli, Table *table) {
  for (char *rest = context_format(cli->ctx, "%s", notes); rest;) {
    const char *line = strsep(&rest, "\n");
    Note note;
    if (!note_parse(cli->ctx, line, &note))
      CLI_USAGE_ERROR(cli, "--notes needs 'key: value', not '%s'", line);
    notes_add(cli->ctx, table, note, true);
  }
}

static ColumnList filled_columns(Context *ctx, const Table *table, ColumnList all) {
  ColumnList filled = {0};
  for (size_t k = 0; k < all.count; k++) {
    bool is_filled = false;
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++)
      is_filled |= !table_is_missing(row, all.items[k]);
    if (is_filled)
      column_list_push(ctx, &filled, all.items[k]);
  }
  return filled;
}

// It goes with the samples, unless they or it are asked for by name.
static ColumnList without_run_id(Context *ctx, const Table *table, ColumnList all) {
  ColumnList others = {0};
  for (size_t k = 0; k < all.count; k++)
    if (stack.run_ids || all.items[k] != table_column(table, RUN_COLUMN))
      column_list_push(ctx, &others, all.items[k]);
  return others;
}

// Samples are columns like any other only for an option that names one, or to be printed.
static void decide_samples(const Arguments *arguments) {
  const char *options = arguments->recorded.data;
  stack.samples = strstr(options, SAMPLE_SUFFIX) || (arguments->samples && (for_people || format));
  stack.run_ids = stack.samples || arguments->samples || strstr(options, RUN_COLUMN);
}

static bool reshape(Context *ctx, const Table *other, Table *table, View *view) {
  Calculator calculator =
      calculator_new(ctx, table, stack.errors,
                     context_format(ctx, "%s,%s", set ? set : "", columns ? columns : ""));
  if ((lengthen && !frame_lengthen(ctx, lengthen, table)) ||
      (join && !table_is_stand_in(other) &&
       !frame_join(ctx, other, (JoinOptions){system_columns_expand(ctx, table, on), as, fill},
                   table)) ||
      (set && !(frame_group(ctx, "", table, &view->groups) &&
                calculator_run(&calculator, set, view->groups, &view->columns))) ||
      (where && !frame_filter(ctx, where, table)) ||
      (sort && !frame_sort(ctx, system_columns_expand(ctx, table, sort), table)) ||
      !frame_group(ctx, by ? system_columns_expand(ctx, table, by) : "", table, &view->groups) ||
      (columns && !calculator_run(&calculator, system_columns_expand(ctx, table, columns),
                                  view->groups, &view->columns)))
    return false;
  if (!columns)
    view->columns = without_run_id(ctx, table, calculator_all_columns(&calculator));
  if (brief)
    view->columns = filled_columns(ctx, table, view->columns);
  if (!format)
    calculator_name_doubts(&calculator, view->columns);
  return true;
}

static void name_cells(Context *ctx, Table *table, View *view) {
  const size_t column = for_people ? NO_COLUMN : cell_names_add(ctx, cell_names, table);
  if (for_people)
    cell_names_replace(ctx, cell_names, table);
  if (column != NO_COLUMN && !column_list_has(view->columns, column))
    column_list_push(ctx, &view->columns, column);
}

// As text there is nothing to pass the line on in.
static int pass_on_failure(const Cli *cli, const Table *stand_in) {
  cli_check(cli, !(for_people || format || check) || table_check_complete(cli->ctx, stand_in));
  Output out = cli_output(cli);
  for (const Note *note = stand_in->notes; note < stand_in->notes + stand_in->note_count; note++)
    output_note(&out, note->key, "%s", note->value);
  output_columns(&out, "nothing");
  return cli_finish(cli, &out);
}

// A table whose columns repeat could not be read again.
static bool check_distinct(Context *ctx, const View *view) {
  const ColumnList shown = view->columns;
  for (size_t k = 0; k < shown.count; k++)
    if (column_list_has((ColumnList){shown.items, k}, shown.items[k]))
      context_warn(ctx, "the column %s is there twice", view->table->names[shown.items[k]]);
  return shown.count || FAIL(ctx, "no column is left");
}

int main(int argc, char **argv) {
  (void)argc;
  Cli cli = cli_start(&TOOL, argv);
  cli_files(&cli, SIZE_MAX);
  if ((for_people && format) || (summary && by))
    CLI_USAGE_ERROR(&cli, "choose one of %s",
                    format && for_people ? "--print and --format" : "--summary and --by");
  if (!join && (*on || strcmp(as, "%") != 0))
    CLI_USAGE_ERROR(&cli, "--on and --as belong to --join");
  Table table = {0}, other = {0};
  stack.errors = cell_errors_new(cli.ctx);
  decide_samples(&cli.arguments);
  View view = {&table, .first_rows_only = summary || by};
  cli_check(
      &cli,
      frame_read(cli.ctx, cli.arguments.operands, cli.arguments.operand_count, stack, &table) &&
          (!join ||
           frame_read(cli.ctx, &join, 1,
                      (StackOptions){.errors = stack.errors, .may_be_stand_in = true}, &other)));
  if (!table.column_count && table_is_stand_in(&table))
    return pass_on_failure(&cli, &table);
  if (join && table_is_stand_in(&other) && !fill)
    return pass_on_failure(&cli, &other);
  table.unknown_is_nan = fill;
  if (notes)
    add_notes(&cli, &table);
  cli_check(&cli, reshape(cli.ctx, &other, &table, &view) &&
                      (!check || frame_check(cli.ctx, check, &table)));
  if (cell_names && !format)
    name_cells(cli.ctx, &table, &view);
  Text text = for_people ? view_print(cli.ctx, &view) : (Text){0};
  cli_check(&cli, !format || view_format(cli.ctx, &view, format, &text));
  if (text.data)
    return cli_finish_text(&cli, &text);
  cli_check(&cli, check_distinct(cli.ctx, &view));
  Output out = cli_output(&cli);
  view_write(&view, stack.errors, cli.arguments.samples, &out);
  return cli_finish(&cli, &out);
}
