#include "plot/sheet.h"

#include "frame/build.h"

#include <math.h>

// Columns, whose names may have any characters, or else expressions.
static bool find_axes(Calculator *calculator, const char *list, ColumnList *out) {
  Context *ctx = calculator->ctx;
  return frame_list_columns(ctx, calculator->table, list, out) ||
         calculator_run(calculator, list, frame_group_by(ctx, (ColumnList){0}, calculator->table),
                        out);
}

// Returns false if numbers and words are mixed.
static bool check_kind(Context *ctx, const Table *table, size_t column, bool *is_words) {
  const Row *word = NULL;
  bool has_numbers = false;
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
    word = !word && value_is_word(table_value(row, column)) ? row : word;
    has_numbers |= !isnan(row->numbers[column]);
  }
  *is_words = word != NULL;
  return !word || !has_numbers || table_refuse_word(ctx, table, word, column);
}

// Each row gets the number of its word, in a further column.
static void number_words(Context *ctx, Sheet *s) {
  Table *table = s->table;
  const Groups groups = frame_group_by(ctx, (ColumnList){&s->x, 1}, table);
  s->words = NEW(ctx, const char *, groups.count);
  s->place = frame_append_column(ctx, table, HIDDEN_PREFIX "place of the word");
  for (const Group *group = groups.items; group < groups.items + groups.count; group++) {
    const bool is_missing = table_is_missing(group->rows, s->x);
    if (!is_missing)
      s->words[s->word_count++] = group->rows->cells[s->x];
    for (size_t k = 0; k < group->count; k++) {
      Row *row = table->rows + (group->rows - table->rows) + k;
      frame_put(ctx, row, s->place, (Value){is_missing ? NAN : (double)s->word_count});
    }
  }
}

bool sheet_new(Context *ctx, Table *table, CellErrors *errors, const char *x, const char *y,
               const char *by, Sheet *s) {
  ColumnList abscissa;
  bool is_words = false;
  *s = (Sheet){table};
  Calculator calculator = calculator_new(ctx, table, errors, context_format(ctx, "%s,%s", x, y));
  if (!find_axes(&calculator, x, &abscissa) || !find_axes(&calculator, y, &s->y) ||
      !frame_list_columns(ctx, table, by, &s->by))
    return false;
  if (abscissa.count != 1)
    return FAIL(ctx, "-x takes one column");
  s->x = *abscissa.items;
  for (size_t k = 0; k <= s->y.count; k++) // x is the last
    if (!check_kind(ctx, table, k < s->y.count ? s->y.items[k] : s->x, &is_words))
      return false;
  s->place = s->x;
  if (is_words)
    number_words(ctx, s);
  frame_sort_by(ctx, (ColumnList){&s->place, 1}, table);
  frame_sort_by(ctx, s->by, table);
  s->curves = frame_group_by(ctx, s->by, table);
  return true;
}
