#include "plot/legend.h"

#include "system/system.h"

#include <math.h>
#include <string.h>

const char *legend_name(const char *column) {
  static const char *const NAMES[][2] = {{"temperature", "T"}, {"psi", "ψ"},     {"phi", "Φ"},
                                         {"phi1", "Φ₁"},       {"chi1", "χ₁"},   {"chi3", "χ₃"},
                                         {"spin", "S"},        {"coupling", "g"}};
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

const char **legend_titles(Context *ctx, const Table *table, ColumnList by, Groups curves) {
  const char **titles = NEW(ctx, const char *, curves.count);
  for (size_t k = 0; k < curves.count; k++)
    titles[k] = title_of(ctx, table, by, curves, curves.items[k].rows);
  return titles;
}
