#include "frame/print.h"

#include "frame/build.h"

#include <math.h>
#include <string.h>

static const Row *end_of(const View *view, const Group *group) {
  return group->rows + (view->first_rows_only ? 1 : group->count);
}

void view_write(const View *view, Output *out) {
  const Table *table = view->table;
  for (const Note *note = table->notes; note < table->notes + table->note_count; note++)
    output_note(out, note->key, "%s", note->value);
  for (size_t k = 0; k < view->columns.count; k++)
    output_column(out, table->names[view->columns.items[k]], view->columns.count == 1);
  for (const Group *group = view->groups.items; group < view->groups.items + view->groups.count;
       group++)
    for (const Row *row = group->rows; row < end_of(view, group); row++) {
      for (size_t k = 0; k < view->columns.count; k++)
        output_word(out, row->cells[view->columns.items[k]]);
      output_end_row(out);
    }
}

// Very small and very large numbers get a power of ten, and long ones are shortened.
static const char *for_people(Context *ctx, const Row *row, size_t column, size_t errors) {
  const double value = row->numbers[column],
               error = errors == NO_COLUMN ? NAN : row->numbers[errors];
  if (!isfinite(value) || !(error > 0 && isfinite(error)))
    return !isnan(value) && strlen(row->cells[column]) > 10 && value != floor(value)
               ? context_format(ctx, "%.8g", value)
               : row->cells[column];
  const double power = floor(log10(fmax(fabs(value), error))), unit = pow(10, power);
  if (power >= -4 && error < 1e4)
    return value_in_brackets(ctx, value, error, NAN);
  return context_format(ctx, "%se%.0f", value_in_brackets(ctx, value / unit, error / unit, NAN),
                        power);
}

static void add_cell(Text *line, size_t *filled, size_t start, const char *cell) {
  text_printf(line, "%*s%s", (int)(start - *filled), "", cell);
  *filled = start + text_characters(cell);
}

Text view_print(Context *ctx, const View *view) {
  const Table *table = view->table;
  Text *lines = NEW(ctx, Text, table->row_count + 1), out = text_new(ctx);
  size_t *filled = NEW(ctx, size_t, table->row_count + 1), count = 0, start = 0;
  bool *is_error = NEW(ctx, bool, table->column_count);
  for (size_t k = 0; k <= table->row_count; k++)
    lines[k] = text_new(ctx);
  for (size_t k = 0; k < view->columns.count; k++)
    if (table_error_column(ctx, table, view->columns.items[k]) != NO_COLUMN)
      is_error[table_error_column(ctx, table, view->columns.items[k])] = true;
  for (const size_t *column = view->columns.items;
       column < view->columns.items + view->columns.count; column++) {
    const size_t errors = table_error_column(ctx, table, *column);
    if (is_error[*column])
      continue;
    add_cell(lines, filled, start, table->names[*column]);
    count = 1;
    for (const Group *group = view->groups.items; group < view->groups.items + view->groups.count;
         group++)
      for (const Row *row = group->rows; row < end_of(view, group); row++, count++)
        add_cell(lines + count, filled + count, start,
                 for_people(ctx, row, *column,
                            column_list_has(view->columns, errors) ? errors : NO_COLUMN));
    for (size_t k = 0; k < count; k++)
      start = size_max(start, filled[k] + 2);
  }
  for (size_t k = 0; k < count; k++)
    text_printf(&out, "%s\n", lines[k].data);
  return out;
}

typedef struct {
  const char *text;
  Expression *expression; // after it, or NULL
} Piece;

static bool parse_template(Context *ctx, const Table *table, const char *template, Piece *pieces) {
  for (; *template; pieces++) {
    const size_t length = strcspn(template, "[");
    const bool is_literal = template[length] && template[length + 1] == '[';
    pieces->text = context_format(ctx, "%.*s", (int)length + is_literal, template);
    template += length + (is_literal ? 2 : 0);
    if (is_literal || !*template)
      continue;
    template ++;
    if (!expression_parse(ctx, table, &template, &pieces->expression))
      return false;
    if (*template != ']')
      return FAIL(ctx, "expected ']' at '%.30s'", template);
    template ++;
  }
  return true;
}

bool view_format(Context *ctx, const View *view, const char *template, Text *out) {
  Piece *pieces = NEW(ctx, Piece, strlen(template) + 1);
  if (!parse_template(ctx, view->table, template, pieces))
    return false;
  *out = text_new(ctx);
  for (const Group *group = view->groups.items; group < view->groups.items + view->groups.count;
       group++)
    for (const Row *row = group->rows; row < end_of(view, group); row++) {
      for (const Piece *piece = pieces; piece->text; piece++) {
        Value value = {0};
        if (piece->expression && !expression_value(piece->expression, *group, row, &value))
          return false;
        text_printf(out, "%s%s", piece->text, piece->expression ? value_text(ctx, value) : "");
      }
      text_printf(out, "\n");
    }
  return true;
}
