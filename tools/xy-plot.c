#include "base/file.h"
#include "cli/cli.h"
#include "frame/cell_names.h"
#include "frame/stack.h"
#include "frame/system_columns.h"
#include "plot/style.h"

#include <math.h>
#include <string.h>

static const char *const SCALES[] = {"none", "x", "y", "xy", NULL};

static Chart chart = {.by = "", .x_axis = {NAN, NAN}, .y_axis = {NAN, NAN}};
static const char *own_script, *x_range, *y_range, *curve, *cell_names = "";
static uint32_t type = PLOT_TYPES, scale;

static const Option OPTIONS[] = {
    {"x", "COLUMN", "the abscissa: a column, or NAME=X as in xy-table", .text = &chart.x},
    {"y", "COLUMN,...", "likewise the ordinates, with a panel for each", .text = &chart.y},
    {"by", "COLUMN,...",
     "a curve for each of their values; @system is all that name a system and do not follow from x",
     .text = &chart.by},
    {"lines", NULL, "join the points of a curve", .flag = &chart.lines},
    {"log", "AXES", "logarithmic axes", .choice = &scale, .choices = SCALES},
    {"x-range", "A:B", "show only this part; either end may be left out", .text = &x_range},
    {"y-range", "A:B", "likewise", .text = &y_range},
    {"curve", "TABLE", "add a line, in the band of its errors, from a table with the same x and y",
     .path = &curve},
    {"fill", NULL,
     "expect missing values, and do not warn of them; a script does without a table that could not "
     "be made",
     .flag = &chart.expects_gaps},
    {"title", "TEXT", "a title", .text = &chart.title},
    {"xlabel", "TEXT", "in place of the column's name", .text = &chart.x_label},
    {"ylabel", "TEXT,...", "likewise; for several panels, one each", .text = &chart.y_label},
    {"type", "TYPE", "of the picture (default: by the ending of -o, or else text)", .choice = &type,
     .choices = PLOT_TYPE_NAMES},
    {"script", "FILE", "run this gnuplot script in our style instead", .path = &own_script},
    {"cell-names", "LIST", "a study's names for its cells", .text = &cell_names, .is_hidden = true},
    {0}};

static const Tool TOOL = {
    "xy-plot",
    "draw any table with its error bars",
    "  xy-plot -x COLUMN -y COLUMN [--by COLUMN] [-o FILE] [OPTION...] [TABLE...]\n"
    "  xy-plot --script FILE [-o FILE] [TABLE...]\n",
    "  Stacks the tables as xy-table does, so that size, beta, delta, field and slices\n"
    "  are columns, and draws them with gnuplot. The error bars of a column NAME are\n"
    "  NAME_err; more than 100 points at different x become a line in a band. A point\n"
    "  that is missing, infinite, or not positive on a logarithmic axis is left out,\n"
    "  with a warning. Names, labels and cells are shown as they are written. PDFs\n"
    "  carry no date. It needs gnuplot 5.4.\n"
    "\n"
    "  A script finds its own folder in `figures`, the first table's in `results`, and\n"
    "  the tables in `input1`, `input2` and so on. Pass them to a shell as sh(input1).\n",
    "  xy-sim --size 8 --sweeps 1e4 | xy-hist | xy-plot -x phi1 -y density\n",
    OPTIONS};

static PlotType chosen_type(const Cli *cli) {
  const char *path = cli->arguments.output;
  if (path && type == PLOT_TYPES)
    type = plot_type_of_path(path);
  if (path && type == PLOT_TYPES)
    CLI_USAGE_ERROR(cli, "-o must end in .png, .pdf, .svg or .txt, unless --type is given");
  return type == PLOT_TYPES ? PLOT_TEXT : (PlotType)type;
}

static const char *quoted_folder(Context *ctx, const char *path) {
  const char *slash = strrchr(path, '/');
  return gnuplot_quote_path(
      ctx,
      slash ? context_format(ctx, "%.*s", (int)size_max(1, (size_t)(slash - path)), path) : ".");
}

static bool load_script(Context *ctx, const Arguments *arguments, Text *body) {
  text_printf(body, "results = %s\nfigures = %s\ncell_names = %s\n",
              quoted_folder(ctx, arguments->operands[0]), quoted_folder(ctx, own_script),
              gnuplot_quote(ctx, cell_names));
  for (size_t k = 0; k < arguments->operand_count; k++) {
    const char *path = arguments->operands[k];
    const Table header = table_read_header(ctx, path);
    if (header_is_stand_in(&header) && !(k && chart.expects_gaps))
      return table_check_complete(ctx, &header);
    if (!header_is_stand_in(&header))
      text_printf(body, "input%zu = %s\n", k + 1,
                  strcmp(path, "-") ? gnuplot_quote_path(ctx, path) : "'-'");
  }
  text_printf(
      body, "load %s\n",
      gnuplot_quote(ctx, context_format(ctx, "%s%s", *own_script == '/' ? "" : "./", own_script)));
  return file_exists(own_script) || FAIL(ctx, "%s: no such script", own_script);
}

static bool draw_chart(const Cli *cli, Text *body, ChartLayout *layout) {
  Context *ctx = cli->ctx;
  chart.x_axis.is_log = scale & 1;
  chart.y_axis.is_log = scale & 2;
  if ((x_range && !axis_parse_range(ctx, x_range, &chart.x_axis)) ||
      (y_range && !axis_parse_range(ctx, y_range, &chart.y_axis)))
    cli_exit(cli, EXIT_BAD_USAGE);
  Table table, guide;
  const StackOptions options = {.errors = chart.errors = cell_errors_new(ctx)};
  if (!frame_read(ctx, cli->arguments.operands, cli->arguments.operand_count, options, &table))
    return false;
  chart.by = system_columns_of_curves(ctx, &table, chart.x, chart.by);
  cell_names_replace(ctx, cell_names, &table);
  return (!curve || frame_read(ctx, &curve, 1, options, &guide)) &&
         chart_script(ctx, &chart, &table, curve ? &guide : NULL, body, layout);
}

int main(int argc, char **argv) {
  (void)argc;
  Cli cli = cli_start(&TOOL, argv);
  cli_files(&cli, SIZE_MAX);
  if (own_script ? chart.x || chart.y : !chart.x || !chart.y)
    CLI_USAGE_ERROR(&cli, "give -x and -y, or else --script");
  if (own_script && (x_range || y_range || curve))
    CLI_USAGE_ERROR(&cli, "--x-range, --y-range and --curve belong to -x and -y");
  const PlotType picture_type = chosen_type(&cli);
  Text body = text_new(cli.ctx), picture;
  ChartLayout layout = {1, 1};
  chart.is_text = picture_type == PLOT_TEXT;
  cli_check(&cli, own_script ? load_script(cli.ctx, &cli.arguments, &body)
                             : draw_chart(&cli, &body, &layout));
  cli_check(&cli, style_draw(cli.ctx, &body, layout, picture_type, &picture));
  return cli_finish_text(&cli, &picture);
}
