#include "plot/legend.h"

#include "plot/gnuplot.h"
#include "system/system.h"
#include "table/cells.h"

#include <math.h>
#include <string.h>

const char *legend_name(const char *column) {
  static const char *const NAMES[][2] = {{"temperature", "T"},
                                         {"psi", "ψ"},
                                         {"phi", "Φ"},
                                         {"phi1", "Φ₁"},
                                         {"chi1", "χ₁"},
                                         {"chi3", "χ₃"},
                                         {"spin", "S"},
                                         {"coupling", "g"},
                                         {"m3", "m₃"},
                                         {"stiffness", "stiffness ρ"},
                                         {"energy", "exchange energy per site"},
                                         {"total_energy", "energy per site"},
                                         {"specific_heat", "specific heat"},
                                         {"free_energy", "free energy per site"},
                                         {"binder", "Binder ratio of Φ₁"},
                                         {"binder3", "Binder ratio of S³"},
                                         {"binder_order", "Binder ratio of O"},
                                         {"chi_order", "χ of the order O"},
                                         {"order", "O"},
                                         {"structure3", "structure factor of S³"},
                                         {"structure_factor", "structure factor"},
                                         {"correlation_length", "correlation length ξ"},
                                         {"winding_x2", "⟨W²⟩ along x"},
                                         {"winding_y2", "⟨W²⟩ along y"},
                                         {"winding_z2", "⟨W²⟩ along z"},
                                         {"winding_t2", "⟨W²⟩ along time"}};
  if (parameter_named(column) < SYSTEM_PARAMETERS)
    return PARAMETERS[parameter_named(column)].symbol;
  for (size_t k = 0; k < COUNT_OF(NAMES); k++)
    if (!strcmp(column, NAMES[k][0]))
      return NAMES[k][1];
  return column;
}

// So few digits as tell the curves apart.
static const char *short_text(Context *ctx, Groups curves, const Row *row, size_t column) {
  const double value = row->numbers[column];
  if (isnan(value) || value == floor(value))
    return row->cells[column];
  double nearest = fabs(value);
  for (const Group *curve = curves.items; curve < curves.items + curves.count; curve++)
    if (!value_equal(table_value(curve->rows, column), table_value(row, column)))
      nearest = fmin(nearest, fabs(curve->rows->numbers[column] - value));
  return context_format(ctx, "%.*g", (int)fmin(17, fmax(4, 2 + log10(fabs(value) / nearest))),
                        value);
}

static const char *title_of(Context *ctx, const Table *table, ColumnList by, Groups curves,
                            const Row *row) {
  Text text = text_new(ctx);
  for (size_t k = 0; k < by.count; k++) {
    const size_t column = by.items[k];
    bool varies = by.count == 1 || (k == 0 && curves.count == 1);
    for (const Group *other = curves.items; other < curves.items + curves.count; other++)
      varies |= !value_equal(table_value(other->rows, column), table_value(row, column));
    const bool is_word = value_is_word(table_value(row, column));
    if (varies)
      text_printf(&text, "%s%s%s%s", text.size ? ", " : "",
                  is_word ? "" : legend_name(table->names[column]), is_word ? "" : " = ",
                  short_text(ctx, curves, row, column));
  }
  return text.data;
}

static bool are_distinct(const char *const *titles, size_t count) {
  bool distinct = true;
  for (size_t k = 0; k < count; k++)
    for (size_t other = 0; other < k; other++)
      distinct &= strcmp(titles[k], titles[other]) != 0;
  return distinct;
}

static const char **titles_of(Context *ctx, const Table *table, ColumnList by, Groups curves) {
  const char **titles = NEW(ctx, const char *, curves.count);
  for (size_t k = 0; k < curves.count; k++)
    titles[k] = title_of(ctx, table, by, curves, curves.items[k].rows);
  return titles;
}

// A box's cells and sides mostly follow from its size and lattice, and would only make titles long.
const char **legend_titles(Context *ctx, const Table *table, ColumnList by, Groups curves) {
  size_t *kept = NEW(ctx, size_t, by.count), count = 0;
  for (size_t k = 0; k < by.count; k++)
    if (!name_is_among(table->names[by.items[k]], "cells sides"))
      kept[count++] = by.items[k];
  const char **titles = titles_of(ctx, table, (ColumnList){.items = kept, .count = count}, curves);
  return count && are_distinct(titles, curves.count) ? titles : titles_of(ctx, table, by, curves);
}

size_t legend_draw(const char *const *titles, size_t count, size_t panel_columns, Text *script) {
  enum { PANEL_WIDTH = 56, SYMBOL_WIDTH = 8 }; // in characters
  size_t longest = 0;
  for (size_t k = 0; k < count; k++)
    longest = size_max(longest, text_characters(titles[k]));
  if (!longest)
    return 0;
  const size_t across = size_max(1, PANEL_WIDTH * panel_columns / (longest + SYMBOL_WIDTH));
  const size_t lines = (count + across - 1) / across;
  text_printf(
      script,
      "set size 1, legend_share; set origin 0, 0; set margins 0, 0, 0, 0\n"
      "unset border; unset tics; unset xlabel; unset ylabel; unset logscale\n"
      "set key inside center center vertical maxrows %zu noenhanced\nplot [0:1] [0:1] NaN notitle",
      lines);
  for (size_t k = 0; k < count; k++)
    text_printf(script, ", keyentry with points linetype %zu title %s", k + 1,
                gnuplot_quote(script->ctx, titles[k]));
  text_printf(script, "\n");
  return lines;
}
