#include "plot/chart.h"

#include "plot/gnuplot.h"
#include "plot/legend.h"
#include "plot/sheet.h"

#include <math.h>
#include <string.h>

enum {
  STYLES = 70,     // of figures/style.gp; further curves share them
  MANY = 100,      // points, which make a line in a band
  PIECE = 100,     // points: cairo takes quadratic time over a long line that crosses itself
  MOST_WORDS = 60, // along x
};

typedef struct {
  Context *ctx;
  const Chart *chart;
  Sheet sheet, guide; // the guide's table may be NULL
  const char **titles;
  Text *script;
} Painter;

typedef struct {
  size_t y, errors;
  ChartAxis x_axis, y_axis;
} Panel;

typedef struct {
  double x, y, error;
} Spot;

static Panel panel_new(const Painter *p, const Sheet *sheet, size_t index) {
  const size_t y = sheet->y.items[index];
  return (Panel){y, table_error_column(p->ctx, sheet->table, y), axis_new('x', p->chart->x_axis),
                 axis_new('y', p->chart->y_axis)};
}

static Objection find_spot(const Sheet *sheet, const Panel *panel, const Row *row, Spot *spot) {
  const double error = panel->errors == NO_COLUMN ? 0 : fabs(row->numbers[panel->errors]);
  *spot = (Spot){row->numbers[sheet->place], row->numbers[panel->y], isfinite(error) ? error : 0};
  const Objection objection = axis_objection(&panel->x_axis, spot->x);
  return objection ? objection : axis_objection(&panel->y_axis, spot->y);
}

static void name_lost(const Painter *p, const Sheet *sheet, const Panel *panel) {
  static const char *const REASONS[OBJECTIONS] = {
      [IS_MISSING] = "missing", "infinite or too large", "not positive, on a logarithmic axis"};
  const Table *table = sheet->table;
  const Row *first[OBJECTIONS] = {NULL};
  size_t count[OBJECTIONS] = {0};
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
    Spot spot;
    const Objection why = find_spot(sheet, panel, row, &spot);
    first[why] = !count[why]++ || row->line < first[why]->line ? row : first[why];
  }
  for (Objection why = p->chart->expects_gaps ? IS_HUGE : IS_MISSING; why < OBJECTIONS; why++)
    if (first[why])
      context_warn(p->ctx,
                   "%zu of the %zu points of %s are left out as %s; the first is line %zu of %s",
                   count[why], table->row_count, table->names[panel->y], REASONS[why],
                   first[why]->line, first[why]->file);
}

// Fits the axes to the points in the requested ranges, and returns their number.
static size_t survey(const Painter *p, const Sheet *sheet, Panel *panel) {
  size_t count = 0;
  name_lost(p, sheet, panel);
  for (const Row *row = sheet->table->rows; row < sheet->table->rows + sheet->table->row_count;
       row++) {
    Spot s;
    if (find_spot(sheet, panel, row, &s) || !axis_covers(&panel->x_axis, s.x) ||
        !axis_covers(&panel->y_axis, s.y))
      continue;
    if (panel->errors != NO_COLUMN && !p->chart->expects_gaps &&
        !(row->numbers[panel->errors] >= 0 && isfinite(row->numbers[panel->errors])))
      context_warn_again(p->ctx, "%s: line %zu: the error of %s is '%.20s'", row->file, row->line,
                         sheet->table->names[panel->y], row->cells[panel->errors]);
    axis_hold(&panel->x_axis, s.x);
    axis_hold(&panel->y_axis,
              panel->y_axis.request.is_log ? fmax(s.y - s.error, s.y / 2) : s.y - s.error);
    axis_hold(&panel->y_axis, s.y + s.error);
    count++;
  }
  return count;
}

typedef struct {
  size_t count; // of its longest curve
  bool repeats_x;
} Block;

// A bar that reaches below a logarithmic axis ends at `floor`.
static void write_spot(Text *script, Spot s, double floor) {
  text_printf(script, "%.17g\t%.17g\t%.17g\t%.17g\n", s.x, s.y, fmax(s.y - s.error, floor),
              s.y + s.error);
}

// A guide with a line for each curve draws it in that curve's colour. Any other is black.
static size_t guide_styles(const Painter *p) {
  return p->guide.curves.count == p->sheet.curves.count ? size_min(STYLES, p->guide.curves.count)
                                                        : 1;
}

// All curves of the style `first`.
static Block write_block(const Painter *p, const Sheet *sheet, const Panel *panel, size_t first,
                         double floor) {
  const size_t stride = sheet == &p->guide ? guide_styles(p) : STYLES;
  Block block = {0};
  text_printf(p->script, " << END\nx\ty\tlow\thigh\n");
  for (size_t k = first; k < sheet->curves.count; k += stride) {
    const Group curve = sheet->curves.items[k];
    size_t count = 0;
    Spot last = {NAN};
    for (const Row *row = curve.rows; row < curve.rows + curve.count; row++) {
      Spot s;
      if (find_spot(sheet, panel, row, &s))
        continue;
      write_spot(p->script, s, floor);
      if (++count % PIECE == 0 && curve.count > MANY) { // gnuplot would join pieces that only touch
        text_printf(p->script, "\n");
        write_spot(p->script, last, floor);
        write_spot(p->script, s, floor);
      }
      block.repeats_x |= s.x == last.x;
      last = s;
    }
    text_printf(p->script, "\n");
    block.count = size_max(block.count, count);
  }
  text_printf(p->script, "END\n");
  return block;
}

// A few symbols tell several lines apart in print.
static const char *line_style(const Painter *p, Block block) {
  return p->sheet.curves.count > 1
             ? context_format(p->ctx, "1:2 with linespoints pointinterval %zu",
                              size_min(PIECE / 2, block.count / 10))
             : "1:2 with lines";
}

static void add_curves(const Painter *p, const Panel *panel, double floor, Text *plot) {
  for (size_t k = 0; k < size_min(STYLES, p->sheet.curves.count); k++) {
    text_printf(p->script, "$curve%zu", k);
    const Block block = write_block(p, &p->sheet, panel, k, floor);
    const bool is_line = block.count > MANY && !block.repeats_x && !p->sheet.words;
    if (is_line && panel->errors != NO_COLUMN)
      text_printf(plot, ", $curve%zu using 1:3:4 with filledcurves linetype %zu notitle", k, k + 1);
    if (block.count > 1 && !is_line && p->chart->lines)
      text_printf(plot, ", $curve%zu using 1:2 with lines linetype %zu linewidth 0.6 notitle", k,
                  k + 1);
    if (block.count)
      text_printf(plot, ", $curve%zu using %s linetype %zu title %s noenhanced", k,
                  is_line                      ? line_style(p, block)
                  : panel->errors == NO_COLUMN ? "1:2 with points"
                                               : "1:2:3:4 with yerrorbars",
                  k + 1, gnuplot_quote(p->ctx, p->titles ? p->titles[k] : ""));
  }
}

// The panel's y axis makes room for the guide, as far as that lies among the points.
static void add_guide(const Painter *p, size_t index, Panel *panel, Text *plot) {
  Panel lines = panel_new(p, &p->guide, index);
  lines.x_axis.request = axis_range(&panel->x_axis);
  if (!survey(p, &p->guide, &lines))
    context_warn(p->ctx, "%s has no point of %s within the picture", p->guide.table->file,
                 p->guide.table->names[lines.y]);
  axis_hold(&panel->y_axis, fmin(lines.y_axis.least, panel->y_axis.least));
  axis_hold(&panel->y_axis, fmax(lines.y_axis.most, panel->y_axis.most));
  const AxisRequest range = axis_range(&panel->y_axis);
  for (size_t k = 0; k < guide_styles(p); k++) {
    const char *own = guide_styles(p) > 1 ? context_format(p->ctx, "colour(%zu)", k + 1) : NULL;
    text_printf(p->script, "$guide%zu", k);
    const size_t count =
        write_block(p, &p->guide, &lines, k, range.is_log ? range.low : -INFINITY).count;
    if (count > 1 && lines.errors != NO_COLUMN)
      text_printf(plot, ", $guide%zu using 1:3:4 with filledcurves linecolor rgb %s notitle", k,
                  own ? own : "'gray50'");
    if (count)
      text_printf(plot, ", $guide%zu using 1:2 %s linecolor rgb %s notitle", k,
                  p->guide.table->row_count > 1 ? "with lines" : "with points",
                  own ? own : "'black'");
  }
}

// Where gaps are expected, a guide that is not flat deserves a panel even without points.
static bool guide_stands_alone(const Painter *p, size_t index, Panel *panel) {
  if (!p->guide.table || !p->chart->expects_gaps)
    return false;
  Panel own = panel_new(p, &p->guide, index);
  const bool varies = survey(p, &p->guide, &own) && own.y_axis.least < own.y_axis.most;
  panel->x_axis = own.x_axis, panel->y_axis = own.y_axis;
  return varies;
}

// Several panels take a label each from a list with commas, or else share one beside their names.
static const char *y_label(const Painter *p, size_t index) {
  const char *given = p->chart->y_label,
             *name = legend_name(p->sheet.table->names[p->sheet.y.items[index]]);
  if (!given || p->sheet.y.count == 1)
    return given ? given : name;
  const char *own = NULL;
  size_t count = 0;
  for (char *rest = context_format(p->ctx, "%s", given); rest; count++) {
    const char *label = strsep(&rest, ",");
    own = count == index ? label + strspn(label, " ") : own;
  }
  if (count == p->sheet.y.count)
    return own;
  if (count > 1)
    context_warn(
        p->ctx,
        "--ylabel has %zu labels for %zu panels, so each has them all, and its column's name",
        count, p->sheet.y.count);
  return context_format(p->ctx, "%s: %s", given, name);
}

// `place` counts the panels that are drawn.
static bool draw_panel(const Painter *p, size_t index, size_t place) {
  Panel panel = panel_new(p, &p->sheet, index);
  if (!survey(p, &p->sheet, &panel) && !guide_stands_alone(p, index, &panel))
    return false;
  Text plot = text_new(p->ctx), guide = text_new(p->ctx);
  if (p->guide.table)
    add_guide(p, index, &panel, &guide);
  const AxisRequest range = axis_range(&panel.y_axis);
  add_curves(p, &panel, range.is_log ? range.low : -INFINITY, &plot);
  axis_write(&panel.x_axis, p->sheet.words != NULL, p->script);
  axis_write(&panel.y_axis, false, p->script);
  const char *label = y_label(p, index);
  text_printf(p->script, "eval place(%zu)\n", place);
  text_printf(&plot, "%s", guide.data);
  text_printf(p->script, "set ylabel %s noenhanced\nplot%s\n", gnuplot_quote(p->ctx, label),
              plot.data + strlen(","));
  return true;
}

static void write_words(const Painter *p) {
  const size_t count = p->sheet.word_count, stride = (count - 1) / MOST_WORDS + 1;
  for (size_t k = 0; k < count; k += stride)
    text_printf(p->script, "set xtics %s (%s %zu) noenhanced\n", k ? "add" : "rotate by -30",
                gnuplot_quote_tic(p->ctx, p->sheet.words[k]), k + 1);
  if (stride > 1)
    context_warn(p->ctx, "of the %zu words along x, only one in %zu is written", count, stride);
}

static void set_frame(Painter *p) {
  const Chart *chart = p->chart;
  const Sheet *sheet = &p->sheet;
  if (sheet->words)
    write_words(p);
  if (sheet->curves.count <= STYLES)
    p->titles = legend_titles(p->ctx, sheet->table, sheet->by, sheet->curves);
  else
    context_warn(p->ctx, "%zu curves are more than the %d styles, so there is no legend",
                 sheet->curves.count, STYLES);
  const char *label = chart->x_label ? chart->x_label : legend_name(sheet->table->names[sheet->x]);
  text_printf(p->script, "set xlabel %s noenhanced\n%s", gnuplot_quote(p->ctx, label),
              sheet->by.count && p->titles && chart->is_text ? "set key outside right top\n"
                                                             : "unset key\n");
  text_printf(p->script,
              "panel_height = (1 - legend_share - %g / (high(panel_rows) + legend_height)) / "
              "panel_rows\nset multiplot",
              chart->title ? 0.07 : 0);
  if (chart->title)
    text_printf(p->script, " title %s noenhanced", gnuplot_quote(p->ctx, chart->title));
  text_printf(p->script, "\n");
}

// It has a line for each curve if it has the columns that tell those apart.
static bool read_guide(Painter *p, Table *guide) {
  ColumnList unused;
  const bool has_curves = frame_list_columns(p->ctx, guide, p->chart->by, &unused);
  if (!sheet_new(p->ctx, guide, p->chart->errors, p->chart->x, p->chart->y,
                 has_curves ? p->chart->by : "", &p->guide))
    return false;
  return (!p->sheet.words && !p->guide.words) || FAIL(p->ctx, "--curve needs numbers along x");
}

bool chart_script(Context *ctx, const Chart *chart, Table *table, Table *guide, Text *script,
                  ChartLayout *layout) {
  Painter p = {ctx, chart, .script = script};
  if (!sheet_new(ctx, table, chart->errors, chart->x, chart->y, chart->by, &p.sheet) ||
      (guide && !read_guide(&p, guide)))
    return false;
  set_frame(&p);
  size_t panels = 0;
  for (size_t k = 0; k < p.sheet.y.count; k++)
    if (draw_panel(&p, k, panels))
      panels++;
    else if (!chart->expects_gaps)
      context_warn(ctx, "%s has no point to draw, and gets no panel",
                   table->names[p.sheet.y.items[k]]);
  const size_t columns = panels > 2 && !chart->is_text ? 2 : 1;
  *layout = (ChartLayout){columns, (panels + columns - 1) / columns};
  if (p.sheet.by.count && p.titles && !chart->is_text)
    layout->legend_lines = legend_draw(p.titles, p.sheet.curves.count, columns, script);
  text_printf(script, "unset multiplot\n");
  return panels || FAIL(ctx, "%s has no row with numbers to draw in %s and %s", table->file,
                        chart->x, chart->y);
}
